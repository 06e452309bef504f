// The page of a journal. RunPage.cs writes its data.
import { button, chooser, facts, html, notice, pageData, paragraph, section, showPage, table } from "./dom.js";
import { Figure } from "./figure.js";
import { extent, grouped, range, rounded } from "./numbers.js";
import { pictureSection } from "./picture.js";
import { idColour } from "./plot.js";
import { axisOver } from "./scale.js";
import { clockAxis, timeAt, timeText } from "./time.js";
import { importedChart, paintRows, rowKeys } from "./unasked.js";
import { boundsText, cutAtSeam, exactText, shortText, variableAxis } from "./variable.js";

/** @import { Chart, Key } from "./chart.js" */
/** @import { Picture } from "./picture.js" */
/** @import { Plot } from "./plot.js" */
/** @import { Axis } from "./scale.js" */
/** @import { Rows } from "./unasked.js" */
/** @import { Variable } from "./variable.js" */
/** @typedef {{id: number | null, value: number | null, uncertainty: number | null, point: number[]}} Optimum */
/** @typedef {{id: number, ended: number | null, steps: number[][]}} Life A step is [evaluation, value, ...point]. */
/**
 * @typedef {object} Run
 * @property {string} title
 * @property {string} summary
 * @property {string[]} notices
 * @property {boolean} maximizes
 * @property {Variable[]} variables
 * @property {string[][]} settings
 * @property {{evaluations: number, failures: number, changes: number, shortLives: number}} counts
 * @property {Optimum | null} best
 * @property {Optimum | null} bestMeasured Only beside a best value that is predicted.
 * @property {Optimum[]} optima
 * @property {Picture[]} pictures
 * @property {Life[]} lives
 * @property {number[][]} bestValues Each is [evaluation, the best value since the latest change].
 * @property {number[][]} changes Each is [evaluation, count].
 * @property {number[][]} failures Each is [evaluation, count].
 * @property {{cause: string, count: number, first: number, point: string}[]} causes
 * @property {number[][]} times Each is [evaluation, seconds]; there are none if the run was told no time.
 * @property {Rows} imported
 * @property {Rows} observed
 * @property {{at: number, variable: number, before: number[], after: number[]}[]} boundChanges Bounds are [low, high].
 * @property {boolean} isThinned
 */

const VARIABLES_AT_ONCE = 6;
const AXIS_ROOM = 64;
const NAME_ROOM = 46;
const CHANGE = { stroke: "var(--faint)", opacity: 0.7, class: "changes" };
const BOUNDS = { stroke: "var(--series3)", "stroke-width": 1.5, "stroke-dasharray": "4 3", class: "bounds" };
const FAILURE = { stroke: "var(--series1)", "stroke-width": 1.5, class: "failures" };

const run = /** @type {Run | {title: string, notices: string[]}} */ (pageData());
if ("counts" in run) showRun(run);
else showPage(run.title, ...run.notices.map(notice));

/** The run's history with seconds in place of evaluations. @param {Run} run @returns {Run} */
function inSeconds(run) {
  const seconds = (/** @type {number} */ at) => timeAt(run.times, at);
  const moved = (/** @type {number[][]} */ rows) => rows.map(([at, ...rest]) => [seconds(at), ...rest]);
  return {
    ...run,
    lives: run.lives.map(({ id, ended, steps }) => ({ id, ended: ended === null ? null : seconds(ended), steps: moved(steps) })),
    bestValues: moved(run.bestValues),
    changes: moved(run.changes),
    failures: moved(run.failures),
    observed: { ...run.observed, rows: run.observed.rows.map((row) => ({ ...row, at: row.time ?? seconds(row.at) })) },
    boundChanges: run.boundChanges.map((change) => ({ ...change, at: seconds(change.at) })),
  };
}

