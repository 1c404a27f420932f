/** @import { Device } from "pult" */
import {
  button,
  editor,
  elements,
  h,
  isValid,
  labelled,
  mark,
  Outcome,
  readout,
  row,
  stylesheet,
  svg,
} from "pult";

await stylesheet(new URL("workcell.css", import.meta.url));

const MAX = 1023;
const MARGIN = 40;

/**
 * The table from above, with y upward.
 * @param {HTMLElement} root
 * @param {Device} table
 */
export function mount(root, table) {
  const outcome = new Outcome();
  const target = svg("path", { class: "target", d: "M-55 0H55M0-55V55" });
  const platform = svg("circle", { class: "platform", r: 28 });
  const lines = [256, 512, 768].map((at) => `M${at} 0V${MAX}M0 ${at}H${MAX}`).join("");
  const drawing = svg(
    "svg",
    {
      viewBox: `${-MARGIN} ${-MARGIN} ${MAX + 2 * MARGIN} ${MAX + 2 * MARGIN}`,
      role: "img",
      "aria-label": "The table from above",
    },
    svg("rect", { width: MAX, height: MAX }),
    svg("path", { d: lines }),
    target,
    platform,
  );
  const field = h("div", { class: "workcell-table" }, drawing);
  for (const [property, shape] of /** @type {const} */ ([
    ["POSITION", platform],
    ["TARGET", target],
  ])) {
    table.watch(property, {}, (reading) => {
      const [x = 0, y = 0] = elements(reading.value).map(Number);
      shape.setAttribute("transform", `translate(${x} ${MAX - y})`);
      if (shape === platform) mark(field, reading);
      else shape.style.opacity = isValid(reading) ? "1" : "0";
    });
  }
  drawing.addEventListener("click", (event) => {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      drawing.getScreenCTM()?.inverse(),
    );
    outcome.run(() =>
      table.write(
        "POSITION",
        [x, MAX - y].map((at) => Math.round(Math.min(MAX, Math.max(0, at)))),
      ),
    );
  });
  root.append(
    row(
      labelled("Position", readout(table, "POSITION")),
      labelled("Reference switches", readout(table, "REFERENCE")),
    ),
    field,
    row(
      button("Home", outcome, () => table.call("HOME")),
      button("Stop", outcome, () => table.call("STOP")),
      h("span", { class: "hint" }, "Click the table to move there."),
      outcome.element,
    ),
    editor(table, "POSITION"),
  );
}
