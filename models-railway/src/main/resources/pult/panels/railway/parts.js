/** @import { Device } from "pult" */
import {
  button,
  choice,
  h,
  isValid,
  mark,
  Outcome,
  readout,
  row,
  setTag,
  stylesheet,
  svg,
  tag,
  toggles,
  upTo,
} from "pult";

await stylesheet(new URL("railway.css", import.meta.url));

/** @param {Device} device */
const title = (device) => h("a", { href: `#/device/${device.name}/properties` }, device.name);

/**
 * A loco's speed, direction and first functions.
 * @param {Device} loco
 */
export function throttle(loco) {
  const outcome = new Outcome();
  const slider = h("input", {
    type: "range",
    min: 0,
    max: 0,
    value: 0,
    "aria-label": `Speed of ${loco.name}`,
  });
  const lever = h("div", { class: "railway-lever" }, slider);
  const taken = tag();
  let actual = 0;
  let unanswered = 0;
  /** The lever shows what the loco has, except while a hand or its request is on the way. */
  const settle = () =>
    unanswered > 0 || slider.matches(":active") || (slider.valueAsNumber = actual);

  loco.describe().then((properties) => {
    slider.max = String(properties.get("SPEED")?.write?.range?.max ?? 0);
    loco.watch("SPEED", {}, (speed) => {
      actual = Number(speed.value);
      mark(lever, speed);
      settle();
    });
  });
  loco.watch("TAKEN", {}, (reading) =>
    setTag(taken, isValid(reading) && reading.value === 1 ? "handset" : ""),
  );
  // Each step is sent at once. One held back here could follow a stop; the controller merges them, and a stop voids them.
  slider.addEventListener("input", async () => {
    unanswered++;
    await outcome.run(() => loco.write("SPEED", slider.valueAsNumber));
    actual = await loco.read("SPEED").then(
      ({ value }) => Number(value),
      () => actual,
    );
    unanswered--;
    settle();
  });
  slider.addEventListener("change", () => setTimeout(settle));

  return h(
    "div",
    { class: "railway-part railway-throttle", role: "group", "aria-label": loco.name },
    row(title(loco), taken, h("span", { class: "caption end" }, "step"), readout(loco, "SPEED")),
    lever,
    row(
      choice(loco, "DIRECTION", outcome),
      button("Halt", outcome, () => loco.write("SPEED", 0), { class: "end" }),
      button("E-stop", outcome, () => loco.call("ESTOP"), { class: "danger" }),
    ),
    toggles(
      loco,
      "FUNCTIONS",
      upTo(8).map((number) => `F${number}`),
      outcome,
    ),
    outcome.element,
  );
}

/**
 * A turnout, drawn as it stands.
 * @param {Device} device
 */
export function turnout(device) {
  const outcome = new Outcome();
  const state = tag();
  const drawing = h(
    "div",
    { class: "railway-points" },
    svg(
      "svg",
      { viewBox: "0 0 120 40", "aria-hidden": "true" },
      svg("path", { class: "bed", d: "M4 32H116M40 32L84 8H116" }),
      svg("path", { class: "straight", d: "M4 32H116" }),
      svg("path", { class: "diverging", d: "M4 32H40L84 8H116" }),
    ),
  );
  device.watch("POSITION", {}, (reading) => {
    drawing.dataset.position = String(reading.value);
    setTag(
      state,
      !isValid(reading) ? reading.quality : reading.value === "unknown" ? "unknown" : "",
    );
    mark(drawing, reading);
  });
  return h(
    "div",
    { class: "railway-part" },
    row(title(device), state),
    drawing,
    choice(device, "POSITION", outcome),
    outcome.element,
  );
}
