/** @import { Plant } from "./plant.js" */
/** @import { Message } from "./connection.js" */
/** @import { DeviceInfo, Reading, Selector, Value, Watch } from "./types.js" */

const UPDATE_CREDIT = 4;

/** The lifetime of a part of the page. What is begun through it ends when it closes. */
export class View {
  /** @type {Set<() => void>} */
  #endings = new Set();
  closed = false;

  /** @param {Plant} plant */
  constructor(plant) {
    this.plant = plant;
    this.connection = plant.connection;
  }

  /**
   * Runs something when the view closes. The returned function takes that back.
   * @param {() => void} ending
   */
  onClose(ending) {
    if (this.closed) ending();
    else this.#endings.add(ending);
    return () => void this.#endings.delete(ending);
  }

  close() {
    this.closed = true;
    this.#endings.forEach((ending) => ending());
    this.#endings.clear();
  }

  /** A view that ends with this one, or sooner. */
  child() {
    const child = new View(this.plant);
    child.onClose(this.onClose(() => child.close()));
    return child;
  }

  /** @param {string} name */
  device(name) {
    return new Device(this, name);
  }

  /** @param {(info: DeviceInfo) => boolean} wanted */
  devices(wanted) {
    return [...this.plant.devices.values()].filter(wanted).map((info) => this.device(info.device));
  }

  /**
   * Calls a listener now, and at each event.
   * @param {EventTarget} source
   * @param {string} type
   * @param {() => void} listener
   */
  follow(source, type, listener) {
    source.addEventListener(type, listener);
    this.onClose(() => source.removeEventListener(type, listener));
    listener();
  }

  /**
   * @param {number} millis
   * @param {() => void} task
   */
  every(millis, task) {
    const timer = setInterval(task, millis);
    this.onClose(() => clearInterval(timer));
  }

  /**
   * Asks now and once a second, while the page is visible. While that fails, `shownIn` is marked.
   * @param {object} request
   * @param {HTMLElement} shownIn
   * @param {(answer: Message) => void} show
   */
  poll(request, shownIn, show) {
    let asking = false;
    const ask = () => {
      if (asking) return;
      asking = true;
      this.connection
        .ask(request)
        .then(
          (answer) => {
            delete shownIn.dataset.outdated;
            show(answer);
          },
          (refusal) =>
            (shownIn.dataset.outdated =
              this.connection.state === "up"
                ? `${refusal.name}: ${refusal.message}`
                : "No connection: this may be out of date"),
        )
        .finally(() => (asking = false));
    };
    this.every(1000, () => document.hidden || ask());
    ask();
  }
}

/** One device, as a view uses it. Requests are rejected with a Refusal. */
export class Device {
  /**
   * @param {View} view
   * @param {string} name
   */
  constructor(view, name) {
    this.view = view;
    this.name = name;
  }

  /** Its line of the device list. */
  get info() {
    return this.view.plant.devices.get(this.name);
  }

  /**
   * Its simulator's front panel, if it is simulated.
   * @returns {Device | undefined}
   */
  get simulator() {
    const name = `${this.name}_SIM`;
    return this.view.plant.devices.has(name) ? this.view.device(name) : undefined;
  }

  describe() {
    return this.view.plant.describe(this.name);
  }

  /**
   * @param {string} property
   * @param {Selector} selector
   * @returns {Promise<Reading>}
   */
  read(property, selector = {}) {
    return this.view.connection.ask({ ...selector, op: "read", device: this.name, property });
  }

  /**
   * @param {string} property
   * @param {Value} value
   * @param {Selector} selector
   * @returns {Promise<void>}
   */
  write(property, value, selector = {}) {
    return this.view.connection.ask({
      ...selector,
      op: "write",
      device: this.name,
      property,
      value,
    });
  }

  /**
   * @param {string} property
   * @param {Selector} selector
   * @returns {Promise<void>}
   */
  call(property, selector = {}) {
    return this.view.connection.ask({ ...selector, op: "call", device: this.name, property });
  }

  /**
   * Subscribes until the view closes. A lost connection comes as the last value with the quality
   * `disconnected`, and a refusal as `invalid` with a problem.
   * @param {string} property
   * @param {Watch} options
   * @param {(reading: Reading) => void} listener
   */
  watch(property, options, listener) {
    if (this.view.closed) return;
    /** @type {Reading} */
    let last = { value: null, quality: "invalid" };
    let consuming = false;
    this.view.onClose(
      this.view.connection.stream(
        { ...options, op: "subscribe", device: this.name, property, credit: UPDATE_CREDIT },
        (message) => {
          if (message.opened) {
            consuming = message.consuming === true;
          } else if (message.error) {
            listener({
              ...last,
              quality: "invalid",
              problem: `${message.error}: ${message.message}`,
            });
          } else {
            // Increments must not be counted again when the connection goes.
            last = consuming ? { ...message, value: [] } : message;
            listener(message);
          }
        },
        () => listener({ ...last, quality: "disconnected", missed: 0, problem: undefined }),
      ),
    );
  }
}
