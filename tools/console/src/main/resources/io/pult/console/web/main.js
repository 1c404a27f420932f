/** @import { Panel } from "./shell/panels.js" */
import { Connection } from "./core/connection.js";
import { h, setText } from "./core/dom.js";
import { archived } from "./core/past.js";
import { Plant } from "./core/plant.js";
import { usePast } from "./core/series.js";
import { View } from "./core/view.js";
import { deviceList } from "./shell/device-list.js";
import { loadPanels, mounted } from "./shell/panels.js";
import { connectionStatus } from "./shell/status.js";
import { clientsView } from "./views/clients.js";
import { deviceView } from "./views/device.js";
import { errorsView } from "./views/errors.js";
import { linksView } from "./views/links.js";
import { overview } from "./views/overview.js";
import { Trends } from "./views/trends.js";

const PAGES = {
  "": "Overview",
  trends: "Trends",
  errors: "Errors",
  links: "Links",
  clients: "Clients",
};
const PANEL_RETRY_MILLIS = 2000;

usePast(archived);
const plant = new Plant(new Connection());
const page = new View(plant);
const status = connectionStatus(page);
const tabs = Object.entries(PAGES).map(([path, title]) => h("a", { href: `#/${path}` }, title));
const troubled = h("span", { class: "count", title: "Devices in error" });
const always = h("div", { class: "always" });
const side = h("div", { class: "side" });
const main = h("main", { tabindex: -1 });
/** @type {HTMLElement} */
const menu = h(
  "button",
  {
    class: "menu",
    "aria-expanded": "false",
    onclick: () => showList(menu.ariaExpanded !== "true"),
  },
  "☰ Devices",
);

/** The lifetime of what depends on the controller's configuration, and within it of the open view. */
let configured = page.child();
let shown = configured.child();
/** @type {{panels: Map<string, Panel>, trends: Trends} | undefined} */
let parts;

/** @param {boolean} open */
function showList(open) {
  menu.ariaExpanded = String(open);
  side.classList.toggle("open", open);
}

async function rebuild() {
  configured.close();
  const view = (configured = page.child());
  parts = undefined;
  side.replaceChildren(deviceList(view));
  /** @type {Map<string, Panel>} */
  let panels;
  try {
    panels = await loadPanels(plant.connection);
  } catch (failure) {
    main.replaceChildren(
      h("p", { class: "problem" }, `The panels did not load (${failure}). Trying again …`),
    );
    setTimeout(() => view.closed || rebuild(), PANEL_RETRY_MILLIS);
    return;
  }
  if (view.closed) return;
  parts = { panels, trends: new Trends(view) };
  always.replaceChildren(
    ...[...panels].flatMap(([model, { always: mount }]) =>
      mount
        ? view.devices((info) => info.model === model).map((device) => mounted(mount, device))
        : [],
    ),
  );
  route();
}

function route() {
  if (!parts) return;
  const { panels, trends } = parts;
  shown.close();
  shown = configured.child();
  const [, first = "", second = "", third = ""] = location.hash.split("/");
  /** @type {Record<string, () => Node[]>} */
  const views = {
    device: () => deviceView(shown, second.toUpperCase(), third, panels, trends),
    trends: () => [trends.element],
    errors: () => errorsView(shown),
    links: () => linksView(shown, second),
    clients: () => clientsView(shown),
  };
  tabs.forEach((tab) => (tab.ariaCurrent = tab.hash === `#/${first}` ? "page" : null));
  const hadFocus = main.contains(document.activeElement);
  main.replaceChildren(...(Object.hasOwn(views, first) ? views[first]() : overview(shown, panels)));
  main.scrollTop = 0;
  if (hadFocus) main.focus();
  showList(false);
}

tabs[Object.keys(PAGES).indexOf("errors")].append(troubled);
document.body.append(
  h(
    "header",
    {},
    menu,
    h("span", { class: "brand" }, "Pult", status.name),
    h("nav", { "aria-label": "Views" }, tabs),
    status.corner,
    always,
  ),
  status.banner,
  side,
  main,
  status.signIn,
);
plant.addEventListener("rebuilt", rebuild);
plant.addEventListener("states", () =>
  setText(
    troubled,
    String([...plant.devices.values()].filter((info) => info.state === "error").length || ""),
  ),
);
window.addEventListener("hashchange", route);
window.addEventListener("keydown", (event) => {
  if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
    showList(true);
    document.getElementById("search")?.focus();
    event.preventDefault();
  } else if (event.key === "Escape") {
    showList(false);
  }
});
