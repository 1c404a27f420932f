/** @import { Device } from "../core/view.js" */
import { h } from "../core/dom.js";
import { isValid } from "../core/format.js";
import { editor } from "../widgets/editor.js";
import { readout } from "../widgets/readout.js";
import { ACCELERATORS } from "./properties.js";

/**
 * The slave properties of a device, with the 16 accelerators side by side.
 * @param {Device} device
 */
export function acceleratorsTab(device) {
  const table = h("table", { class: "accelerators" });
  /** @type {HTMLInputElement} */
  const editing = h("input", {
    type: "checkbox",
    onchange: () => table.classList.toggle("editing", editing.checked),
  });
  device.describe().then((properties) => {
    const columns = [...properties.values()]
      .filter(
        ({ name, read }) =>
          read?.scope === "slave" && !read.consuming && !read.parameters && name !== "ACTIV",
      )
      .map(({ name }) => name);
    columns.unshift("ACTIV");
    table.append(
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          ["Accelerator", ...columns].map((title) => h("th", { scope: "col" }, title)),
        ),
      ),
      h(
        "tbody",
        {},
        ACCELERATORS.map((vacc) => {
          const row = h(
            "tr",
            {},
            h("th", { scope: "row" }, vacc),
            columns.map((name) =>
              h("td", {}, readout(device, name, { vacc }), editor(device, name, { vacc })),
            ),
          );
          device.watch("ACTIV", { vacc }, (active) =>
            row.classList.toggle("inactive", isValid(active) && active.value === 0),
          );
          return row;
        }),
      ),
    );
  });
  return h(
    "section",
    { class: "card" },
    h("h2", {}, "Virtual accelerators", h("label", { class: "end" }, editing, "edit")),
    h("div", { class: "scrolls" }, table),
  );
}
