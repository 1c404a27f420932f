/** @import { Device } from "./view.js" */
/** @import { Selector } from "./types.js" */
import { elements, isValid } from "./format.js";

/**
 * @typedef {Selector & {property: string, element?: number}} Source
 * @typedef {[seconds: number, value: number | null]} Point A value holds until the next point; null begins a gap.
 * @typedef {(device: Device, source: Source, from: number, to: number) => Promise<Point[]>} PastLoader
 */

const MAX_POINTS = 100_000;

/** @type {PastLoader | undefined} */
let pastLoader;

/**
 * Lets trends reach back beyond the time at which they were opened.
 * @param {PastLoader} loader gives the points of a time, oldest first
 */
export function usePast(loader) {
  pastLoader = loader;
}

/** The points of one trend. Where a value was not valid, or not known, there is a gap. */
export class Series {
  /** @type {Point[]} */
  #points = [];
  /** The time from which points were collected or asked for. */
  #since;
  missed = 0;

  /**
   * @param {Device} device
   * @param {Source} source
   * @param {string[]} names those of an enum, which is drawn by number
   */
  constructor(device, source, names = []) {
    this.device = device;
    this.source = source;
    const { connection } = device.view;
    this.#since = connection.now() / 1000;
    const { property, element = 0, params, vacc } = source;
    device.watch(property, { params, vacc }, (reading) => {
      const given = isValid(reading) ? (elements(reading.value)[element] ?? null) : null;
      const value = typeof given === "string" ? names.indexOf(given) : given;
      const [lastTime, lastValue] = this.#points.at(-1) ?? [this.#since, null];
      // The edge of a gap is not the time of the value, which may be much older.
      const edge = reading.quality === "disconnected" ? connection.lastHeard : connection.now();
      const millis = value === null || lastValue === null ? edge : Date.parse(reading.time ?? "");
      this.#points.push([Math.max(lastTime, millis / 1000), value]);
      this.missed += reading.missed ?? 0;
      if (this.#points.length > MAX_POINTS) this.#points.splice(0, MAX_POINTS / 10);
    });
  }

  /**
   * Loads what lies between a time and the oldest point, if there is a source of past points.
   * @param {number} from
   */
  async reachBack(from) {
    const to = this.#since;
    if (!pastLoader || from >= to) return;
    this.#since = from;
    try {
      const past = await pastLoader(this.device, this.source, from, to);
      this.#points = [...this.#points, ...past.filter(([time]) => time < to)]
        .sort((a, b) => a[0] - b[0])
        .slice(-MAX_POINTS);
    } catch (failure) {
      this.#since = to;
      throw failure;
    }
  }

  /**
   * The line of a time, with a corner at each step.
   * @param {number} from
   * @param {number} to
   * @returns {[number[], (number | null)[]]}
   */
  line(from, to) {
    /** @type {[number[], (number | null)[]]} */
    const [times, values] = [[], []];
    const first = Math.max(
      0,
      this.#points.findLastIndex(([time]) => time <= from),
    );
    for (let index = first; index < this.#points.length; index++) {
      const [time, value] = this.#points[index];
      times.push(Math.max(from, time), this.#points[index + 1]?.[0] ?? Math.max(time, to));
      values.push(value, value);
    }
    return [times, values];
  }
}
