/** @import { View } from "../core/view.js" */
import uPlot from "uplot";
import { h } from "../core/dom.js";

/** Lines differ in their dashes too, for those who do not see the colours. */
const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3]];

/**
 * A colour of the style sheet, such as `line1`.
 * @param {string} name
 */
export const colour = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/**
 * The nth line of a plot.
 * @param {string} label
 * @param {number} index
 * @returns {uPlot.Series}
 */
export const line = (label, index = 0) => ({
  label,
  stroke: () => colour(`line${(index % DASHES.length) + 1}`),
  dash: DASHES[index % DASHES.length].map((length) => length * devicePixelRatio),
  width: 1.6,
  pxAlign: false,
  points: { show: false },
  value: (_, value) => (typeof value === "number" ? Number(value.toPrecision(7)) : "–"),
});

/**
 * A uPlot in the console's colours, as wide as its element, until the view closes.
 * @param {View} view
 * @param {Partial<uPlot.Options> & {height: number, series: uPlot.Series[]}} options
 */
export function plot(view, options) {
  const element = h("div", { class: "plot" });
  const rule = { stroke: () => colour("rule"), width: 1 };
  const font = `11px ${colour("font")}`;
  /** @type {uPlot.Axis} */
  const axis = {
    stroke: () => colour("muted"),
    grid: rule,
    ticks: { ...rule, size: 4 },
    font,
    labelFont: font,
  };
  const chart = new uPlot(
    {
      width: 300,
      scales: { x: { time: false } },
      cursor: { y: false },
      ...options,
      axes: [
        { ...axis, size: 26, ...options.axes?.[0] },
        { ...axis, size: 54, ...options.axes?.[1] },
      ],
    },
    [[], ...options.series.slice(1).map(() => [])],
    element,
  );
  // In the next frame, as a change of size within the observer would call it again.
  const observer = new ResizeObserver(() =>
    requestAnimationFrame(() => {
      const width = element.clientWidth;
      if (width > 0 && width !== chart.width && !view.closed)
        chart.setSize({ width, height: options.height });
    }),
  );
  observer.observe(element);
  view.onClose(() => {
    observer.disconnect();
    chart.destroy();
  });
  return { element, chart };
}
