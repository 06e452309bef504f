// The figures of what came with each reading. Traces.cs writes their data.
import { counted, extent, rounded } from "./numbers.js";
import { axisOver } from "./scale.js";
import { cutAtSeam, shortText, variableAxis } from "./variable.js";

/** @import { Chart, Key } from "./chart.js" */
/** @import { Run } from "./run.js" */
/** @import { Variable } from "./variable.js" */
/** @import { View } from "./view.js" */
/** @typedef {number[][]} Trace Each is [evaluation, value, marks], and an observed one may have its time behind them. */
/**
 * @typedef {object} Traces
 * @property {Trace} values
 * @property {Trace[]} settings
 * @property {Trace[]} constraints
 * @property {Trace[]} conditions
 * @property {{name: string, points: Trace}[]} named
 * @property {boolean} hasMoreNamed
 * @property {boolean} isThinned
 */
/**
 * @typedef {object} Quantity
 * @property {string} title
 * @property {string} name
 * @property {Trace} points
 * @property {Variable} [variable] If it is one, or a condition.
 * @property {boolean} [isLimit] A constraint, which is broken above 0.
 * @property {boolean} [isGiven] A condition, which no probe alters.
 * @property {string} [subtitle]
 */
/** @typedef {{x: number, value: number, marks: number}} Dot */

export const PROBE = 1;
const OBSERVED = 2;
const OVER_LIMIT = 4;

/** A reading is wild if it lies so many times the spread of the others beyond them. */
const WILD_SPREADS = 10;
const FEWEST_TO_JUDGE = 20;

/** The extent of the values without the wild ones, which would flatten all others. @param {number[]} values */
function soundExtent(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const outer = Math.ceil(values.length / 100);
  const [low, high] = [sorted[outer], sorted[values.length - 1 - outer]];
  const reach = values.length >= FEWEST_TO_JUDGE && high > low ? WILD_SPREADS * (high - low) : Infinity;
  return extent(values.filter((value) => !(value < low - reach || value > high + reach)));
}

/** @param {Quantity} quantity @param {number[]} values @param {boolean} isLive */
function traceAxis({ name, variable, isLimit }, values, isLive) {
  const { low, high } = soundExtent(values);
  if (variable && values.length === 0) return variableAxis(variable, variable, 10);
  if (variable) return { ...variableAxis(variable, { low, high }, 10), log: variable.kind === "log" && low > 0 };
  if (isLimit) return { title: name, low: Math.min(low, 0), high: Math.max(high, 0), margin: 14 };
  return isLive ? { title: name, low, high, margin: 10 } : axisOver(name, [low, high]);
}

/** How each kind of reading is drawn. @param {Quantity} quantity
 * @returns {(Required<Key> & {name: string, has: (dot: Dot) => boolean})[]} */
function dotKinds({ isLimit, isGiven }) {
  const isProbe = (/** @type {Dot} */ dot) => !isGiven && (dot.marks & PROBE) > 0;
  const isObserved = (/** @type {Dot} */ dot) => (dot.marks & OBSERVED) > 0;
  const isPlain = (/** @type {Dot} */ dot) => !isProbe(dot) && !isObserved(dot);
  const isOver = (/** @type {Dot} */ dot) => (isLimit ? dot.value > 0 : (dot.marks & OVER_LIMIT) > 0);
  return [
    { text: "reading", name: "plain", shape: "dot", style: { fill: "var(--series0)" }, has: isPlain },
    { text: "probe", name: "probes", shape: "loop", style: { stroke: "var(--probe)", "stroke-width": 1.3 }, has: isProbe },
    { text: "observed", name: "observed", shape: "diamond", style: { fill: "var(--series2)" }, has: isObserved },
    { text: "over a limit", name: "breaches", shape: "cross", style: { stroke: "var(--alarm)", "stroke-width": 2 }, has: isOver },
  ];
}

/** @param {Run} run @param {View} view @param {Quantity} quantity @returns {Omit<Chart, "x">} */
export function traceChart(run, view, quantity) {
  const { title, points, variable, isLimit, isGiven } = quantity;
  const { low, high } = view.span;
  const dots = points
    .map(([at, value, marks, time]) => ({ x: view.place(at, time), value, marks }))
    .filter(({ x }) => x >= low && x <= high);
  const values = dots.map((dot) => dot.value);
  const y = traceAxis(quantity, values, run.isLive);
  const spot = (/** @type {Dot} */ dot) => [dot.x, Math.max(y.low, Math.min(y.high, dot.value))];
  const wild = dots.filter((dot) => spot(dot)[1] !== dot.value);
  const wildNote = wild.length > 0 ? `${counted(wild.length, "reading lies", "readings lie")} far off the axis, in a ring.` : "";
  const kinds = dotKinds(quantity).filter((kind) => dots.some(kind.has));
  return {
    title,
    subtitle: `${quantity.subtitle ?? ""} ${wildNote}`.trim(),
    y,
    height: 150,
    legend: kinds,
    paint(plot) {
      if (isLimit) plot.shadeAbove(0, "var(--alarm)");
      if (dots.length === 0) plot.say("Nothing was read in this span.");
      if (run.isLive || isGiven) {
        const path = dots.filter((dot) => (dot.marks & OBSERVED) === 0).map(spot);
        const style = { stroke: "var(--series0)", "stroke-width": 1, opacity: 0.45 };
        for (const piece of cutAtSeam(variable ?? null, path)) plot.line(piece, style);
      }
      for (const { name, shape, style, has } of kinds) plot.marks(dots.filter(has).map(spot), shape, { ...style, class: name });
      plot.marks(wild.map(spot), "ring", { stroke: "var(--ink)" });
      const sorted = dots.toSorted((a, b) => a.x - b.x);
      plot.hintAlong(sorted.map(spot), (i) => {
        const dot = sorted[i];
        const remarks = kinds.filter((kind) => kind.name !== "plain" && kind.has(dot)).map((kind) => kind.text);
        const value = variable ? shortText(variable, dot.value) : rounded(dot.value);
        return `${[value, ...remarks].join(", ")}\n${view.describe(dot.x)}`;
      });
    },
  };
}
