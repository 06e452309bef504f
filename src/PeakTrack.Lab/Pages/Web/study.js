// The page of a result folder. StudyPage.cs writes its data; nothing is computed here.
import { chooser, controls, html, notice, pageData, paragraph, section, showPage, table } from "./dom.js";
import { Figure } from "./figure.js";
import { rounded } from "./numbers.js";
import { seriesColour, seriesStroke } from "./plot.js";
import { axisOver, categories } from "./scale.js";

/** @import { Chart } from "./chart.js" */
/** @import { TableKind } from "./dom.js" */
/** @typedef {{caption: string, rows: {text: string, isBold: boolean}[][]}} Table */
/** @typedef {{label: string, points: number[][]}} Line A point is [x, mean, half the width of its confidence interval]. */
/** @typedef {{title: string, subtitle: string, xTitle: string, yTitle: string, isDiscrete: boolean, lines: Line[]}} Lines */
/** @typedef {{algorithm: number, mean: number, quartiles: number[], whiskers: number[], outliers: number[]}} Box */
/** @typedef {{name: string, table: Table, pairs: Table | null}} Tables */
/** @typedef {Tables & {ranks: number[] | null, boxes: Box[][], sweeps: Lines[]}} Measure Boxes go by problem. */
/**
 * @typedef {object} Experiment
 * @property {string} title
 * @property {string} provenance
 * @property {boolean} isUnfinished
 * @property {string[]} algorithms
 * @property {string[]} problems
 * @property {Measure[]} measures
 * @property {Lines[]} curves One for each problem.
 * @property {Table} settings
 */
/** @typedef {{title: string, table: Table}} Titled */
/** @typedef {{conclusions: string[], introduction: string[], groups: Titled[], tables: Titled[]}} Paper */
/** @typedef {{title: string, paper: Paper | null, experiments: Experiment[]}} Study */

const LINES_AT_FIRST = 8;
const HEIGHT = 240;
const ROW_HEIGHT = 30;

const study = /** @type {Study} */ (pageData());
const content = html("div");
const parts = study.experiments.map((experiment) => ({ title: experiment.title, build: () => experimentView(experiment) }));
const { paper } = study;
if (paper) parts.unshift({ title: "The paper's claims and tables", build: () => paperView(paper) });
const showPart = (/** @type {number} */ index) => content.replaceChildren(...parts[index].build());
const partChooser = chooser(
  "Part",
  parts.map((part) => part.title),
  0,
  showPart,
);
showPage(study.title, ...(parts.length > 1 ? [controls(partChooser)] : []), content);
showPart(0);

/** @param {Table} source @param {TableKind} kind */
function captioned({ caption, rows }, kind = "numbers") {
  const cells = rows.map((row) => row.map(({ text, isBold }) => (isBold ? html("strong", {}, text) : text)));
  return [paragraph(caption), table(cells, kind)];
}

/** @param {Chart[]} charts */
function inColumns(charts) {
  return html("div", { class: "columns" }, ...charts.map((chart) => new Figure(() => chart).element));
}

/** @param {Paper} paper */
function paperView({ conclusions, introduction, groups, tables }) {
  return [
    section("Conclusions", ...conclusions.map((text) => html("p", { class: "conclusion" }, text))),
    section("How the claims are judged", ...introduction.map(paragraph)),
    ...groups.map(({ title, table }) => section(title, ...captioned(table, "verdicts"))),
    ...tables.map(({ title, table }) => section(title, ...captioned(table))),
  ];
}

/** @param {Experiment} experiment */
function experimentView(experiment) {
  const provenance = (experiment.isUnfinished ? notice : paragraph)(experiment.provenance);
  const settings = section("Settings", ...captioned(experiment.settings, "prose"));
  if (experiment.measures.length === 0) return [provenance, settings];

  const chosen = { measure: 0, problem: 0 };
  const [overall, boxes] = [html("div"), html("div")];
  const visible = experiment.algorithms.map((_, i) => i < LINES_AT_FIRST);
  const curves = new Figure(() => lineChart(experiment.curves[chosen.problem], visible));

  function showProblem() {
    const measure = experiment.measures[chosen.measure];
    boxes.replaceChildren(
      measure.boxes[chosen.problem].length > 0
        ? new Figure(() => boxChart(experiment, measure, chosen.problem)).element
        : paragraph(`No run on this problem has ${measure.name}.`),
    );
    curves.draw();
  }

  function showMeasure() {
    const { name, table, pairs, ranks, sweeps } = experiment.measures[chosen.measure];
    const charts = [...sweeps.map((sweep) => lineChart(sweep)), ...(ranks ? [rankChart(experiment, name, ranks)] : [])];
    const heading = sweeps.length > 0 ? (ranks ? "Sweeps and ranks" : "Sweeps") : ranks ? "Ranks" : "";
    overall.replaceChildren(
      section("Results", ...captioned(table)),
      pairs ? section("All pairs", ...captioned(pairs)) : "",
      heading && section(heading, inColumns(charts)),
    );
    showProblem();
  }

  const switches = experiment.algorithms.map((name, i) => {
    const box = html("input", { type: "checkbox", checked: visible[i] ? "" : undefined });
    box.addEventListener("change", () => {
      visible[i] = box.checked;
      curves.draw();
    });
    return html("label", {}, box, name);
  });
  const measureChooser = chooser(
    "Measure",
    experiment.measures.map((measure) => measure.name),
    0,
    (index) => {
      chosen.measure = index;
      showMeasure();
    },
  );
  const problemChooser = chooser("Problem", experiment.problems, 0, (index) => {
    chosen.problem = index;
    showProblem();
  });
  showMeasure();
  return [
    provenance,
    html("div", { class: "controls pinned" }, measureChooser),
    overall,
    section(
      "Each problem",
      controls(problemChooser),
      html("div", { class: "columns" }, boxes, html("div", {}, curves.element, controls(...switches))),
    ),
    settings,
  ];
}