/** @param {Run} run */
function showRun(run) {
  const { evaluations, failures, changes, shortLives } = run.counts;
  const timed = run.times.length > 0 ? inSeconds(run) : null;
  const period = extent([...run.times.map(([, seconds]) => seconds), ...run.observed.rows.map((row) => row.time)]);
  const counted = { low: 0, high: Math.max(1, evaluations) };
  /** @type {View} */
  const view = { span: counted, end: evaluations, isByTime: false, chosen: null, firstVariable: 0 };
  const whole = () => (view.isByTime ? period : counted);
  const drawn = () => (view.isByTime && timed ? timed : run);

  const overTime = (/** @type {() => Chart} */ describe) => {
    const figure = new Figure(describe);
    figure.onSpan = (from, to) => zoom(view.isByTime ? { low: from, high: to } : { low: Math.floor(from), high: Math.ceil(to) });
    return figure;
  };
  const best = overTime(() => bestChart(drawn(), view));
  const values = overTime(() => lifeChart(drawn(), view, null));
  const coordinates = range(Math.min(VARIABLES_AT_ONCE, run.variables.length)).map((i) =>
    overTime(() => lifeChart(drawn(), view, view.firstVariable + i)),
  );
  const reset = button("Show the whole run", () => zoom(whole()), { disabled: "" });
  const redraw = () => {
    for (const figure of [best, values, ...coordinates]) figure.draw();
  };

  /** @param {View["span"]} span */
  function zoom(span) {
    view.span = span;
    reset.disabled = span === whole();
    redraw();
  }

  const axisChooser = chooser("Axis", ["evaluations", "time"], 0, (axis) => {
    view.isByTime = axis === 1;
    view.end = view.isByTime ? period.high : evaluations;
    zoom(whole());
  });

  const lastGroup = run.variables.length - coordinates.length;
  const starts = range(Math.ceil(run.variables.length / VARIABLES_AT_ONCE)).map((i) =>
    Math.min(i * VARIABLES_AT_ONCE, lastGroup),
  );
  const groups = starts.map((i) => `${run.variables[i].name} to ${run.variables[i + coordinates.length - 1].name}`);
  const groupChooser = chooser("Variables", groups, 0, (group) => {
    view.firstVariable = starts[group];
    redraw();
  });

  const history = section(
    "Over time",
    html("div", { class: "controls" }, ...(timed ? [axisChooser] : []), reset, paragraph("Drag across a figure to zoom in.")),
    ...(timed ? [paragraph(`From ${timeText(period.low)} to ${timeText(period.high)}.`)] : []),
    ...rowNotes("observed", run.observed),
    ...(run.isThinned ? [paragraph("The run is long, so steps that lie close together are merged.")] : []),
    ...(shortLives > 0 ? [paragraph(`The ${grouped(shortLives)} shortest-lived optima are not drawn.`)] : []),
    best.element,
  );
  if (run.lives.length > 0) {
    history.append(values.element, ...(groups.length > 1 ? [html("div", { class: "controls" }, groupChooser)] : []));
    history.append(...coordinates.map((figure) => figure.element));
  }

  const causes = run.causes.map(({ cause, count, first, point }) => [cause, grouped(count), grouped(first), point]);
  showPage(
    run.title,
    paragraph(run.summary),
    ...run.notices.map(notice),
    facts({
      ...bestFacts(run),
      Optima: grouped(run.optima.length),
      "Changes seen": grouped(changes),
      Evaluations: grouped(evaluations),
      Failed: grouped(failures),
      ...(run.imported.count > 0 ? { Imported: grouped(run.imported.count) } : {}),
      ...(run.observed.count > 0 ? { Observed: grouped(run.observed.count) } : {}),
    }),
    section("Current optima", ...optimaTable(run, view, redraw)),
    ...(run.pictures.length > 0 ? [pictureSection(run.pictures, run.variables)] : []),
    ...(run.bestValues.length + run.observed.count > 0 ? [history] : []),
    ...(run.imported.count > 0 ? [importedSection(run.imported)] : []),
    ...(run.boundChanges.length > 0 ? [boundsSection(run)] : []),
    ...(failures > 0
      ? [section("Failures", table([["cause", "count", "first evaluation", "its point"], ...causes], "prose"))]
      : []),
    section("Settings", table([["setting", "value"], ...run.settings], "prose")),
  );
}

/**
 * @typedef {object} View
 * @property {{low: number, high: number}} span
 * @property {number} end Where the run ends on the axis.
 * @property {boolean} isByTime
 * @property {number | null} chosen
 * @property {number} firstVariable
 */

