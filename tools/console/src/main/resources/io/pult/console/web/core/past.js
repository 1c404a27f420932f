/** @import { PastLoader, Point } from "./series.js" */
/** @import { Message } from "./connection.js" */
import { Refusal } from "./connection.js";
import { elements, isValid } from "./format.js";

/** Of 2,000 entries each. What lies beyond them is drawn as a gap. */
const MAX_PAGES = 500;

/** The controller keeps no history, or none of this property: the trend then begins now. */
const NOT_ARCHIVED = ["WRONG_STATE", "NO_PROPERTY"];

/**
 * A connection may wait for only a few pages, so the trends take turns.
 * @type {Promise<unknown>}
 */
let turn = Promise.resolve();

/**
 * The points of the controller's archive.
 * @type {PastLoader}
 */
export async function archived(device, { property, params, vacc, element = 0 }, from, to) {
  const names = (await device.describe()).get(property)?.read?.names ?? [];
  const until = new Date(to * 1000).toISOString();
  const request = { op: "history", device: device.name, property, params, vacc, until };
  /** @type {Point[]} */
  const points = [];
  let since = new Date(from * 1000).toISOString();
  for (let pages = 0; since && pages < MAX_PAGES && !device.view.closed; pages++) {
    const asked = turn.then(() =>
      device.view.connection.ask({ ...request, since, continued: pages > 0 }),
    );
    turn = asked.catch(() => {});
    /** @type {Message} */
    let page;
    try {
      page = await asked;
    } catch (failure) {
      if (pages === 0 && failure instanceof Refusal && NOT_ARCHIVED.includes(failure.name))
        return [];
      throw failure;
    }
    for (const entry of page.entries) {
      const given = !entry.gap && isValid(entry) ? (elements(entry.value)[element] ?? null) : null;
      const value = typeof given === "string" ? names.indexOf(given) : given;
      points.push([Date.parse(entry.time) / 1000, value]);
    }
    since = page.next;
  }
  if (since) points.push([Date.parse(since) / 1000, null]);
  return points;
}
