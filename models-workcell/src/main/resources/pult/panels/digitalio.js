/** @import { Device } from "pult" */
import { bit, button, h, labelled, mark, Outcome, row, stylesheet, toggles, upTo } from "pult";

await stylesheet(new URL("workcell.css", import.meta.url));

const LINES = upTo(8).map(String);

/**
 * Eight outputs, eight inputs, and the safe values.
 * @param {HTMLElement} root
 * @param {Device} station
 */
export function mount(root, station) {
  const { simulator } = station;
  const outcome = new Outcome();
  const lamps = LINES.map((line) => h("span", { role: "img" }, line));
  const inputs = h("span", { class: "workcell-lamps" }, lamps);
  station.watch("INPUTS", {}, (reading) => {
    lamps.forEach((lamp, line) => {
      lamp.classList.toggle("lit", bit(reading.value, line));
      lamp.ariaLabel = `Input ${line} is ${bit(reading.value, line) ? "on" : "off"}`;
    });
    mark(inputs, reading);
  });
  root.append(
    labelled("Outputs", toggles(station, "OUTPUTS", LINES, outcome)),
    labelled("Inputs", inputs),
    simulator
      ? labelled("Signals at the simulator's inputs", toggles(simulator, "INPUTS", LINES, outcome))
      : "",
    labelled("Safe value", toggles(station, "SAFEVALUE", LINES, outcome)),
    labelled(
      "Every station of the line",
      row(
        button("To safe value", outcome, () => station.call("SAFE"), { class: "danger" }),
        button("To wired safe value", outcome, () => station.call("HARDSAFE"), { class: "danger" }),
      ),
    ),
    outcome.element,
  );
}
