// Rows that a run did not ask for: imported or observed.
import { extent, grouped, rounded } from "./numbers.js";
import { axisOver } from "./scale.js";
import { clockAxis, timeText } from "./time.js";

/** @import { Chart, Key } from "./chart.js" */
/** @import { Plot } from "./plot.js" */
/**
 * @typedef {object} Row
 * @property {number} number Among the rows of its kind, from 1.
 * @property {number} at The evaluations before it.
 * @property {number} value
 * @property {number | null} time
 * @property {boolean} isUsable Feasible, and within the bounds.
 */
/** Failed rows are only counted.
 * @typedef {{count: number, failures: number, isThinned: boolean, rows: Row[], best: Row | null}} Rows */

const USABLE = { fill: "var(--series2)", class: "usable" };
const UNUSABLE = { stroke: "var(--soft)", class: "unusable" };

/** The best row is drawn even if the selection has passed it over. @param {Rows} given @returns {Rows} */
export function withBest(given) {
  const { rows, best } = given;
  return best === null || rows.some((row) => row.number === best.number) ? given : { ...given, rows: [...rows, best] };
}

/** @param {string} name @param {Row[]} rows @returns {Key[]} */
export function rowKeys(name, rows) {
  const kinds = [
    { text: name, style: { fill: USABLE.fill }, isUsable: true },
    { text: `${name}, infeasible or out of bounds`, style: { stroke: UNUSABLE.stroke }, isUsable: false },
  ];
  return kinds
    .filter((kind) => rows.some((row) => row.isUsable === kind.isUsable))
    .map(({ text, style }) => ({ text, style, shape: "diamond" }));
}

/** @param {Plot} plot @param {string} name @param {Row[]} rows Their `at` is their place on the axis. */
export function paintRows(plot, name, rows) {
  for (const isUsable of [false, true]) {
    const points = rows.filter((row) => row.isUsable === isUsable).map(({ at, value }) => [at, value]);
    plot.marks(points, "diamond", isUsable ? USABLE : UNUSABLE);
  }
  for (const { number, at, value, time } of rows) {
    plot.hint(
      [at, value],
      () => `${rounded(value)}\n${name} row ${grouped(number)}${time === null ? "" : `\n${timeText(time)}`}`,
    );
  }
}

/** Imported rows lie before the run, so they have a figure of their own. @param {Row[]} imported @returns {Chart} */
export function importedChart(imported) {
  const isTimed = imported.every((row) => row.time !== null);
  const rows = imported.map((row) => ({ ...row, at: isTimed ? Number(row.time) : row.number }));
  const span = extent(rows.map((row) => row.at));
  return {
    title: "Value of each imported row",
    x: isTimed ? clockAxis(span) : { title: "row", ...span, counts: true, margin: 6 },
    y: axisOver(
      "value",
      rows.map((row) => row.value),
    ),
    height: 190,
    legend: rowKeys("imported", rows),
    paint: (plot) => paintRows(plot, "imported", rows),
  };
}
