// A run's optima: their table, the best value, and their paths.
import { button, html, paragraph, table } from "./dom.js";
import { extent, rounded } from "./numbers.js";
import { idColour } from "./plot.js";
import { axisOver } from "./scale.js";
import { paintRows, rowKeys } from "./unasked.js";
import { cutAtSeam, exactText, shortText, variableAxis } from "./variable.js";

/** @import { Chart, Key } from "./chart.js" */
/** @import { Plot } from "./plot.js" */
/** @import { Optimum, Run } from "./run.js" */
/** @import { Axis } from "./scale.js" */
/** @import { Span, View } from "./view.js" */

const FAILURE = { stroke: "var(--series1)", "stroke-width": 1.5, class: "failures" };

/** @param {Run} run @param {View} view */
export function optimaTable(run, view) {
  const optima = run.best?.id === null ? [run.best, ...run.optima] : run.optima;
  if (optima.length === 0) return [paragraph("None.")];

  /** @param {number} id */
  function picker(id) {
    const element = button(`#${id}`, () => choose(id), { class: "optimum", "aria-pressed": String(view.chosen === id) });
    element.prepend(html("span", { class: "swatch", style: `background:${idColour(id)}` }));
    return element;
  }

  /** @param {number} id */
  function choose(id) {
    view.chosen = view.chosen === id ? null : id;
    view.show();
  }

  const exactly = (/** @type {string} */ text, /** @type {string | number | null} */ value) =>
    html("span", { title: String(value) }, text);
  const predicts = optima.some(({ uncertainty }) => uncertainty !== null);
  const row = (/** @type {Node | string} */ name, /** @type {Optimum} */ { value, uncertainty, point }) => [
    name,
    exactly(rounded(value), value),
    ...(predicts ? [uncertainty === null ? "measured" : `± ${rounded(uncertainty, 2)}`] : []),
    ...point.map((x, i) => exactly(shortText(run.variables[i], x), exactText(run.variables[i], x))),
  ];
  const listing = table([
    ["id", "value", ...(predicts ? ["standard deviation"] : []), ...run.variables.map((variable) => variable.name)],
    ...optima.map((optimum) => row(optimum.id === null ? "best point" : picker(optimum.id), optimum)),
    ...(run.bestMeasured ? [row("best measured", run.bestMeasured)] : []),
  ]);
  const help = run.optima.length > 0 ? "Best first. Choose an id to follow it in the figures." : "No optimum has settled yet.";
  return [paragraph(help), listing];
}

/** The steps that shape a line within the span, carried on to `end`.
 * @param {number[][]} steps @param {number} end @param {Span} span */
function within(steps, end, { low, high }) {
  const inside = steps.filter(([at], i) => at <= high && (steps[i + 1]?.[0] ?? end) >= low);
  const last = inside.at(-1);
  return last ? [...inside, [Math.min(end, high), ...last.slice(1)]] : [];
}

/** @param {Run} run @param {View} view @returns {Omit<Chart, "x">} */
export function bestChart(run, view) {
  const { span } = view;
  const steps = within(view.placed(run.bestValues), view.whole.high, span);
  const observed = run.observed.rows
    .map((row) => ({ ...row, at: view.place(row.at, row.time) }))
    .filter(({ at }) => at >= span.low && at <= span.high);
  // The first values after a change can be far off. Those held for 2% of the time in all may leave the axis.
  const worstFirst = steps
    .map(([at, value], i) => ({ value, held: (steps[i + 1]?.[0] ?? at) - Math.max(at, span.low) }))
    .sort((a, b) => (run.maximizes ? a.value - b.value : b.value - a.value));
  let spare = 0.02 * (span.high - span.low);
  const firstShown = worstFirst.findIndex(({ held }) => {
    spare -= held;
    return spare < 0;
  });
  const y = axisOver(
    "value",
    [...worstFirst.slice(Math.max(0, firstShown)), ...observed].map(({ value }) => value),
  );
  /** @type {Key[]} */
  const failed = run.failures.length > 0 ? [{ text: "failed evaluation", shape: "bar", style: { stroke: FAILURE.stroke } }] : [];
  return {
    title: "Best value since the latest change",
    y,
    height: 190,
    legend: [...failed, ...rowKeys("observed", run.observed.rows)],
    paint(plot) {
      if (steps.length + observed.length === 0) plot.say("No feasible value was known in this span.");
      paintRows(plot, "observed", observed);
      plot.steps(steps, { stroke: "var(--ink)", "stroke-width": 1.4 });
      plot.marks(steps.slice(-1), "dot", { fill: "var(--ink)" });
      plot.rules(
        run.failures.map(([at]) => view.place(at)),
        FAILURE,
        true,
      );
      plot.hintAlongSteps(steps, (at, value) => `${rounded(value)}\n${view.describe(at)}`);
    },
  };
}

