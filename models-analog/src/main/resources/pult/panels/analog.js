/** @import { Device } from "pult" */
import {
  button,
  choice,
  editor,
  h,
  labelled,
  mark,
  Outcome,
  readout,
  row,
  setText,
  stylesheet,
  toggles,
  words,
} from "pult";
import { oscilloscope } from "./analog/oscilloscope.js";

await stylesheet(new URL("analog/analog.css", import.meta.url));

const MODES = ["single step", "single cycle", "loop", "stop", "count"];

export const overview = "wide";

/**
 * The command unit's front, and an oscilloscope on the output converter.
 * @param {HTMLElement} root
 * @param {Device} machine
 */
export function mount(root, machine) {
  const outcome = new Outcome();
  const { simulator } = machine;
  root.append(
    row(
      labelled(
        "Switch",
        row(
          choice(machine, "SWITCH", outcome),
          button("Step", outcome, () => machine.call("STEP")),
        ),
      ),
      labelled("Run LED", led(machine, "RUNLED")),
      labelled("ATN LED", led(machine, "ATNLED")),
      labelled("State", readout(machine, "STATE")),
      labelled("Cycles", readout(machine, "CYCLECOUNT")),
      labelled("Last request", readout(machine, "REQUEST")),
    ),
    outcome.element,
    oscilloscope(machine),
    row(
      labelled("Mode", toggles(machine, "MODE", MODES, outcome)),
      labelled("Cycle limit", editor(machine, "CYCLELIMIT")),
      simulator && labelled("Patch", editor(simulator, "PATCH")),
    ),
    labelled("Units", readout(machine, "UNITS")),
  );
  root.classList.add("analog");
}

/**
 * @param {Device} machine
 * @param {string} property
 */
function led(machine, property) {
  const element = h("span", { class: "analog-led" });
  machine.watch(property, {}, (reading) => {
    element.dataset.led = String(reading.value);
    setText(element, words(String(reading.value ?? "–")));
    mark(element, reading);
  });
  return element;
}
