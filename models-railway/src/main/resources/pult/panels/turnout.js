import { turnout } from "./railway/parts.js";

export const overview = "none";

/**
 * @param {HTMLElement} root
 * @param {import("pult").Device} device
 */
export const mount = (root, device) => root.append(turnout(device));
