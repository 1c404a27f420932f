/** @import { Device, Outcome, Reading } from "pult" */
import { bit, h, isValid, setText } from "pult";
import { knob } from "./knob.js";

/**
 * One knob or key, with its two displays and two lamps.
 * @param {Device} box
 * @param {number} group 0 for a knob, 1 for a key
 * @param {number} number
 * @param {Outcome} outcome
 */
export function component(box, group, number, outcome) {
  const { simulator } = box;
  const name = `${group === 0 ? "Knob" : "Key"} ${number}`;
  const displays = [1, 2].map(() => h("span", { class: "ips-display" }));
  const [active, send] = ["active", "send"].map((title) =>
    h("span", { class: `ips-lamp ${title}`, title }),
  );
  const owner = h("span", { class: "ips-owner" });
  let isActive = false;
  let shown = "";
  let view = box.view.child();

  /** @param {(panel: Device) => Promise<void>} action */
  const handle = (action) =>
    outcome.run(() => {
      if (!simulator) throw new Error(`${name} is real, and can only be worked by hand`);
      if (!isActive)
        throw new Error(`${name} is passive and takes no input: no client has activated it`);
      return action(simulator);
    });
  const control =
    group === 0
      ? knob(name, (increments) =>
          handle((panel) => panel.write("TURN", increments, { params: [number] })),
        )
      : h("button", {
          class: "ips-key",
          "aria-label": name,
          onclick: () => handle((panel) => panel.call("PRESS", { params: [number] })),
        });
  const element = h(
    "div",
    { class: "ips-part", role: "group", "aria-label": `${name} with its displays` },
    h("span", { class: "ips-head" }, number, owner, active, send),
    displays,
    control,
  );

  /** @param {number} index */
  const onDisplay = (index) => (/** @type {Reading} */ reading) => {
    setText(displays[index], String(reading.value ?? ""));
    displays[index].classList.toggle("unsure", !isValid(reading));
  };

  /** Only an active component's displays can change, so the others are read once and cost the bus nothing. */
  function follow() {
    view.close();
    view = box.view.child();
    send.classList.remove("lit");
    const panel = simulator && view.device(simulator.name);
    displays.forEach((_, index) => {
      const params = [group, number, index + 1];
      if (isActive) panel?.watch("TEXT", { params, every: "150ms" }, onDisplay(index));
      else
        panel
          ?.read("TEXT", { params })
          .then(onDisplay(index), () => displays[index].classList.add("unsure"));
    });
    if (isActive) {
      panel?.watch("LAMPS", { params: [group, number], every: "80ms" }, (lamps) =>
        send.classList.toggle("lit", isValid(lamps) && bit(lamps.value, 1)),
      );
    }
  }

  return {
    element,
    /** @param {{present: boolean, active: boolean, owner: string, quality: string}} state */
    show(state) {
      if (shown === JSON.stringify(state)) return;
      shown = JSON.stringify(state);
      isActive = state.active;
      element.classList.toggle("absent", !state.present);
      element.classList.toggle("active", isActive);
      active.classList.toggle("lit", isActive);
      control.tabIndex = isActive && simulator ? 0 : -1;
      setText(owner, state.present ? state.owner : "absent");
      follow();
    },
  };
}
