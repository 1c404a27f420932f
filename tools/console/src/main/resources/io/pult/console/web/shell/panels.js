/** @import { Connection } from "../core/connection.js" */
/** @import { Device } from "../core/view.js" */
import { h } from "../core/dom.js";

/**
 * @typedef {(root: HTMLElement, device: Device) => unknown} Mount
 * @typedef {{mount: Mount, always?: Mount, overview?: "wide" | "none"}} Panel
 */

/**
 * The panel of each model in use that has one. A panel that does not load says so in its place.
 * @param {Connection} connection
 * @returns {Promise<Map<string, Panel>>}
 */
export async function loadPanels(connection) {
  const headers = connection.token ? { authorization: `Bearer ${connection.token}` } : undefined;
  const response = await fetch("api/panels", { headers });
  /** @type {{panels: Record<string, string>, message?: string}} */
  const { panels, message } = await response.json();
  if (!response.ok) throw new Error(message);
  /**
   * @param {[string, string]} entry
   * @returns {Promise<[string, Panel]>}
   */
  const load = async ([model, path]) => [
    model,
    await import(new URL(path, location.href).href).catch((failure) => {
      const mount = () =>
        Promise.reject(new Error(`${path} did not load (${failure.message}); reload the page`));
      // It may have had something for every view, such as a stop.
      return { mount, always: mount };
    }),
  ];
  return new Map(await Promise.all(Object.entries(panels).map(load)));
}

/**
 * Runs a panel's code, whose failure harms nothing else.
 * @param {Mount} mount
 * @param {Device} device
 */
export function mounted(mount, device) {
  const root = h("div", { class: "panel", "data-device": device.name });
  (async () => mount(root, device))().catch((failure) =>
    root.append(
      h("p", { class: "problem" }, `The panel of ${device.name} has failed: ${failure.message}`),
    ),
  );
  return root;
}
