/** @import { Device, View } from "../core/view.js" */
/** @import { DeviceReport, ErrorEntry } from "../core/types.js" */
import { card, h } from "../core/dom.js";
import { dateAndClock, duration, hex } from "../core/format.js";
import { Table } from "../widgets/table.js";

const COLUMNS = ["Severity", "Time", "What", "#Accelerator", "#Code"];
const GRAVEST_FIRST = ["fatal", "error", "warning", "info"];

/** @param {ErrorEntry} error */
const cells = (error) => [
  { tag: error.severity },
  dateAndClock(error.time),
  error.text,
  error.vacc ?? "",
  hex(error.code, 8),
];

/**
 * The current errors of all devices.
 * @param {View} view
 */
export function errorsView(view) {
  const table = new Table(["Device", ...COLUMNS], "No device has a current error.");
  const root = card("Current errors", table.element);
  view.poll(
    { op: "errors" },
    root,
    (/** @type {{errors: (ErrorEntry & {device: string})[]}} */ { errors }) => {
      errors.sort(
        (a, b) =>
          GRAVEST_FIRST.indexOf(a.severity) - GRAVEST_FIRST.indexOf(b.severity) ||
          Date.parse(b.time) - Date.parse(a.time),
      );
      table.set(
        errors.map((error) => [
          { text: error.device, href: `#/device/${error.device}/diagnosis` },
          ...cells(error),
        ]),
      );
    },
  );
  return [root];
}

/**
 * One device's errors, EQMs and owners.
 * @param {Device} device
 */
export function diagnosisTab(device) {
  const errors = new Table(COLUMNS, "None.");
  const ring = new Table(COLUMNS, "Empty.");
  const eqms = new Table([
    "EQM",
    "#Runs",
    "#Last",
    "#Mean",
    "#Longest",
    "#Failures",
    "#Overruns",
    "#Late",
    "#Missed",
    "#Merged",
  ]);
  const owners = new Table(
    ["Part", "Owner", "#Connection"],
    "No client owns a part of this device.",
  );
  const root = h(
    "div",
    { class: "stack" },
    card("Current errors", errors.element),
    card("EQMs", eqms.element),
    card("Error ring, newest first", ring.element),
    card("Owners", owners.element),
  );
  device.view.poll(
    { op: "report", device: device.name },
    root,
    (/** @type {DeviceReport} */ report) => {
      errors.set(report.errors.map(cells));
      ring.set(report.ring.reverse().map(cells));
      eqms.set(
        report.eqms.map((eqm) => [
          eqm.eqm,
          eqm.runs,
          ...[eqm.lastNanos, eqm.totalNanos / eqm.runs, eqm.maxNanos].map((nanos) =>
            eqm.runs > 0 ? duration(nanos) : "",
          ),
          ...[eqm.failures, eqm.overruns, eqm.late, eqm.missed].map((notable) => ({ notable })),
          eqm.merged,
        ]),
      );
      owners.set(
        report.holdings.map(({ resource, index, owner }) => [
          `${resource} ${index}`,
          owner.name,
          owner.number,
        ]),
      );
    },
  );
  return root;
}
