/** @import { Form, Quality, Reading, Value } from "./types.js" */

const PREFIXES = new Map([
  [-9, "n"],
  [-6, "µ"],
  [-3, "m"],
  [3, "k"],
  [6, "M"],
]);
const CLOCK = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });
const DAY = new Intl.DateTimeFormat("sv-SE", { dateStyle: "short" });

/**
 * Whether a value tells the present truth.
 * @param {{quality: Quality}} reading
 */
export const isValid = ({ quality }) =>
  quality === "good" || quality === "warning" || quality === "alarm";

/**
 * The elements of a value; a scalar has one.
 * @param {Value} value
 */
export const elements = (value) => (Array.isArray(value) ? value : value === null ? [] : [value]);

/**
 * Whether a bit of a value is set.
 * @param {Value} value
 * @param {number} index
 */
export const bit = (value, index) => ((Number(value) >>> index) & 1) === 1;

/** @param {string} name */
export const words = (name) => name.replaceAll("_", " ");

/**
 * @param {number} number
 * @param {number} digits
 */
export const hex = (number, digits) => number.toString(16).toUpperCase().padStart(digits, "0");

/** @param {Form} form */
export const isText = (form) => form.type === "Text" || form.characters === true;

/** @param {Form} form */
export const isArray = (form) => form.class.endsWith("A") && !isText(form);

/**
 * The unit of the numbers as they are read and written, so with the exponent.
 * @param {Form} form
 */
export function unitOf({ unit = "", exponent }) {
  if (!exponent) return unit;
  if (/^[A-Za-z]$|^Hz$|^eV$/.test(unit) && PREFIXES.has(exponent))
    return PREFIXES.get(exponent) + unit;
  const raised = [...String(exponent)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
  return `×10${raised.join("")} ${unit}`.trim();
}

/**
 * One element. A bit set that has no range is a pattern, not a quantity, and so is in hex.
 * @param {Form} form
 * @param {number | string | null} element
 */
export function elementText(form, element) {
  if (typeof element !== "number") return element === null ? "–" : words(element);
  if (
    form.type.startsWith("BitSet") &&
    (form.bits || !(form.range || form.unit || form.elements))
  ) {
    return "0x" + hex(element, Number(form.type.slice("BitSet".length)) / 4);
  }
  return String(Number.isInteger(element) ? element : Number(element.toPrecision(9)));
}

/**
 * A value in a line, without its unit.
 * @param {Form} form
 * @param {Reading} reading
 * @param {number} most how many elements of an array to show
 */
export function valueText(form, { value, text }, most = 8) {
  if (value === null) return "–";
  if (isText(form)) return text ?? String(value);
  const all = elements(value);
  const shown = all.slice(0, most).map((element, index) => {
    const field = form.elements?.[index];
    return field
      ? `${words(field.name)} ${field.names?.[Number(element)] ?? element}`
      : elementText(form, element);
  });
  if (all.length === 0) return "empty";
  return shown.join(form.elements ? ", " : " ") + (all.length > most ? ` … (${all.length})` : "");
}

/**
 * The time of day in the browser's zone.
 * @param {string | number} time
 */
export const clock = (time) => CLOCK.format(new Date(time));

/**
 * The time of day, with the controller's microseconds.
 * @param {string} time
 */
export const exactClock = (time) => clock(time) + time.slice(19, 26);

/** @param {string} time */
export const dateAndClock = (time) => `${DAY.format(new Date(time))} ${clock(time)}`;

/** @param {number} nanos */
export function duration(nanos) {
  if (nanos < 999_500) return `${Math.round(nanos / 1e3)} µs`;
  return nanos < 1e9 ? `${(nanos / 1e6).toFixed(1)} ms` : `${(nanos / 1e9).toFixed(2)} s`;
}
