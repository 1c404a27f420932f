/** @import { Device } from "pult" */
import { button, choice, h, isValid, Outcome, row, setTag, tag } from "pult";
import { throttle, turnout } from "./railway/parts.js";

/** Beyond this many of a kind, the device list is the better way to them. */
const MOST = 48;

export const overview = "wide";

/**
 * The layout: its state, a throttle for each loco, and the turnouts and uncouplers.
 * @param {HTMLElement} root
 * @param {Device} rail
 */
export function mount(root, rail) {
  const outcome = new Outcome();
  /**
   * @param {string} model
   * @param {(device: Device) => HTMLElement} part
   */
  const all = (model, part) => {
    const devices = rail.view.devices(
      (info) => info.model === model && info.link === rail.info?.link,
    );
    const more =
      devices.length > MOST &&
      h("p", { class: "hint" }, `and ${devices.length - MOST} more in the device list`);
    return [...devices.slice(0, MOST).map(part), more];
  };
  root.append(
    row(
      h("span", { class: "caption" }, "Track"),
      trackState(rail),
      button("Stop all", outcome, () => rail.call("STOP"), { class: "danger" }),
      button("Resume", outcome, () => rail.call("RESUME")),
      h("span", { class: "caption end" }, "Power"),
      choice(rail, "POWER", outcome),
    ),
    outcome.element,
    h("div", { class: "railway-locos" }, all("LOCO", throttle)),
    h(
      "div",
      { class: "railway-accessories" },
      all("TURNOUT", turnout),
      all("UNCOUPLER", uncoupler),
    ),
  );
}

/**
 * The stop in the header of every view.
 * @param {HTMLElement} root
 * @param {Device} rail
 */
export function always(root, rail) {
  const outcome = new Outcome();
  const state = trackState(rail);
  state.classList.add("railway-unless-running");
  // The page cannot know when a refusal has been read, so it stays until it is clicked away.
  outcome.element.addEventListener("click", () => outcome.run(() => {}));
  root.append(
    state,
    button(`STOP ${rail.name}`, outcome, () => rail.call("STOP"), { class: "railway-stop" }),
    outcome.element,
  );
}

/** @param {Device} rail */
function trackState(rail) {
  const element = tag();
  rail.watch("TRACK", {}, (track) =>
    setTag(element, isValid(track) ? String(track.value) : track.quality),
  );
  return element;
}

/** @param {Device} device */
function uncoupler(device) {
  const outcome = new Outcome(false);
  return h(
    "div",
    { class: "railway-part" },
    h("a", { href: `#/device/${device.name}` }, device.name),
    h("span", { class: "hint" }, "uncoupler"),
    button("Raise", outcome, () => device.call("RAISE"), { "aria-label": `Raise ${device.name}` }),
    outcome.element,
  );
}
