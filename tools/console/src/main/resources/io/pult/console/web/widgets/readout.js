/** @import { Device } from "../core/view.js" */
/** @import { Form, Reading, Watch } from "../core/types.js" */
import { h, setText } from "../core/dom.js";
import { bit, dateAndClock, isArray, isText, unitOf, valueText, words } from "../core/format.js";

const MAX_TEXT = 400;

/**
 * Gives an element the look of a reading's quality: a pattern or a frame, never a colour alone.
 * @param {HTMLElement} element
 * @param {Reading} reading
 */
export function mark(element, { quality, problem }) {
  if (element.dataset.quality !== quality) element.dataset.quality = quality;
  element.title = problem ?? (quality === "good" ? "" : quality);
}

/** A word with a sign of its own, for a state, a quality or a severity. */
export function tag(word = "") {
  return setTag(h("span", { class: "tag" }), word);
}

/**
 * @param {HTMLElement} element
 * @param {string} word
 */
export function setTag(element, word) {
  if (element.dataset.tag !== word) element.dataset.tag = word;
  setText(element, words(word));
  return element;
}

/**
 * Shows readings of one form in an element: value, unit, named bits and quality.
 * @param {HTMLElement} root
 * @param {Form} form
 * @param {number} [decimals]
 * @returns {(reading: Reading) => void}
 */
export function display(root, form, decimals) {
  const value = h(
    "span",
    { class: isText(form) || (isArray(form) && !form.elements) ? "value text" : "value" },
    "…",
  );
  const quality = tag();
  const bits = h("span", { class: "bits" });
  const problem = h("span", { class: "problem" });
  root.classList.add("readout");
  root.replaceChildren(value, h("span", { class: "unit" }, unitOf(form)), quality, bits, problem);
  return (reading) => {
    const text =
      decimals !== undefined && typeof reading.value === "number"
        ? reading.value.toFixed(decimals)
        : valueText(form, reading);
    setText(value, text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)} … (${text.length})` : text);
    setTag(quality, reading.quality === "good" ? "" : reading.quality);
    setText(problem, reading.problem ?? "");
    root.dataset.quality = reading.quality;
    root.title = reading.time ? `Taken ${dateAndClock(reading.time)}` : "";
    if (form.bits && typeof reading.value === "number") {
      const set = form.bits.filter((name, index) => name && bit(reading.value, index));
      bits.replaceChildren(...set.map((name) => h("span", { class: "chip" }, words(name))));
    }
  };
}

/**
 * A property's live value.
 * @param {Device} device
 * @param {string} property
 * @param {Watch & {decimals?: number}} options
 */
export function readout(device, property, { decimals, ...options } = {}) {
  const root = h("span", { "data-property": property });
  device.describe().then((properties) => {
    const form = properties.get(property)?.read;
    if (form) device.watch(property, options, display(root, form, decimals));
  });
  return root;
}

/**
 * A device's live state.
 * @param {Device} device
 */
export function stateTag(device) {
  const element = tag();
  const { view } = device;
  const show = () =>
    setTag(element, view.connection.state === "up" ? stateOf(device.info) : "disconnected");
  view.follow(view.plant, "states", show);
  view.follow(view.connection, "change", () => view.connection.state === "up" || show());
  return element;
}

/** @param {import("../core/types.js").DeviceInfo | undefined} info */
export const stateOf = (info) =>
  info && (info.online || info.state === "not_set") ? info.state : "offline";