/** @param {Run} run @returns {Record<string, string>} */
function bestFacts({ best, bestMeasured }) {
  if (best === null || best.uncertainty === null) return { "Best value": rounded(best?.value ?? null) };
  return {
    "Best predicted": `${rounded(best.value)} ± ${rounded(best.uncertainty, 2)}`,
    "Best measured": rounded(bestMeasured?.value ?? null),
  };
}

/** @param {string} name @param {Rows} rows */
function rowNotes(name, { count, failures, isThinned, rows }) {
  const notes = [];
  if (isThinned)
    notes.push(`Of ${grouped(count)} ${name} rows, ${grouped(rows.length)} are drawn: an even selection, and the best.`);
  if (failures > 0) notes.push(`${grouped(failures)} of the ${name} rows failed.`);
  return notes.map(paragraph);
}

/** @param {Rows} imported */
function importedSection(imported) {
  const figures = imported.rows.length > 0 ? [new Figure(() => importedChart(imported.rows)).element] : [];
  return section("Imported data", ...rowNotes("imported", imported), ...figures);
}

/** @param {Run} run */
function boundsSection(run) {
  const rows = run.boundChanges.map(({ at, variable, before, after }) => [
    run.variables[variable].name,
    grouped(at),
    ...[before, after].map((bounds) => boundsText(run.variables[variable], bounds)),
  ]);
  return section("Changed bounds", table([["variable", "after evaluation", "before", "after"], ...rows]));
}

/** A place on the axis, in words. @param {Run} run @param {View} view @param {number} at */
function moment(run, view, at) {
  if (view.isByTime) return timeText(at);
  return `evaluation ${grouped(at)}${at >= run.times[0]?.[0] ? `\n${timeText(timeAt(run.times, at))}` : ""}`;
}

/** @param {Run} run @param {View} view @param {() => void} redraw */
function optimaTable(run, view, redraw) {
  const optima = run.best?.id === null ? [run.best, ...run.optima] : run.optima;
  if (optima.length === 0) return [paragraph("None.")];

  /** @param {number} id */
  function picker(id) {
    const element = button(`#${id}`, () => choose(id), { class: "optimum", "aria-pressed": "false", value: id });
    element.prepend(html("span", { class: "swatch", style: `background:${idColour(id)}` }));
    return element;
  }

  /** @param {number} id */
  function choose(id) {
    view.chosen = view.chosen === id ? null : id;
    for (const other of listing.querySelectorAll("button")) other.ariaPressed = String(Number(other.value) === view.chosen);
    redraw();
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
    ["id", "value", ...(predicts ? ["uncertainty"] : []), ...run.variables.map((variable) => variable.name)],
    ...optima.map((optimum) => row(optimum.id === null ? "best point" : picker(optimum.id), optimum)),
    ...(run.bestMeasured ? [row("best measured", run.bestMeasured)] : []),
  ]);
  const help = run.optima.length > 0 ? "Best first. Choose an id to follow it in the figures." : "No optimum has settled yet.";
  return [paragraph(help), listing];
}

/** The steps that shape a line within the span, carried on to `end`.
 * @param {number[][]} steps @param {number} end @param {View["span"]} span */
function within(steps, end, { low, high }) {
  const inside = steps.filter(([at], i) => at <= high && (steps[i + 1]?.[0] ?? end) >= low);
  const last = inside.at(-1);
  return last ? [...inside, [Math.min(end, high), ...last.slice(1)]] : [];
}

/** @param {Run} run @param {View} view @param {Omit<Chart, "x" | "left">} chart @returns {Chart} */
function timeChart(run, view, chart) {
  /** @type {Key[]} */
  const change = run.changes.length > 0 ? [{ text: "change", shape: "bar", style: { stroke: CHANGE.stroke } }] : [];
  /** @type {Key[]} */
  const bounds =
    run.boundChanges.length > 0 ? [{ text: "new bounds", shape: "bar", style: { ...BOUNDS, class: undefined } }] : [];
  return {
    ...chart,
    x: view.isByTime ? clockAxis(view.span) : { title: "evaluations", ...view.span, counts: true, margin: 6 },
    left: AXIS_ROOM,
    right: NAME_ROOM,
    legend: [...(chart.legend ?? []), ...change, ...bounds],
    paint(plot) {
      plot.rules(
        run.changes.map(([at]) => at),
        CHANGE,
      );
      plot.rules(
        run.boundChanges.map(({ at }) => at),
        BOUNDS,
      );
      chart.paint(plot);
    },
  };
}

