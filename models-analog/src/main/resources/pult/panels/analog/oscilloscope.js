/** @import { Device } from "pult" */
/** @import uPlot from "uplot" */
import { colour, elements, h, isValid, line, mark, plot, row, select, setText, upTo } from "pult";

const CHANNELS = upTo(8);
const HEIGHT = 250;
/** The room that uPlot's axes take beside and below the picture. */
const [LEFT, BELOW] = [54, 26];
/** @type {uPlot.Scale} */
const MACHINE_UNITS = { time: false, auto: false, range: [-1, 1] };

/**
 * The samples of the last run, over time or one channel against another.
 * @param {Device} machine
 */
export function oscilloscope(machine) {
  /** @type {number[][]} */
  const traces = CHANNELS.map(() => []);
  let interval = 1;
  const names = CHANNELS.map((channel) => `channel ${channel}`);
  const [x, y] = ["X", "Y"].map((axis) => select(`${axis} channel`, names, draw));
  y.selectedIndex = 1;
  const axes = h("span", { class: "row" }, x, "across,", y, "up");
  const note = h("span", { class: "hint end", role: "status" });
  const modes = ["Time", "XY"].map((name) => h("button", { onclick: () => choose(name) }, name));

  const time = plot(machine.view, {
    height: HEIGHT,
    scales: { x: { time: false }, y: MACHINE_UNITS },
    series: [
      { label: "t", value: (_, t) => (t === null ? "–" : Number(t.toPrecision(6))) },
      ...names.map(line),
    ],
  });
  // uPlot's own lines need a rising x, so the figure is drawn over an empty plot.
  const figure = plot(machine.view, {
    height: HEIGHT,
    padding: [8, 8, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: MACHINE_UNITS, y: MACHINE_UNITS },
    axes: [
      { space: 40, size: BELOW },
      { space: 40, size: LEFT },
    ],
    series: [{}, {}],
    hooks: {
      draw: [(chart) => drawFigure(chart, traces[x.selectedIndex], traces[y.selectedIndex])],
    },
  });
  figure.element.style.width = `${HEIGHT - BELOW + LEFT}px`;
  const screen = h("div", { class: "analog-screen" }, time.element, figure.element);

  /** @param {string} name */
  function choose(name) {
    modes.forEach((mode) => (mode.ariaPressed = String(mode.textContent === name)));
    time.element.hidden = name === "XY";
    figure.element.hidden = axes.hidden = name !== "XY";
  }

  function draw() {
    const count = Math.max(...traces.map((trace) => trace.length));
    const times = upTo(count).map((sample) => sample * interval);
    time.chart.setData([
      times,
      ...traces.map((trace) => times.map((_, sample) => trace[sample] ?? null)),
    ]);
    const legend = time.element.querySelectorAll(".u-series");
    traces.forEach((trace, channel) =>
      legend[channel + 1].toggleAttribute("hidden", trace.length === 0),
    );
    figure.chart.setData([
      [-1, 1],
      [null, null],
    ]);
    const idle =
      machine.info?.state === "busy" ? "Computing …" : "No samples: set the switch to run";
    setText(note, count > 0 ? `${count} samples of the last run` : idle);
  }

  CHANNELS.forEach((channel) =>
    machine.watch("TRACE", { params: [channel] }, (reading) => {
      traces[channel] = elements(reading.value).map(Number);
      mark(screen, reading);
      draw();
    }),
  );
  machine.watch("TRACESTEP", {}, (reading) => {
    if (isValid(reading)) interval = Number(reading.value);
    draw();
  });
  choose("Time");
  return h(
    "div",
    { class: "stack" },
    row(
      h("span", { class: "choice", role: "group", "aria-label": "Oscilloscope" }, modes),
      axes,
      note,
    ),
    screen,
  );
}

/**
 * @param {uPlot} chart
 * @param {number[]} across
 * @param {number[]} up
 */
function drawFigure(chart, across, up) {
  const { ctx } = chart;
  ctx.save();
  ctx.beginPath();
  across
    .slice(0, up.length)
    .forEach((value, sample) =>
      ctx.lineTo(chart.valToPos(value, "x", true), chart.valToPos(up[sample], "y", true)),
    );
  ctx.strokeStyle = colour("line1");
  ctx.lineWidth = 1.4 * devicePixelRatio;
  ctx.stroke();
  ctx.restore();
}
