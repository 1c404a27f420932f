/** @import { Connection } from "./connection.js" */
/** @import { DeviceInfo, Form, Property } from "./types.js" */

/**
 * The controller's devices. It fires `states` when some have changed their state, and `rebuilt`
 * when the devices or their declarations are new, as after a restart with another configuration.
 */
export class Plant extends EventTarget {
  /** @type {Map<string, DeviceInfo>} */
  devices = new Map();
  /** @type {Map<string, Promise<Form[]>>} */
  #forms = new Map();
  #shape = "";

  /** @param {Connection} connection */
  constructor(connection) {
    super();
    this.connection = connection;
    let whole = true;
    connection.stream(
      { op: "devices" },
      (/** @type {{devices?: DeviceInfo[]}} */ { devices = [] }) => {
        if (whole) this.devices.clear();
        devices.forEach((info) => this.devices.set(info.device, info));
        if (whole) this.#compare();
        whole = false;
        this.dispatchEvent(new Event("states"));
      },
      () => (whole = true),
    );
  }

  /**
   * A device's properties by name, each with its forms.
   * @param {string} device
   */
  async describe(device) {
    const forms = this.#forms.get(device) ?? this.#ask(device);
    this.#forms.set(device, forms);
    /** @type {Map<string, Property>} */
    const properties = new Map();
    for (const form of await forms) {
      const property = properties.get(form.property) ?? { name: form.property, any: form };
      property[form.class === "N" ? "call" : form.class[0] === "R" ? "read" : "write"] = form;
      properties.set(form.property, property);
    }
    return properties;
  }

  /**
   * Waits out a lost connection.
   * @param {string} device
   * @returns {Promise<Form[]>}
   */
  async #ask(device) {
    for (;;) {
      try {
        return (await this.connection.ask({ op: "describe", device })).properties;
      } catch {
        if (this.connection.state === "up") return [];
        await new Promise((resolve) =>
          this.connection.addEventListener("change", resolve, { once: true }),
        );
      }
    }
  }

  async #compare() {
    const before = this.#shape;
    const known = this.#forms;
    this.#forms = new Map();
    this.#shape = JSON.stringify([
      this.connection.welcome?.user,
      [...this.devices.values()].map((info) => [info.device, info.model, info.link]),
    ]);
    const same =
      before === this.#shape &&
      (
        await Promise.all(
          [...known].map(async ([device, old]) => {
            const fresh = this.#ask(device);
            this.#forms.set(device, fresh);
            return JSON.stringify(await old) === JSON.stringify(await fresh);
          }),
        )
      ).every(Boolean);
    if (!same) this.dispatchEvent(new Event("rebuilt"));
  }
}
