/** @import { View } from "../core/view.js" */
/** @import { Panel } from "../shell/panels.js" */
/** @import { Trends } from "./trends.js" */
import { h } from "../core/dom.js";
import { hex } from "../core/format.js";
import { mounted } from "../shell/panels.js";
import { stateTag } from "../widgets/readout.js";
import { acceleratorsTab } from "./accelerators.js";
import { diagnosisTab } from "./errors.js";
import { propertiesTab } from "./properties.js";

/**
 * One device, with its tabs.
 * @param {View} view
 * @param {string} name
 * @param {string} wanted the tab; the first if there is no such
 * @param {Map<string, Panel>} panels
 * @param {Trends} trends
 */
export function deviceView(view, name, wanted, panels, trends) {
  const device = view.device(name);
  const { info, simulator } = device;
  if (!info) return [h("p", { class: "problem" }, `This controller has no device ${name}.`)];
  const panel = panels.get(info.model);
  /** @type {Record<string, () => HTMLElement>} */
  const tabs = {
    ...(panel && {
      panel: () =>
        h("section", { class: `card alone ${panel.overview ?? ""}` }, mounted(panel.mount, device)),
    }),
    properties: () => propertiesTab(device, trends),
    accelerators: () => acceleratorsTab(device),
    diagnosis: () => diagnosisTab(device),
  };
  const open = Object.hasOwn(tabs, wanted) ? wanted : Object.keys(tabs)[0];
  return [
    h(
      "div",
      { class: "title" },
      h("h1", {}, name),
      stateTag(device),
      h(
        "span",
        { class: "hint" },
        `${info.model} on `,
        h("a", { href: `#/links/${encodeURIComponent(info.link)}` }, info.link),
        info.address !== undefined && `, address ${info.address} (0x${hex(info.address, 2)})`,
        info.description && ` · ${info.description}`,
      ),
      simulator && h("a", { class: "end", href: `#/device/${simulator.name}` }, "Simulator"),
    ),
    h(
      "nav",
      { class: "tabs", "aria-label": `Views of ${name}` },
      Object.keys(tabs).map((tab) =>
        h(
          "a",
          { href: `#/device/${name}/${tab}`, "aria-current": tab === open && "page" },
          tab[0].toUpperCase() + tab.slice(1),
        ),
      ),
    ),
    tabs[open](),
  ];
}
