/** @import { View } from "../core/view.js" */
/** @import { Source } from "../core/series.js" */
import { card, h, row, select } from "../core/dom.js";
import { readout } from "../widgets/readout.js";
import { trend } from "../widgets/trend.js";

/** @typedef {Source & {device: string}} Chosen */

const MAX_TRENDS = 16;
/** @type {Record<string, number>} */
const SPANS = {
  "1 minute": 60,
  "10 minutes": 600,
  "1 hour": 3600,
  "8 hours": 28_800,
  "24 hours": 86_400,
};
const FORMAT = 1;

/** The trends that the operator has chosen. They run on behind other views, and the browser remembers them. */
export class Trends {
  /** @type {Map<string, Chosen>} */
  #chosen = new Map();
  #span = select("Time span", Object.keys(SPANS));
  #paused = h("input", { type: "checkbox" });
  #hint = h(
    "p",
    { class: "hint" },
    "Press Trend beside a value in a device's properties to see it here.",
  );
  element = h(
    "div",
    { class: "stack" },
    row(
      h("h1", {}, "Trends"),
      this.#span,
      h("label", {}, this.#paused, "pause, to zoom by dragging"),
    ),
    this.#hint,
  );

  /** @param {View} view */
  constructor(view) {
    this.view = view;
    this.key = `pult.trends.${FORMAT}.${view.connection.welcome?.controller}`;
    try {
      JSON.parse(localStorage.getItem(this.key) ?? "[]").forEach((/** @type {Chosen} */ each) =>
        this.add(each),
      );
    } catch {
      this.#hint.prepend("The trends that this browser had kept could not be read. ");
    }
  }

  /** @param {Chosen} chosen */
  add(chosen) {
    const { device: name, property, params, vacc, element } = chosen;
    const id = JSON.stringify([name, property, params, vacc, element]);
    if (this.#chosen.has(id) || !this.view.plant.devices.has(name)) return;
    if (this.#chosen.size === MAX_TRENDS)
      throw new RangeError(`there are ${MAX_TRENDS} trends, which is the limit`);
    const device = this.view.child().device(name);
    const details = h("span", { class: "hint" });
    device.describe().then((properties) => {
      const field =
        element === undefined ? undefined : properties.get(property)?.read?.elements?.[element];
      details.textContent = [
        field?.name,
        params?.join(", "),
        vacc !== undefined && `accelerator ${vacc}`,
      ]
        .filter(Boolean)
        .join(" · ");
    });
    const remove = () => {
      device.view.close();
      box.remove();
      this.#chosen.delete(id);
      this.#save();
    };
    const box = card(
      [
        h("a", { href: `#/device/${name}/properties` }, name),
        property,
        details,
        readout(device, property, { params, vacc }),
        h("button", { class: "quiet end", onclick: remove }, "Remove"),
      ],
      trend(device, chosen, {
        seconds: () => SPANS[this.#span.value],
        paused: () => this.#paused.checked || !this.element.isConnected,
      }),
    );
    this.element.append(box);
    this.#chosen.set(id, chosen);
    this.#save();
  }

  #save() {
    this.#hint.hidden = this.#chosen.size > 0;
    // A read with parameters may act on the hardware, and must not begin just because a page is opened.
    const kept = [...this.#chosen.values()].filter(({ params }) => !params?.length);
    localStorage.setItem(this.key, JSON.stringify(kept));
  }
}
