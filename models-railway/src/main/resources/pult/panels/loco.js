import { throttle } from "./railway/parts.js";

export const overview = "none";

/**
 * @param {HTMLElement} root
 * @param {import("pult").Device} loco
 */
export const mount = (root, loco) => root.append(throttle(loco));
