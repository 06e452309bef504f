// What a run's model expects now. ModelPicture.cs writes its data.
import { controls, paragraph, section, table } from "./dom.js";
import { counted, rounded } from "./numbers.js";
import { idColour } from "./plot.js";
import { axisOver } from "./scale.js";
import { shortText, variableAxis } from "./variable.js";

/** @import { Chart, Key } from "./chart.js" */
/** @import { Optimum } from "./run.js" */
/** @import { Variable } from "./variable.js" */
/** @import { View } from "./view.js" */
/** @typedef {{variable: number, rows: number[][]}} Cut A row is [the variable's value, mean, standard deviation, verdict]. */
/** @typedef {{centre: Optimum, cuts: Cut[]}} Picture */
/** @typedef {{value: number | null, uncertainty: number | null}} Expectation */
/** @typedef {Expectation & {constraints: Expectation[]}} Forecast */
/**
 * @typedef {object} Model
 * @property {number} evaluations Those that it has read.
 * @property {(number | null)[]} context The conditions for which it speaks.
 * @property {boolean | null} hasEvidence
 * @property {Forecast | null} atBest
 * @property {Forecast | null} atStart
 * @property {Picture[]} views
 */
/**
 * @typedef {object} Schedule
 * @property {number} evaluations Those that the model had read when it began the table.
 * @property {Variable[]} conditions With the cycle, if there is one.
 * @property {{conditions: number[], best: Optimum | null, status: string}[]} rows
 */

const BAND_DEVIATIONS = 2;
const HALF_BAR = 0.25;
const REGIONS = [
  { verdict: 3, text: "breaks a rule", name: "ruled", style: { fill: "var(--soft)", "fill-opacity": 0.3 } },
  { verdict: 2, text: "expected over a limit", name: "forbidden", style: { fill: "var(--alarm)", "fill-opacity": 0.26 } },
  { verdict: 1, text: "may be over a limit", name: "doubtful", style: { fill: "var(--alarm)", "fill-opacity": 0.09 } },
];

/** @param {Schedule} schedule @param {Variable[]} variables */
export function scheduleSection({ evaluations, conditions, rows }, variables) {
  const head = [...[...conditions, ...variables].map(({ name }) => name), "value", "standard deviation", "optimum"];
  const cells = rows.map(({ conditions: levels, best, status }) => [
    ...levels.map((level, j) => shortText(conditions[j], level)),
    ...variables.map((variable, i) => (best ? shortText(variable, best.point[i]) : i === 0 ? status : "")),
    best ? rounded(best.value) : "",
    best ? `± ${rounded(best.uncertainty, 2)}` : "",
    best?.id ? `#${best.id}` : "",
  ]);
  return section(
    "Schedule",
    paragraph(`The best settings after ${counted(evaluations, "evaluation")}. Do not interpolate between different optima.`),
    table([head, ...cells]),
  );
}

/** @param {Picture[]} pictures @param {Variable[]} variables @param {View} view */
export function pictureSection(pictures, variables, view) {
  const through = view.choose("Through", pictures.map(centreName));
  const picture = pictures[through.index];
  const names = picture.cuts.map((cut) => variables[cut.variable].name);
  const along = view.chooseGroup("Along", names);
  return section(
    "The model's present picture",
    paragraph("These values are predicted. Where the band is wide, nothing has been measured nearby of late."),
    controls(...through.controls, ...along.controls),
    ...along.indices.map((index, slot) => view.figure(`cut ${slot}`, () => cutChart(picture, index, variables))),
  );
}

/** The stretches of a cut that have a verdict. Each reaches halfway to its neighbours.
 * @param {number[][]} rows @param {number} verdict */
function stretchesOf(rows, verdict) {
  /** @type {number[][]} */
  const stretches = [];
  rows.forEach(([x, , , own], i) => {
    if (own !== verdict) return;
    if (rows[i - 1]?.[3] !== verdict) stretches.push([(x + (rows[i - 1]?.[0] ?? -Infinity)) / 2]);
    stretches[stretches.length - 1][1] = (x + (rows[i + 1]?.[0] ?? Infinity)) / 2;
  });
  return stretches;
}

/** @param {Picture} picture */
function centreName({ centre }) {
  return centre.id === null ? "the best point" : `optimum #${centre.id}`;
}

/** @param {number[][]} rows @param {number} deviations */
function edge(rows, deviations) {
  return rows.map(([x, mean, deviation]) => [x, mean + deviations * deviation]);
}

/** @param {number[][]} rows */
function outline(rows) {
  return [...edge(rows, BAND_DEVIATIONS), ...edge(rows, -BAND_DEVIATIONS).reverse()];
}

/** @param {Picture} picture @param {number} index @param {Variable[]} variables @returns {Chart} */
function cutChart(picture, index, variables) {
  const { variable, rows } = picture.cuts[index];
  const along = variables[variable];
  const { name, kind } = along;
  const colour = picture.centre.id === null ? "var(--series0)" : idColour(picture.centre.id);
  const band = { fill: colour, "fill-opacity": 0.22 };
  const regions = REGIONS.filter(({ verdict }) => rows.some((row) => row[3] === verdict));
  /** @type {Key[]} */
  const regionKeys = regions.map(({ text, style }) => ({ text, style, shape: "square" }));
  return {
    title: `Predicted value along ${name}`,
    subtitle:
      picture.cuts.length > 1 ? `The other variables are held at ${centreName(picture)}, unless a rule ties them.` : undefined,
    x: variableAxis(along, along, 6),
    y: axisOver(
      "value",
      outline(rows).map(([, value]) => value),
    ),
    height: 190,
    legend: [
      { text: "predicted", style: { stroke: colour } },
      { text: `± ${BAND_DEVIATIONS} standard deviations`, shape: "disc", style: band },
      { text: centreName(picture), shape: "diamond", style: { fill: "var(--ink)" } },
      ...regionKeys,
    ],
    paint(plot) {
      for (const { verdict, name, style } of regions) {
        for (const [from, to] of stretchesOf(rows, verdict)) plot.shadeBetween(from, to, { ...style, class: name });
      }
      // Names have no order, so no line joins them.
      const bars = rows.map(([x, ...rest]) => [x - HALF_BAR, x + HALF_BAR].map((end) => [end, ...rest]));
      for (const piece of kind === "choice" ? bars : [rows]) {
        plot.area(outline(piece), { ...band, class: "band" });
        plot.line(edge(piece, 0), { stroke: colour });
      }
      const atCentre = edge(rows, 0).filter(([x]) => x === picture.centre.point[variable]);
      plot.marks(atCentre, "diamond", { fill: "var(--ink)" });
      plot.hintAlong(edge(rows, 0), (i) => {
        const [x, mean, deviation, verdict] = rows[i];
        const region = regions.find((each) => each.verdict === verdict);
        const place = `${name} = ${shortText(along, x)}${region ? `, ${region.text}` : ""}`;
        return `${rounded(mean)}, standard deviation ${rounded(deviation, 2)}\n${place}`;
      });
    },
  };
}
