/** @import { Device } from "../core/view.js" */
/** @import { Selector } from "../core/types.js" */
import { h } from "../core/dom.js";
import { bit, isValid, words } from "../core/format.js";
import { mark } from "./readout.js";

const CONFIRM_MILLIS = 4000;

/** The place beside an input that says how its last request ended. A refusal stays until the next. */
export class Outcome {
  element = h("span", { class: "outcome", role: "status" });
  #latest = 0;

  /** @param {boolean} quiet whether success goes without a word, as where the result is in plain view */
  constructor(quiet = true) {
    this.quiet = quiet;
  }

  /**
   * Runs a request, and says whether it succeeded.
   * @param {() => unknown} action
   */
  async run(action) {
    const number = ++this.#latest;
    if (!this.quiet) this.#show("waiting", "…");
    try {
      await action();
      if (number === this.#latest) this.#show("done", this.quiet ? "" : "✓ done");
      return true;
    } catch (failure) {
      this.fail(failure instanceof Error ? `${failure.name}: ${failure.message}` : String(failure));
      return false;
    }
  }

  /** @param {string} reason */
  fail(reason) {
    this.#latest++;
    this.#show("refused", reason);
  }

  /**
   * @param {string} state
   * @param {string} text
   */
  #show(state, text) {
    this.element.dataset.state = state;
    this.element.textContent = text;
  }
}

/**
 * A button that makes a request. With `confirm` it takes a second press: a dialog would stop the
 * page, and its lease with it.
 * @param {string} label
 * @param {Outcome} outcome
 * @param {() => unknown} action
 * @param {{confirm?: string, class?: string, "aria-label"?: string}} options
 */
export function button(label, outcome, action, { confirm, ...attributes } = {}) {
  const element = h("button", { type: "button", ...attributes }, label);
  const disarm = () => {
    element.textContent = label;
    element.classList.remove("armed");
  };
  element.addEventListener("click", (event) => {
    if (confirm && !element.classList.contains("armed")) {
      element.textContent = confirm;
      element.classList.add("armed");
      setTimeout(disarm, CONFIRM_MILLIS);
    } else if (!confirm || event.detail < 2) {
      disarm();
      outcome.run(action);
    }
  });
  return element;
}

/**
 * One button for each value of an enum. The pressed one is what the device has, not what was asked.
 * @param {Device} device
 * @param {string} property
 * @param {Outcome} outcome
 * @param {Selector} selector
 */
export function choice(device, property, outcome, selector = {}) {
  const group = h("span", {
    class: "choice",
    role: "group",
    "aria-label": `${property} of ${device.name}`,
  });
  device.describe().then((properties) => {
    const names = properties.get(property)?.write?.names ?? [];
    const buttons = names.map((name) =>
      button(words(name), outcome, () => device.write(property, name, selector)),
    );
    group.append(...buttons);
    device.watch(property, selector, (reading) => {
      mark(group, reading);
      buttons.forEach((each, index) => (each.ariaPressed = String(names[index] === reading.value)));
    });
  });
  return group;
}

/**
 * One button for each of the low bits of a property. A press reads the value and writes it back
 * with that bit changed; quick presses take turns, so that none undoes another.
 * @param {Device} device
 * @param {string} property
 * @param {string[]} labels
 * @param {Outcome} outcome
 */
export function toggles(device, property, labels, outcome) {
  /** @type {Promise<unknown>} */
  let turn = Promise.resolve();
  /**
   * @param {number} index
   * @param {boolean} on
   */
  const set = async (index, on) => {
    const reading = await device.read(property);
    if (!isValid(reading))
      throw new Error(
        `not sent: ${property} is ${reading.quality}, so its other bits are not known`,
      );
    const others = Number(reading.value) & ~(1 << index);
    await device.write(property, (others | (Number(on) << index)) >>> 0);
  };
  /** @type {HTMLElement[]} */
  const buttons = labels.map((label, index) =>
    button(label, outcome, () => {
      const on = buttons[index].ariaPressed !== "true";
      return (turn = turn.catch(() => {}).then(() => set(index, on)));
    }),
  );
  const group = h(
    "span",
    { class: "toggles", role: "group", "aria-label": `${property} of ${device.name}` },
    buttons,
  );
  device.watch(property, {}, (reading) => {
    mark(group, reading);
    buttons.forEach((each, index) => (each.ariaPressed = String(bit(reading.value, index))));
  });
  return group;
}
