/** What a model's panel may import, as "pult". docs/console.md describes it. */

/**
 * @typedef {import("./core/view.js").Device} Device
 * @typedef {import("./core/view.js").View} View
 * @typedef {import("./core/types.js").Reading} Reading
 */

export { h, labelled, row, select, setText, svg, upTo } from "./core/dom.js";
export { bit, elements, isValid, words } from "./core/format.js";
export { button, choice, Outcome, toggles } from "./widgets/actions.js";
export { editor } from "./widgets/editor.js";
export { colour, line, plot } from "./widgets/plot.js";
export { mark, readout, setTag, stateTag, tag } from "./widgets/readout.js";
export { trend } from "./widgets/trend.js";

/**
 * Loads a panel's style sheet: `await stylesheet(new URL("my.css", import.meta.url))`.
 * @param {URL} url
 * @returns {Promise<unknown>}
 */
export function stylesheet(url) {
  return new Promise((resolve, reject) => {
    const link = Object.assign(document.createElement("link"), {
      rel: "stylesheet",
      href: url.href,
    });
    link.onload = resolve;
    link.onerror = () => reject(new Error(`${url.pathname} did not load`));
    document.head.append(link);
  });
}
