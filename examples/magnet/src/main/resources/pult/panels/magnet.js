/** @import { Device } from "pult" */
import {
  button,
  choice,
  editor,
  h,
  labelled,
  Outcome,
  readout,
  row,
  select,
  trend,
  upTo,
} from "pult";

/**
 * Set and actual current in each accelerator that the magnet takes part in, and the trend of one.
 * @param {HTMLElement} root
 * @param {Device} magnet
 */
export function mount(root, magnet) {
  const outcome = new Outcome();
  const rows = upTo(16).map((vacc) => {
    const line = h(
      "tr",
      { hidden: true },
      h("th", { scope: "row" }, vacc),
      ["CURRENTS", "CURRENTI"].map((name) =>
        h("td", { class: "numeric" }, readout(magnet, name, { vacc, decimals: 2 })),
      ),
    );
    magnet.watch("ACTIV", { vacc }, ({ value }) => (line.hidden = value !== 1));
    return line;
  });
  const chosen = select("Accelerator", upTo(16).map(String), showChosen);
  const [setting, history] = [h("div"), h("div")];
  let view = magnet.view.child();

  function showChosen() {
    view.close();
    view = magnet.view.child();
    const [device, vacc] = [view.device(magnet.name), Number(chosen.value)];
    setting.replaceChildren(editor(device, "CURRENTS", { vacc }));
    history.replaceChildren(
      trend(device, { property: "CURRENTI", vacc }, { height: 150, legend: false }),
    );
  }

  showChosen();
  root.append(
    row(
      h("span", { class: "caption" }, "Power"),
      choice(magnet, "POWER", outcome),
      button("Reset", outcome, () => magnet.call("RESET")),
      outcome.element,
    ),
    readout(magnet, "STATUS"),
    h(
      "table",
      {},
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          h("th", {}, "Accelerator"),
          ["Set", "Actual"].map((title) => h("th", { class: "numeric" }, title)),
        ),
      ),
      h("tbody", {}, rows),
    ),
    row(labelled("Accelerator", chosen), labelled("Set current", setting)),
    history,
  );
}
