/** @import { View } from "../core/view.js" */
import { h, setText } from "../core/dom.js";
import { setTag, stateOf, tag } from "../widgets/readout.js";

/**
 * The searchable list of devices. It is one stop for Tab; the arrow keys move within it.
 * @param {View} view
 */
export function deviceList(view) {
  const rows = [...view.plant.devices.values()].map((info) => {
    const state = tag();
    const simulator = info.device.endsWith("_SIM");
    const link = h(
      "a",
      {
        href: `#/device/${info.device}`,
        tabindex: -1,
        class: simulator && "simulator",
        title: info.description,
      },
      h("span", { class: "name" }, info.device),
      h("span", { class: "model" }, simulator ? "" : info.model),
      state,
    );
    const text = [info.device, info.model, info.link, info.description].join(" ").toLowerCase();
    return { name: info.device, link, state, simulator, text };
  });
  const search = h("input", {
    type: "search",
    id: "search",
    placeholder: "Search",
    title: "By name, model, link, description or state",
    "aria-label": "Search devices",
    autocomplete: "off",
  });
  const simulators = h("input", { type: "checkbox" });
  const count = h("span", { role: "status" });
  const list = h(
    "div",
    { class: "devices", tabindex: -1 },
    rows.map((row) => row.link),
  );
  const shown = () => rows.filter((row) => !row.link.hidden).map((row) => row.link);

  function refresh() {
    const terms = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const withSimulators = simulators.checked || terms.some((term) => term.includes("_s"));
    const current = location.hash.split("/")[2]?.toUpperCase();
    const isUp = view.connection.state === "up";
    let matches = 0;
    for (const row of rows) {
      const state = isUp ? stateOf(view.plant.devices.get(row.name)) : "unknown";
      const hidden =
        (row.simulator && !withSimulators) ||
        !terms.every((term) => row.text.includes(term) || state.includes(term));
      if (row.state.dataset.tag !== state) setTag(row.state, state);
      if (row.link.hidden !== hidden) row.link.hidden = hidden;
      const tabIndex = !hidden && matches++ === 0 ? 0 : -1;
      if (row.link.tabIndex !== tabIndex) row.link.tabIndex = tabIndex;
      if ((row.link.ariaCurrent === "page") !== (row.name === current))
        row.link.ariaCurrent = row.name === current ? "page" : null;
    }
    setText(count, matches === 1 ? "1 device" : `${matches} devices`);
  }

  const root = h(
    "nav",
    { class: "sidebar", "aria-label": "Devices" },
    search,
    h(
      "div",
      { class: "summary" },
      count,
      h("label", { hidden: !rows.some((row) => row.simulator) }, simulators, "simulators"),
    ),
    list,
  );
  root.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      const links = shown();
      const next = links.findIndex((link) => link === event.target) + step;
      (next < 0 ? search : links[next])?.focus();
      event.preventDefault();
    } else if (event.key === "Enter" && event.target === search) {
      (
        shown().find(
          (link) => link.firstChild?.textContent === search.value.trim().toUpperCase(),
        ) ?? shown()[0]
      )?.click();
    }
  });
  root.addEventListener("input", refresh);
  view.follow(view.plant, "states", refresh);
  view.follow(view.connection, "change", () => view.connection.state === "up" || refresh());
  view.follow(window, "hashchange", refresh);
  return root;
}
