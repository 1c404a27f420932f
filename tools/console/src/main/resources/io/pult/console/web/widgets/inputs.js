/** @import { Field, Form, Range, Reading, Value } from "../core/types.js" */
import { h, select, upTo } from "../core/dom.js";
import { bit, elements, isArray, isText, words } from "../core/format.js";

/** @typedef {{element: HTMLElement, get: () => Value, set: (reading: Reading) => void}} Input */

/** @type {Record<string, Range>} */
const TYPE_RANGES = {
  BitSet8: { min: 0, max: 0xff },
  BitSet16: { min: 0, max: 0xffff },
  BitSet32: { min: 0, max: 0xffffffff },
  Integer16: { min: -0x8000, max: 0x7fff },
  Integer32: { min: -0x80000000, max: 0x7fffffff },
};
const MAX_PREFILLED = 64;

/** @param {string} text */
const split = (text) => text.split(/[\s;]+|,\s+/).filter(Boolean);

/**
 * The input that a write form calls for. What is typed goes to the controller as words, so that
 * it is read as on the command line.
 * @param {Form} form
 * @param {string} label
 * @returns {Input}
 */
export function inputFor(form, label) {
  if (isText(form)) {
    const element = h("input", {
      class: "wide",
      "aria-label": label,
      placeholder: `up to ${form.maxCount} characters`,
    });
    return {
      element,
      get: () => element.value,
      set: ({ text, value }) => (element.value = text?.trimEnd() ?? String(value)),
    };
  } else if (form.elements) {
    const inputs = form.elements.map((field) => fieldInput(field, label));
    return {
      element: h(
        "span",
        { class: "fields" },
        inputs.map((input, index) => captioned(form.elements?.[index].name ?? "", input)),
      ),
      get: () => inputs.map((input) => input.value),
      set: ({ value }) => inputs.forEach((input, index) => put(input, elements(value)[index])),
    };
  } else if (isArray(form)) {
    const count =
      form.minCount === form.maxCount ? form.maxCount : `${form.minCount} to ${form.maxCount}`;
    const element = h("input", {
      class: "wide",
      "aria-label": label,
      placeholder: `${count} values, with spaces`,
    });
    return {
      element,
      get: () => split(element.value),
      set: ({ value }) =>
        (element.value = elements(value).length > MAX_PREFILLED ? "" : elements(value).join(" ")),
    };
  } else if (form.bits) {
    return bitsInput(form.bits, label);
  }
  const element = form.names
    ? choices(label, form.names)
    : numberInput(label, form.range ?? TYPE_RANGES[form.type], !form.type.startsWith("Real"));
  return {
    element,
    get: () => [element.value],
    set: ({ value }) => put(element, elements(value)[0]),
  };
}

/**
 * The inputs of a property's parameters. Those left empty at the end are left out.
 * @param {Field[]} fields
 * @param {string} label
 */
export function parameterInputs(fields, label) {
  const inputs = fields.map((field) => {
    const input = fieldInput(field, label);
    if (!field.optional) put(input, field.min);
    return input;
  });
  return {
    element: h(
      "span",
      { class: "fields" },
      inputs.map((input, index) => captioned(fields[index].name, input)),
    ),
    get() {
      const given = inputs.flatMap((input, index) =>
        fields[index].repeat ? split(input.value) : [input.value.trim()],
      );
      return given.slice(0, given.findLastIndex(Boolean) + 1);
    },
  };
}

/**
 * @param {string} caption
 * @param {HTMLElement} input
 */
const captioned = (caption, input) => h("label", {}, words(caption), input);

/**
 * @param {Field} field
 * @param {string} label
 */
function fieldInput(field, label) {
  const name = `${field.name} of ${label}`;
  return field.names && !field.repeat ? choices(name, field.names) : numberInput(name, field, true);
}

/**
 * Nothing is chosen at first, so that a press of Set cannot send a value that nobody picked.
 * @param {string} label
 * @param {string[]} names
 */
function choices(label, names) {
  return Object.assign(select(label, names), { selectedIndex: -1 });
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} input
 * @param {number | string | null | undefined} value
 */
function put(input, value) {
  if (input instanceof HTMLSelectElement && typeof value === "number") input.selectedIndex = value;
  else input.value = String(value ?? "");
  input.ariaInvalid = null;
}

/**
 * @param {string} label
 * @param {Range | undefined} range
 * @param {boolean} whole
 */
function numberInput(label, range, whole) {
  const limits = range ? `${range.min} to ${range.max}` : "";
  const input = h("input", {
    class: "number",
    "aria-label": label,
    placeholder: limits,
    title: limits,
    autocomplete: "off",
  });
  // A limit that is cut off would read as a smaller one.
  input.style.minWidth = `calc(${limits.length}ch + 18px)`;
  input.addEventListener("input", () => {
    const fits = split(input.value).every((word) => {
      const number = word.startsWith("-") ? -Number(word.slice(1)) : Number(word);
      return (
        (whole ? Number.isInteger(number) : Number.isFinite(number)) &&
        (!range || (number >= range.min && number <= range.max))
      );
    });
    input.ariaInvalid = String(!fits);
  });
  return input;
}

/**
 * @param {string[]} names
 * @param {string} label
 * @returns {Input}
 */
function bitsInput(names, label) {
  // Bits without a name have no box to see, but keep their value.
  const boxes = upTo(32).map(() => h("input", { type: "checkbox" }));
  return {
    element: h(
      "span",
      { class: "fields boxes", role: "group", "aria-label": label },
      names.map((name, index) => name && h("label", {}, boxes[index], words(name))),
    ),
    get: () => boxes.reduce((sum, box, index) => sum + (box.checked ? 2 ** index : 0), 0),
    set: ({ value }) => boxes.forEach((box, index) => (box.checked = bit(value, index))),
  };
}
