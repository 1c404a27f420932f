/** Builds elements. Text goes in only as text nodes, so nothing from a device can become markup. */

/**
 * @typedef {Node | string | number | false | null | undefined} Child
 * @typedef {Record<string, string | number | boolean | undefined | ((event: never) => unknown)>} Attributes
 */

/**
 * An HTML element. A function becomes a listener (`onclick`); false and undefined are left out.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * An SVG element, as {@link h}.
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Leaves an unchanged text alone, so that it stays selected and costs no layout.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * 0 to count - 1.
 * @param {number} count
 */
export const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/**
 * A titled box.
 * @param {Child | Child[]} title
 * @param {(Child | Child[])[]} content
 */
export const card = (title, ...content) =>
  h("section", { class: "card" }, h("h2", {}, title), ...content);

/**
 * Something with a small caption above it.
 * @param {string} caption
 * @param {(Child | Child[])[]} content
 */
export const labelled = (caption, ...content) =>
  h("div", { class: "labelled" }, h("span", { class: "caption" }, caption), ...content);

/**
 * Things side by side, wrapping where there is no room.
 * @param {(Child | Child[])[]} content
 */
export const row = (...content) => h("div", { class: "row" }, ...content);

/**
 * A choice of texts.
 * @param {string} label
 * @param {string[]} choices
 * @param {() => unknown} [onchange]
 */
export const select = (label, choices, onchange) =>
  h(
    "select",
    { "aria-label": label, onchange },
    choices.map((choice) => h("option", { value: choice }, choice)),
  );

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    } else if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  for (const child of children.flat()) {
    if (child instanceof Node) element.append(child);
    else if (child || child === 0) element.append(String(child));
  }
  return element;
}
