/** @import { View } from "../core/view.js" */
/** @import { Report, TraceEntry } from "../core/types.js" */
import { card, h, row } from "../core/dom.js";
import { exactClock } from "../core/format.js";
import { Table } from "../widgets/table.js";

const KEPT_ENTRIES = 5000;
const SHOWN_ENTRIES = 200;
const TRACE_CREDIT = 200;
const REDRAW_MILLIS = 300;

/**
 * The other kinds are only of use to a replay.
 * @type {Record<string, string>}
 */
const KINDS = { out: "→ out", in: "← in", note: "note", eqm: "EQM", usr: "USR", value: "value" };
const OF_THE_MODEL = ["eqm", "usr", "value"];

/**
 * The state of each link, and the traffic of one.
 * @param {View} view
 * @param {string} chosen as it stands in the address
 */
export function linksView(view, chosen) {
  const table = new Table([
    "Link",
    "State",
    "Address",
    "Problem",
    "#Queued",
    "#Failures",
    "#Late events",
    "#Missed events",
  ]);
  const links = card("Links", table.element);
  view.poll({ op: "report" }, links, (/** @type {Report} */ report) =>
    table.set(
      report.links.map((link) => [
        { text: link.link, href: `#/links/${encodeURIComponent(link.link)}` },
        { tag: link.state },
        link.url,
        link.problem ?? "",
        link.queued,
        ...[link.failures, link.lateEvents, link.missedEvents].map((notable) => ({ notable })),
      ]),
    ),
  );
  const name = new URLSearchParams(`link=${chosen}`).get("link");
  return [
    h(
      "div",
      { class: "stack" },
      links,
      name ? traffic(view, name) : h("p", { class: "hint" }, "Choose a link to see its traffic."),
    ),
  ];
}

/**
 * @param {View} view
 * @param {string} link
 */
function traffic(view, link) {
  const table = new Table(["Time", "Kind", "Data", "Meaning"], "Nothing so far.");
  const filter = h("input", {
    type: "search",
    class: "wide",
    placeholder: "Filter",
    "aria-label": "Filter the traffic",
    oninput: () => draw(),
  });
  const paused = h("input", { type: "checkbox" });
  const eqms = h("input", { type: "checkbox", onchange: () => draw() });
  /** @type {TraceEntry[]} */
  let entries = [];
  /** What the table is drawn from. It stands still during a pause, while the entries go on. */
  let frozen = entries;
  let fresh = true;

  /** @param {TraceEntry} entry */
  const add = (entry) => {
    if (!Object.hasOwn(KINDS, entry.kind)) return;
    if (entries.push(entry) > 2 * KEPT_ENTRIES) entries = entries.slice(-KEPT_ENTRIES);
    fresh = true;
  };
  /** @param {string} text */
  const note = (text) =>
    add({ time: new Date(view.connection.now()).toISOString(), kind: "note", data: "", text });

  function draw() {
    const wanted = filter.value.toLowerCase();
    table.set(
      frozen
        .filter(
          ({ kind, data, text }) =>
            kind === "note" ||
            ((eqms.checked || !OF_THE_MODEL.includes(kind)) &&
              `${data} ${text}`.toLowerCase().includes(wanted)),
        )
        .slice(-SHOWN_ENTRIES)
        .reverse()
        .map((entry) => [
          exactClock(entry.time).replace("Z", ""),
          KINDS[entry.kind],
          entry.data,
          entry.text,
        ]),
    );
  }

  view.onClose(
    view.connection.stream(
      { op: "trace", link, credit: TRACE_CREDIT },
      (message) =>
        message.opened ||
        (message.error ? note(`${message.error}: ${message.message}`) : add(message)),
      () => note("the connection to the controller is lost, and the traffic meanwhile with it"),
    ),
  );
  view.every(REDRAW_MILLIS, () => {
    if (fresh && !paused.checked && !document.hidden) {
      fresh = false;
      frozen = [...entries];
      draw();
    }
  });
  table.element.classList.add("traffic");
  return card(
    `Traffic of ${link}, newest first`,
    row(filter, h("label", {}, eqms, "EQMs and values"), h("label", {}, paused, "pause")),
    table.element,
  );
}
