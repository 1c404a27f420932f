/** @import { View } from "../core/view.js" */
/** @import { Panel } from "../shell/panels.js" */
/** @import { Report } from "../core/types.js" */
import { card, h, labelled, setText } from "../core/dom.js";
import { dateAndClock } from "../core/format.js";
import { mounted } from "../shell/panels.js";
import { stateOf, stateTag } from "../widgets/readout.js";

/**
 * The controller at a glance, and the panel of the first device of each model.
 * @param {View} view
 * @param {Map<string, Panel>} panels
 */
export function overview(view, panels) {
  const [devices, links, clients, started] = ["errors", "links", "clients", ""].map((path) =>
    h(path ? "a" : "span", { href: path ? `#/${path}` : undefined }),
  );
  const summary = h(
    "div",
    { class: "card glance" },
    labelled("Devices", devices),
    labelled("Links", links),
    labelled("Clients", clients),
    labelled("Running since", started),
  );
  view.follow(view.plant, "states", () => {
    const states = [...view.plant.devices.values()]
      .filter((info) => !info.device.endsWith("_SIM"))
      .map(stateOf);
    count(
      devices,
      states.filter((state) => state === "ready" || state === "busy").length,
      states.length,
      "working",
    );
  });
  view.poll({ op: "report" }, summary, (/** @type {Report} */ report) => {
    count(
      links,
      report.links.filter((link) => link.state === "up").length,
      report.links.length,
      "up",
    );
    setText(clients, String(report.clients.length));
    setText(started, dateAndClock(report.started));
  });

  const models = new Set([...view.plant.devices.values()].map((info) => info.model));
  const cards = [...models].flatMap((model) => {
    const panel = panels.get(model);
    if (!panel || panel.overview === "none") return [];
    const [device, ...others] = view.devices((info) => info.model === model);
    const element = card(
      [
        h("a", { href: `#/device/${device.name}` }, device.name),
        h(
          "span",
          { class: "hint" },
          model + (others.length > 0 ? `, first of ${others.length + 1}` : ""),
        ),
        stateTag(device),
      ],
      mounted(panel.mount, device),
    );
    element.classList.toggle("wide", panel.overview === "wide");
    return [element];
  });
  // The wide ones first, so that the others fill the room beside them.
  cards.sort((a, b) => Number(b.matches(".wide")) - Number(a.matches(".wide")));
  return [
    summary,
    cards.length > 0
      ? h("div", { class: "desk" }, cards)
      : h("p", { class: "hint" }, "Choose a device from the list."),
  ];
}

/**
 * @param {HTMLElement} element
 * @param {number} well
 * @param {number} all
 * @param {string} word
 */
function count(element, well, all, word) {
  setText(element, `${well < all ? "▲ " : ""}${well} of ${all} ${word}`);
  element.classList.toggle("notable", well < all);
}
