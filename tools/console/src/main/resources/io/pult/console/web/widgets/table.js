import { h } from "../core/dom.js";
import { tag } from "./readout.js";

/** @typedef {string | number | {tag: string} | {text: string, href: string} | {notable: number}} Cell */

const MAX_ROWS = 300;

/** A table whose cells are replaced only when they change, so that selection and focus last. */
export class Table {
  #body = h("tbody");
  #note = h("p", { class: "hint" });
  /** @type {WeakMap<Element, string>} */
  #shown = new WeakMap();

  /**
   * @param {string[]} columns titles; one that begins with # holds numbers
   * @param {string} empty what to say while there is no row
   */
  constructor(columns, empty = "") {
    this.classes = columns.map((title) => title.startsWith("#") && "numeric");
    this.empty = empty;
    this.table = h(
      "table",
      { hidden: true },
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          columns.map((title, index) =>
            h("th", { scope: "col", class: this.classes[index] }, title.replace("#", "")),
          ),
        ),
      ),
      this.#body,
    );
    this.element = h("div", { class: "scrolls" }, this.table, this.#note);
  }

  /** @param {Cell[][]} rows */
  set(rows) {
    const count = Math.min(MAX_ROWS, rows.length);
    while (this.#body.rows.length > count) this.#body.deleteRow(-1);
    while (this.#body.rows.length < count)
      this.#body.append(
        h(
          "tr",
          {},
          this.classes.map((name) => h("td", { class: name })),
        ),
      );
    rows.slice(0, count).forEach((cells, index) =>
      cells.forEach((cell, column) => {
        const element = this.#body.rows[index].cells[column];
        const key = JSON.stringify(cell);
        if (this.#shown.get(element) !== key) element.replaceChildren(content(cell));
        this.#shown.set(element, key);
      }),
    );
    this.table.hidden = count === 0;
    this.#note.textContent =
      count === 0 ? this.empty : rows.length > count ? `and ${rows.length - count} more` : "";
  }
}

/** @param {Cell} cell */
function content(cell) {
  if (typeof cell !== "object") return String(cell);
  if ("tag" in cell) return tag(cell.tag);
  if ("href" in cell) return h("a", { href: cell.href }, cell.text);
  return h(
    cell.notable > 0 ? "strong" : "span",
    { class: cell.notable > 0 ? "notable" : "hint" },
    cell.notable,
  );
}
