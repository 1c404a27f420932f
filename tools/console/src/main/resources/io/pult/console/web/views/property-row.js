/** @import { Device } from "../core/view.js" */
/** @import { Form, Property, Reading, Selector } from "../core/types.js" */
/** @import { Trends } from "./trends.js" */
import { h } from "../core/dom.js";
import { elements, isArray, isText, unitOf, valueText } from "../core/format.js";
import { button, Outcome } from "../widgets/actions.js";
import { isSameShape, writer } from "../widgets/editor.js";
import { parameterInputs } from "../widgets/inputs.js";
import { line, plot } from "../widgets/plot.js";
import { display, mark } from "../widgets/readout.js";

const MAX_LISTED = 4096;

/**
 * One property: what it is, what it reads, and how to change it.
 * @param {Device} device
 * @param {Property} property
 * @param {number} vacc
 * @param {Trends} trends
 */
export function propertyRow(device, { name, read, write, call, any }, vacc, trends) {
  /** @param {Form} form */
  const selector = (form) => (form.scope === "slave" ? { vacc } : {});
  const editor = write && writer(device, write, selector(write));
  const follows = read && write && isSameShape(read, write) && !write.parameters;
  const detail = h("div", { class: "detail" });
  const descriptions = new Set(
    [read, write, call].map((form) => form?.description).filter(Boolean),
  );
  return h(
    "div",
    { class: "property", "data-row": name },
    h(
      "div",
      {},
      h("strong", {}, name),
      " ",
      h(
        "span",
        { class: "type" },
        any.class === "N" ? "" : any.type + (isArray(any) ? `[${any.maxCount}]` : ""),
      ),
      " ",
      any.scope === "slave" && h("span", { class: "chip" }, `accelerator ${vacc}`),
      [...descriptions].map((text) => h("p", { class: "hint" }, text)),
    ),
    read
      ? reader(
          device,
          read,
          selector(read),
          detail,
          trends,
          (reading) => follows && editor?.follow(reading),
        )
      : h("div"),
    editor?.element ?? (call && caller(device, call, selector(call))),
    detail,
  );
}

/**
 * A read that consumes, or that needs parameters, may act on the hardware: it waits to be asked for.
 * @param {Device} device
 * @param {Form} form
 * @param {Selector} base
 * @param {HTMLElement} detail
 * @param {Trends} trends
 * @param {(reading: Reading) => void} also
 */
function reader(device, form, base, detail, trends, also) {
  const { property, parameters = [], consuming } = form;
  const automatic = !consuming && parameters.every((field) => field.optional);
  // EQMERROR's many parameters mean nothing to a single read.
  const params =
    parameters.length > 0 && property !== "EQMERROR"
      ? parameterInputs(parameters, `read ${property}`)
      : undefined;
  const selector = () => ({ ...base, params: params?.get() });
  const value = h("span", { "data-property": property, hidden: !automatic });
  const show = display(value, form);
  const outcome = new Outcome();
  const expander = isArray(form) && !form.elements && expansion(device, form, detail);
  const watching =
    params &&
    !consuming &&
    h("input", { type: "checkbox", checked: automatic, onchange: () => restart() });
  const once = h("span", { class: "hint" });
  let view = device.view.child();

  /** @param {Reading} reading */
  function take(reading) {
    value.hidden = false;
    show(reading);
    also(reading);
    if (expander) expander.show(reading);
  }

  function restart() {
    view.close();
    view = device.view.child();
    value.hidden = true;
    once.textContent = "";
    if (watching ? watching.checked : automatic)
      view.device(device.name).watch(property, selector(), take);
  }

  async function readOnce() {
    const asked = view;
    const reading = await device.read(property, selector());
    if (asked.closed && !consuming) return;
    take(reading);
    once.textContent = watching && watching.checked ? "" : "read once, not live";
  }

  // Other parameters name another value, so the old one must not stay beside them.
  params?.element.addEventListener("change", restart);
  restart();
  const plottable = !consuming && !isText(form) && !form.bits && (!isArray(form) || form.elements);
  return h(
    "div",
    { class: "reader" },
    (params || consuming) &&
      h(
        "div",
        { class: "row" },
        params?.element,
        button(consuming ? "Take" : "Read", outcome, readOnce, {
          "aria-label": `Read ${property}`,
        }),
        watching && h("label", {}, watching, "live"),
      ),
    h(
      "div",
      { class: "reading" },
      h("div", {}, value, " ", once),
      expander && expander.toggle,
      plottable &&
        button(
          "Trend",
          outcome,
          () => {
            (form.elements ?? [undefined]).forEach((field, index) =>
              trends.add({ device: device.name, property, ...selector(), element: field && index }),
            );
            location.hash = "#/trends";
          },
          { class: "quiet", "aria-label": `Trend of ${property}` },
        ),
    ),
    outcome.element,
  );
}

/**
 * An array in whole, as a plot and as numbers.
 * @param {Device} device
 * @param {Form} form
 * @param {HTMLElement} detail
 */
function expansion(device, form, detail) {
  const toggle = h(
    "button",
    { class: "quiet", "aria-expanded": "false", "aria-label": `Plot of ${form.property}` },
    "Plot",
  );
  const numbers = h("p", { class: "numbers", tabindex: 0 });
  /** @type {ReturnType<typeof plot> | undefined} */
  let shown;
  /** @type {Reading | undefined} */
  let last;
  /** @param {Reading | undefined} reading */
  const show = (reading) => {
    last = reading;
    if (!shown || !reading || detail.hidden) return;
    const values = elements(reading.value).map((each) =>
      typeof each === "string" ? (form.names?.indexOf(each) ?? null) : each,
    );
    shown.chart.setData([values.map((_, index) => index), values]);
    numbers.textContent = valueText(form, reading, MAX_LISTED);
    mark(detail, reading);
  };
  toggle.addEventListener("click", () => {
    shown ??= plot(device.view, {
      height: 200,
      series: [{ label: "index" }, line(unitOf(form) || form.property)],
    });
    detail.replaceChildren(shown.element, numbers);
    detail.hidden = toggle.ariaExpanded === "true";
    toggle.ariaExpanded = String(!detail.hidden);
    show(last);
  });
  return { toggle, show };
}

/**
 * @param {Device} device
 * @param {Form} form
 * @param {Selector} selector
 */
function caller(device, { property, parameters }, selector) {
  const params = parameters && parameterInputs(parameters, property);
  const outcome = new Outcome(false);
  return h(
    "div",
    { class: "editor" },
    params?.element,
    button(
      `Call ${property}`,
      outcome,
      () => device.call(property, { ...selector, params: params?.get() }),
      { confirm: property === "INIT" ? "Drop all settings?" : undefined },
    ),
    outcome.element,
  );
}
