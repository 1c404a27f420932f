/** @import { Device } from "../core/view.js" */
/** @import { Source } from "../core/series.js" */
import { h, setText } from "../core/dom.js";
import { clock, dateAndClock, unitOf } from "../core/format.js";
import { Series } from "../core/series.js";
import { Outcome } from "./actions.js";
import { line, plot } from "./plot.js";

const REDRAW_MILLIS = 250;

/**
 * A live trend of one number.
 * @param {Device} device
 * @param {Source} source
 * @param {{height?: number, legend?: boolean, seconds?: () => number, paused?: () => boolean}} options
 */
export function trend(
  device,
  source,
  { height = 170, legend = true, seconds = () => 60, paused = () => false } = {},
) {
  const root = h("div", { class: "trend" });
  device.describe().then((properties) => {
    const form = properties.get(source.property)?.read;
    if (!form || device.view.closed) return;
    const { names } = form;
    const series = new Series(device, source, names);
    const outcome = new Outcome();
    const missed = h("span", { class: "hint" });
    const { element, chart } = plot(device.view, {
      height,
      legend: { show: legend },
      scales: { x: { time: true } },
      series: [
        {
          label: "time",
          value: (_, time) => (time ? dateAndClock(new Date(time * 1000).toISOString()) : "–"),
        },
        line(unitOf(form) || source.property),
      ],
      axes: [
        { space: 80, values: (_, times) => times.map((time) => clock(time * 1000)) },
        names
          ? {
              size: 80,
              incrs: [1],
              values: (_, numbers) => numbers.map((number) => names[number] ?? ""),
            }
          : {},
      ],
    });
    root.append(element, missed, outcome.element);
    let span = 0;
    device.view.every(REDRAW_MILLIS, () => {
      const changed = span !== seconds();
      if (document.hidden || (paused() && !changed)) return;
      span = seconds();
      const max = device.view.connection.now() / 1000;
      const min = max - span;
      if (changed) outcome.run(() => series.reachBack(min));
      chart.batch(() => {
        chart.setData(series.line(min, max));
        chart.setScale("x", { min, max });
      });
      setText(
        missed,
        series.missed > 0
          ? `${series.missed} values came too fast for this page and are not drawn`
          : "",
      );
    });
  });
  return root;
}
