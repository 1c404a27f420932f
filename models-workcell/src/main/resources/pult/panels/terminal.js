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
  setText,
  stylesheet,
  upTo,
} from "pult";

await stylesheet(new URL("workcell.css", import.meta.url));

const SIDE = 8;
/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -SIDE, ArrowDown: SIDE };

/**
 * Ten digits and 64 keys. It leaves PRESSES alone, as reading those takes them from the real client.
 * @param {HTMLElement} root
 * @param {Device} terminal
 */
export function mount(root, terminal) {
  const { simulator } = terminal;
  const outcome = new Outcome();
  const digits = h("div", { class: "workcell-digits", "aria-label": "Display" });
  const last = h("span", { class: "hint" });
  const keys = upTo(SIDE * SIDE).map((index) => {
    const key = button(String(index + 1), outcome, () =>
      simulator?.call("PRESS", { params: [index + 1] }),
    );
    key.disabled = !simulator;
    key.tabIndex = index === 0 ? 0 : -1;
    key.addEventListener("keydown", (event) => {
      if (!Object.hasOwn(ARROWS, event.key)) return;
      keys[index + ARROWS[event.key]]?.focus();
      event.preventDefault();
    });
    return key;
  });
  const pad = h("div", { class: "workcell-keys", role: "group", "aria-label": "Keys" }, keys);
  terminal.watch("DIGITS", {}, (reading) => {
    setText(digits, String(reading.value || "-".repeat(10)));
    mark(digits, reading);
  });
  terminal.watch("KEYS", {}, (reading) => {
    const down = elements(reading.value).filter(Boolean);
    keys.forEach((key, index) => (key.ariaPressed = String(down.includes(index + 1))));
    if (down.length > 0 && isValid(reading)) setText(last, `Last key: ${down.join(" and ")}`);
    mark(pad, reading);
  });
  root.append(digits, pad, last, outcome.element, labelled("Digits", editor(terminal, "DIGITS")));
}
