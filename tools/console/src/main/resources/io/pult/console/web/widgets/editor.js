/** @import { Device } from "../core/view.js" */
/** @import { Form, Reading, Selector } from "../core/types.js" */
import { h } from "../core/dom.js";
import { isValid, unitOf } from "../core/format.js";
import { Outcome } from "./actions.js";
import { inputFor, parameterInputs } from "./inputs.js";

/**
 * The inputs of a write form, with its limits and the reason for a refusal. They follow the
 * readings given to `follow` until somebody edits them; Escape takes an edit back.
 * @param {Device} device
 * @param {Form} form
 * @param {Selector} selector without `params`, the editor asks for those that the form has
 */
export function writer(device, form, selector) {
  const label =
    form.property + (selector.vacc === undefined ? "" : ` in accelerator ${selector.vacc}`);
  const input = inputFor(form, label);
  const params =
    form.parameters && !selector.params
      ? parameterInputs(form.parameters, `write ${label}`)
      : undefined;
  const outcome = new Outcome(false);
  const limits =
    form.range && !form.names && !form.bits ? `${form.range.min} to ${form.range.max} ` : "";
  const element = h(
    "form",
    { class: "editor" },
    params?.element,
    input.element,
    h("button", { "aria-label": `Set ${label}` }, "Set"),
    h("span", { class: "limits" }, limits + unitOf(form)),
    outcome.element,
  );
  /** @type {Reading | undefined} */
  let last;
  let edits = 0;
  const restore = () => {
    element.classList.remove("edited");
    if (last && isValid(last)) input.set(last);
  };
  input.element.addEventListener("input", () => {
    edits++;
    element.classList.add("edited");
  });
  element.addEventListener("keydown", (event) => event.key === "Escape" && restore());
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    const sent = edits;
    const done = await outcome.run(() =>
      device.write(
        form.property,
        input.get(),
        params ? { ...selector, params: params.get() } : selector,
      ),
    );
    if (done && sent === edits) element.classList.remove("edited");
  });
  return {
    element,
    /** @param {Reading} reading */
    follow(reading) {
      last = reading;
      if (!element.classList.contains("edited") && !input.element.matches(":focus-within"))
        restore();
    },
  };
}

/**
 * Whether a reading of one form can be written as it is through the other.
 * @param {Form} read
 * @param {Form} write
 */
export const isSameShape = (read, write) =>
  read.type === write.type && read.maxCount === write.maxCount && !read.consuming;

/**
 * An editor for a property.
 * @param {Device} device
 * @param {string} property
 * @param {Selector} selector
 */
export function editor(device, property, selector = {}) {
  const root = h("div");
  device.describe().then((properties) => {
    const { read, write } = properties.get(property) ?? {};
    if (!write) return;
    const { element, follow } = writer(device, write, selector);
    root.append(element);
    if (read && isSameShape(read, write) && (!read.parameters || selector.params))
      device.watch(property, selector, follow);
  });
  return root;
}