/** Means with their confidence bands. @param {Lines} source @param {boolean[]} [visible] @returns {Chart} */
function lineChart({ title, subtitle, xTitle, yTitle, isDiscrete, lines }, visible) {
  const shown = lines.map((line, index) => ({ ...line, index })).filter(({ index }) => visible?.[index] ?? true);
  const all = shown.flatMap((line) => line.points);
  const xs = [...new Set(all.map(([x]) => x))].sort((a, b) => a - b);
  // Swept values mostly grow by factors, so they stand at even distances.
  const place = (/** @type {number} */ x) => (isDiscrete ? xs.indexOf(x) : x);
  const means = axisOver(
    yTitle,
    all.map(([, mean]) => mean),
  );
  // An interval of few runs can reach below zero, where no error, count or share lies.
  const floor = means.log ? means.low / 2 : means.low >= 0 ? 0 : -Infinity;
  const lower = (/** @type {number[]} */ [x, mean, margin]) => [place(x), Math.max(floor, mean - margin)];
  const upper = (/** @type {number[]} */ [x, mean, margin]) => [place(x), mean + margin];
  const bands = axisOver(
    yTitle,
    all.flatMap((point) => [lower(point)[1], upper(point)[1]]),
  );
  return {
    title: isDiscrete ? `${yTitle} against ${xTitle}, on ${title}` : `Current error on ${title}`,
    subtitle,
    x: isDiscrete
      ? categories(
          xTitle,
          xs.map((x) => rounded(x)),
        )
      : { title: xTitle, low: 0, high: xs.at(-1) ?? 1, counts: true },
    y: { ...bands, log: means.log },
    height: HEIGHT,
    legend: shown.map(({ label, index }) => ({ text: label, style: seriesStroke(index) })),
    paint(plot) {
      for (const { points, index } of shown) {
        plot.area([...points.map(upper), ...points.map(lower).reverse()], {
          fill: seriesColour(index),
          opacity: 0.14,
          class: "band",
        });
      }
      for (const { label, points, index } of shown) {
        const path = points.map(([x, mean]) => [place(x), mean]);
        plot.line(path, { ...seriesStroke(index), class: "mean" });
        if (isDiscrete || path.length === 1) plot.marks(path, "diamond", { fill: seriesColour(index) });
        points.forEach(([x, mean, margin], i) => {
          plot.hint(path[i], () => `${label}\n${rounded(mean, 4)} ± ${rounded(margin, 2)} at ${rounded(x)}`);
        });
      }
    },
  };
}

/** @param {Experiment} experiment @param {Measure} measure @param {number} problem @returns {Chart} */
function boxChart({ algorithms, problems }, measure, problem) {
  const boxes = measure.boxes[problem];
  const half = Math.min(0.28, 0.07 * boxes.length);
  return {
    title: `${measure.name} on ${problems[problem]}`,
    subtitle: "median and quartiles of the runs; whiskers reach the last run within 1.5 box lengths",
    x: axisOver(
      measure.name,
      boxes.flatMap((box) => [...box.whiskers, ...box.outliers]),
    ),
    y: categories(
      "",
      boxes.map((box) => algorithms[box.algorithm]),
    ),
    height: Math.max(HEIGHT, ROW_HEIGHT * boxes.length),
    legend: [
      { text: "mean", shape: "diamond", style: { fill: "var(--ink)" } },
      { text: "outlying run", shape: "dot", style: { fill: "var(--soft)" } },
    ],
    paint(plot) {
      boxes.forEach(({ algorithm, mean, quartiles: [lower, median, upper], whiskers, outliers }, row) => {
        const [colour, top, bottom] = [seriesColour(algorithm), row - half, row + half];
        plot.line(
          [
            [whiskers[0], row],
            [lower, row],
          ],
          { stroke: colour },
        );
        plot.line(
          [
            [upper, row],
            [whiskers[1], row],
          ],
          { stroke: colour },
        );
        const outline = [
          [lower, top],
          [upper, top],
          [upper, bottom],
          [lower, bottom],
        ];
        plot.area(outline, { fill: colour, "fill-opacity": 0.25, stroke: colour, class: "box" });
        plot.line(
          [
            [median, top],
            [median, bottom],
          ],
          { stroke: colour, "stroke-width": 3 },
        );
        plot.marks(
          outliers.map((value) => [value, row]),
          "dot",
          { fill: colour },
        );
        plot.marks([[mean, row]], "diamond", { fill: "var(--ink)" });
        plot.hint([mean, row], () => `${algorithms[algorithm]}\nmean ${rounded(mean, 4)}, median ${rounded(median, 4)}`);
      });
    },
  };
}

/** @param {Experiment} experiment @param {string} measure @param {number[]} ranks @returns {Chart} */
function rankChart({ algorithms }, measure, ranks) {
  const order = ranks.map((rank, index) => ({ rank, index })).sort((a, b) => a.rank - b.rank);
  return {
    title: `Mean rank by ${measure}`,
    subtitle: "over the problems that all algorithms have run",
    x: { title: "mean rank (1 is best)", low: 1, high: ranks.length, counts: true, margin: 14 },
    y: categories(
      "",
      order.map(({ index }) => algorithms[index]),
    ),
    height: Math.max(HEIGHT, ROW_HEIGHT * ranks.length),
    paint(plot) {
      order.forEach(({ rank, index }, row) => {
        plot.marks([[rank, row]], "disc", { fill: seriesColour(index) });
        plot.label([rank, row], rank.toFixed(2), true);
      });
    },
  };
}
