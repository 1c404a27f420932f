/** @import { Device } from "../core/view.js" */
/** @import { Property } from "../core/types.js" */
/** @import { Trends } from "./trends.js" */
import { card, h, upTo } from "../core/dom.js";
import { propertyRow } from "./property-row.js";

const STANDARD = new Set(
  "POWER STATUS INIT RESET VERSION INFOSTAT ACTIV COPYSET EQMERROR".split(" "),
);

export const ACCELERATORS = upTo(16);

/** The chosen accelerator holds from one device to the next, as one tunes one beam at a time. */
let vacc = 0;

/**
 * Every property of a device, from its description alone.
 * @param {Device} device
 * @param {Trends} trends
 */
export function propertiesTab(device, trends) {
  const lists = h("div", { class: "stack" });
  const buttons = ACCELERATORS.map((number) =>
    h("button", { onclick: () => show(number) }, number),
  );
  let view = device.view.child();

  /** @param {number} chosen */
  async function show(chosen) {
    vacc = chosen;
    buttons.forEach((each, number) => (each.ariaPressed = String(number === chosen)));
    view.close();
    const own = (view = device.view.child()).device(device.name);
    const properties = [...(await device.describe()).values()];
    if (own.view.closed) return;
    /**
     * @param {string} title
     * @param {Property[]} members
     */
    const list = (title, members) =>
      members.length === 0
        ? []
        : [
            card(
              title,
              members.map((property) => propertyRow(own, property, chosen, trends)),
            ),
          ];
    lists.replaceChildren(
      ...list(
        device.info?.model ?? "",
        properties.filter(({ name }) => !STANDARD.has(name)),
      ),
      ...list(
        "Every device",
        properties.filter(({ name }) => STANDARD.has(name)),
      ),
    );
  }

  show(vacc);
  return h(
    "div",
    { class: "stack" },
    h(
      "div",
      { class: "row" },
      h("span", { class: "caption" }, "Accelerator"),
      h("span", { class: "choice", role: "group", "aria-label": "Accelerator" }, buttons),
    ),
    lists,
  );
}
