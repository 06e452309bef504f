// What a run's model expects now. ModelPicture.cs writes its data.
import { chooser, html, paragraph, section } from "./dom.js";
import { Figure } from "./figure.js";
import { range, rounded } from "./numbers.js";
import { idColour } from "./plot.js";
import { axisOver } from "./scale.js";
import { shortText, variableAxis } from "./variable.js";

/** @import { Chart } from "./chart.js" */
/** @import { Optimum } from "./run.js" */
/** @import { Variable } from "./variable.js" */
/** @typedef {{variable: number, rows: number[][]}} Cut A row is [the variable's value, mean, standard deviation]. */
/** @typedef {{centre: Optimum, cuts: Cut[]}} Picture */

const CUTS_AT_ONCE = 6;
const BAND_DEVIATIONS = 2;
const HALF_BAR = 0.25;

/** @param {Picture[]} pictures @param {Variable[]} variables */
export function pictureSection(pictures, variables) {
  let [picture, first] = [pictures[0], 0];
  const count = Math.min(...pictures.map(({ cuts }) => cuts.length));
  const figures = range(Math.min(CUTS_AT_ONCE, count)).map((i) => new Figure(() => cutChart(picture, first + i, variables)));
  const redrawCuts = () => {
    for (const figure of figures) figure.draw();
  };
  const through = chooser("Through", pictures.map(centreName), 0, (index) => {
    picture = pictures[index];
    redrawCuts();
  });
  const starts = range(Math.ceil(count / CUTS_AT_ONCE)).map((i) => Math.min(i * CUTS_AT_ONCE, count - figures.length));
  const nameAt = (/** @type {number} */ i) => variables[picture.cuts[i].variable].name;
  const groups = starts.map((i) => `${nameAt(i)} to ${nameAt(i + figures.length - 1)}`);
  const along = chooser("Along", groups, 0, (group) => {
    first = starts[group];
    redrawCuts();
  });
  const choosers = [...(pictures.length > 1 ? [through] : []), ...(groups.length > 1 ? [along] : [])];
  return section(
    "The model's present picture",
    paragraph("These values are predicted. Where the band is wide, nothing has been measured nearby of late."),
    ...(choosers.length > 0 ? [html("div", { class: "controls" }, ...choosers)] : []),
    ...figures.map((figure) => figure.element),
  );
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
  return {
    title: `Predicted value along ${name}`,
    subtitle: picture.cuts.length > 1 ? `The other variables are held at ${centreName(picture)}.` : undefined,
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
    ],
    paint(plot) {
      // Names have no order, so no line joins them.
      const bars = rows.map(([x, ...rest]) => [x - HALF_BAR, x + HALF_BAR].map((end) => [end, ...rest]));
      for (const piece of kind === "choice" ? bars : [rows]) {
        plot.area(outline(piece), { ...band, class: "band" });
        plot.line(edge(piece, 0), { stroke: colour });
      }
      const atCentre = edge(rows, 0).filter(([x]) => x === picture.centre.point[variable]);
      plot.marks(atCentre, "diamond", { fill: "var(--ink)" });
      for (const [x, mean, deviation] of rows) {
        plot.hint([x, mean], () => `${rounded(mean)} ± ${rounded(deviation, 2)}\n${name} = ${shortText(along, x)}`);
      }
    },
  };
}