/** Each optimum's value, or one of its coordinates.
 * @param {Run} run @param {View} view @param {number | null} index @returns {Omit<Chart, "x">} */
export function lifeChart(run, view, index) {
  const { span, whole, chosen } = view;
  const variable = index === null ? null : run.variables[index];
  const lines = [...run.lives.ended, ...Object.values(run.lives.living)]
    .map(({ id, ended, steps }) => {
      const own = view.placed(steps.map((step) => [step[0], step[index === null ? 1 : 2 + index]]));
      const end = ended === null ? Infinity : view.place(ended);
      return { id, start: own[0][0], end, points: within(own, Math.min(end, whole.high), span) };
    })
    .filter(({ points }) => points.length > 0);
  const isFaded = (/** @type {number} */ id) => chosen !== null && chosen !== id;
  const shown = lines.filter(({ id }) => !isFaded(id));
  const ys = (shown.length > 0 ? shown : lines).flatMap(({ points }) => points.map((point) => point[1]));
  const earlierBounds = run.boundChanges.filter((change) => change.variable === index).flatMap((change) => change.before);
  const isFollowed = chosen !== null && shown.length > 0;
  /** @type {Axis} */
  const y = variable
    ? variableAxis(variable, extent(isFollowed ? ys : [variable.low, variable.high, ...earlierBounds]), 10)
    : axisOver("value", ys);
  const show = (/** @type {number} */ value) => (variable ? shortText(variable, value) : rounded(value));

  /** @param {Plot} plot */
  function paint(plot) {
    for (const { id, start, end, points } of lines) {
      const [colour, opacity] = [idColour(id), isFaded(id) ? 0.12 : undefined];
      for (const piece of cutAtSeam(variable, points)) plot.steps(piece, { stroke: colour, opacity, "data-id": id });
      if (start >= span.low) plot.marks(points.slice(0, 1), "triangle", { fill: colour, opacity });
      if (end <= span.high) plot.marks(points.slice(-1), "cross", { stroke: colour, "stroke-width": 1.6, opacity });
    }
    plot.nameEnds(
      shown
        .filter(({ end }) => end > span.high)
        .map(({ id, points }) => ({ y: points[points.length - 1][1], text: `#${id}`, colour: idColour(id) })),
    );
    for (const { id, points } of shown)
      plot.hintAlongSteps(points, (at, value) => `#${id}: ${show(value)}\n${view.describe(at)}`);
    if (shown.length === 0) plot.say(`${chosen === null ? "No optimum was" : `#${chosen} was not`} listed in this span.`);
  }

  return {
    title: `${variable ? variable.name : "Value"} of each optimum`,
    y,
    height: variable ? 190 : 250,
    legend: [
      { text: "appeared", shape: "triangle", style: { fill: "var(--soft)" } },
      { text: "vanished", shape: "cross", style: { stroke: "var(--soft)", "stroke-width": 1.6 } },
    ],
    paint,
  };
}
