/** The JSON of docs/http.md, as types. */

/**
 * @typedef {"good" | "warning" | "alarm" | "stale" | "invalid" | "disconnected"} Quality
 * @typedef {number | string | null | (number | string | null)[]} Value
 * @typedef {{min: number, max: number}} Range
 * @typedef {{params?: (number | string)[], vacc?: number}} Selector
 * @typedef {Selector & {every?: string, event?: number, interrupt?: boolean}} Watch
 * @typedef {{value: Value, quality: Quality, time?: string, text?: string, missed?: number,
 *   problem?: string}} Reading
 * @typedef {{device: string, model: string, link: string, address?: number, state: string,
 *   online: boolean, description?: string}} DeviceInfo
 * @typedef {Range & {name: string, names?: string[], repeat?: number, optional?: boolean}} Field
 * @typedef {{property: string, class: string, scope: string, type: string, minCount: number,
 *   maxCount: number, unit?: string, exponent?: number, range?: Range, names?: string[],
 *   bits?: string[], elements?: Field[], characters?: boolean, parameters?: Field[],
 *   consuming?: boolean, description?: string}} Form
 * @typedef {{name: string, read?: Form, write?: Form, call?: Form, any: Form}} Property
 * @typedef {{code: number, severity: string, vacc?: number, time: string, text: string}} ErrorEntry
 * @typedef {{eqm: string, runs: number, failures: number, overruns: number, merged: number,
 *   late: number, missed: number, lastNanos: number, maxNanos: number, totalNanos: number}} Eqm
 * @typedef {{errors: ErrorEntry[], ring: ErrorEntry[], eqms: Eqm[], holdings: {resource: string,
 *   index: number, owner: {number: number, name: string}}[]}} DeviceReport
 * @typedef {{link: string, url: string, state: string, problem?: string, queued: number,
 *   failures: number, lateEvents: number, missedEvents: number}} Link
 * @typedef {{number: number, name: string, user?: string, peer: string, subscriptions: number,
 *   inFlight: number, owns: string[]}} Client
 * @typedef {{started: string, links: Link[], clients: Client[]}} Report
 * @typedef {{time: string, kind: string, data: string, text: string}} TraceEntry
 * @typedef {{controller: string, version: string, connection: number, user?: string,
 *   leaseMillis: number, time: string}} Welcome
 */

export {};