/** @param {Run} run @param {View} view */
function bestChart(run, view) {
  const steps = within(run.bestValues, view.end, view.span);
  const observed = run.observed.rows.filter(({ at }) => at >= view.span.low && at <= view.span.high);
  // The first values after a change can be far off. Those held for 2% of the time in all may leave the axis.
  const worstFirst = steps
    .map(([at, value], i) => ({ value, held: (steps[i + 1]?.[0] ?? at) - Math.max(at, view.span.low) }))
    .sort((a, b) => (run.maximizes ? a.value - b.value : b.value - a.value));
  let spare = 0.02 * (view.span.high - view.span.low);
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
  return timeChart(run, view, {
    title: "Best value since the latest change",
    y,
    height: 190,
    legend: [...failed, ...rowKeys("observed", run.observed.rows)],
    paint(plot) {
      paintRows(plot, "observed", observed);
      plot.steps(steps, { stroke: "var(--ink)", "stroke-width": 1.4 });
      plot.marks(steps.slice(-1), "dot", { fill: "var(--ink)" });
      plot.rules(
        run.failures.map(([at]) => at),
        FAILURE,
        true,
      );
      for (const [at, value] of steps) plot.hint([at, value], () => `${rounded(value)}\n${moment(run, view, at)}`);
    },
  });
}

/** Each optimum's value, or one of its coordinates. @param {Run} run @param {View} view @param {number | null} index */
function lifeChart(run, view, index) {
  const variable = index === null ? null : run.variables[index];
  const lines = run.lives
    .map((life) => {
      const own = life.steps.map((step) => [step[0], step[index === null ? 1 : 2 + index]]);
      return { life, points: within(own, life.ended ?? view.end, view.span) };
    })
    .filter(({ points }) => points.length > 0);
  const isFaded = (/** @type {Life} */ life) => view.chosen !== null && view.chosen !== life.id;
  const shown = lines.filter(({ life }) => !isFaded(life));
  const ys = shown.flatMap(({ points }) => points.map((point) => point[1]));
  const earlierBounds = run.boundChanges.filter((change) => change.variable === index).flatMap((change) => change.before);
  /** @type {Axis} */
  const y = variable
    ? variableAxis(variable, extent(view.chosen === null ? [variable.low, variable.high, ...earlierBounds] : ys), 10)
    : axisOver("value", ys);
  const show = (/** @type {number} */ value) => (variable ? shortText(variable, value) : rounded(value));

  /** @param {Plot} plot */
  function paint(plot) {
    for (const { life, points } of lines) {
      const [colour, opacity] = [idColour(life.id), isFaded(life) ? 0.12 : undefined];
      for (const piece of cutAtSeam(variable, points)) plot.steps(piece, { stroke: colour, opacity, "data-id": life.id });
      if (life.steps[0][0] >= view.span.low) plot.marks(points.slice(0, 1), "triangle", { fill: colour, opacity });
      if (life.ended !== null && life.ended <= view.span.high) {
        plot.marks(points.slice(-1), "cross", { stroke: colour, "stroke-width": 1.6, opacity });
      }
    }
    plot.nameEnds(
      shown
        .filter(({ life }) => (life.ended ?? Infinity) > view.span.high)
        .map(({ life, points }) => ({ y: points[points.length - 1][1], text: `#${life.id}`, colour: idColour(life.id) })),
    );
    for (const { life, points } of shown) {
      for (const [at, value] of points) plot.hint([at, value], () => `#${life.id}: ${show(value)}\n${moment(run, view, at)}`);
    }
  }

  return timeChart(run, view, {
    title: `${variable ? variable.name : "Value"} of each optimum`,
    y,
    height: variable ? 190 : 250,
    legend: [
      { text: "appeared", shape: "triangle", style: { fill: "var(--soft)" } },
      { text: "vanished", shape: "cross", style: { stroke: "var(--soft)", "stroke-width": 1.6 } },
    ],
    paint,
  });
}
