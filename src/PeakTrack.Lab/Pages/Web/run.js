// The page of a journal. RunPage.cs writes its data.
import { accountSection, breachText, limitsSection, settingSection } from "./answers.js";
import { controls, facts, notice, pageData, paragraph, section, table } from "./dom.js";
import { follow, statusLine } from "./news.js";
import { grouped } from "./numbers.js";
import { bestChart, lifeChart, optimaTable } from "./optima.js";
import { pictureSection, scheduleSection } from "./picture.js";
import { timeText } from "./time.js";
import { traceChart } from "./trace.js";
import { importedChart, withBest } from "./unasked.js";
import { standIn, updatePage } from "./update.js";
import { boundsText } from "./variable.js";
import { View } from "./view.js";

/** @import { Account, Limit } from "./answers.js" */
/** @import { News } from "./news.js" */
/** @import { Model, Schedule } from "./picture.js" */
/** @import { Quantity, Traces } from "./trace.js" */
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
 * @property {boolean} isLive
 * @property {Variable[]} variables
 * @property {Variable[]} conditions
 * @property {string[][]} settings
 * @property {Record<"evaluations" | "failures" | "changes" | "breaches" | "shortLives" | "droppedEvents", number>} counts
 * @property {Optimum | null} best
 * @property {Optimum | null} bestMeasured Only beside a best value that is predicted.
 * @property {Optimum[]} optima
 * @property {string | null} holdReason
 * @property {Model | null} model
 * @property {Schedule | null} schedule
 * @property {Limit[]} limits
 * @property {Account} account
 * @property {Traces} traces
 * @property {{living: Record<number, Life>, ended: Life[]}} lives
 * @property {number[][]} bestValues Each is [evaluation, the best value since the latest change].
 * @property {number[][]} changes Each is [evaluation, count].
 * @property {number[][]} failures Each is [evaluation, count].
 * @property {{cause: string, count: number, first: number, point: string}[]} causes
 * @property {number[][]} times Each is [evaluation, seconds]; there are none if the run was told no time.
 * @property {number | null} now
 * @property {{at: number, time: number | null, kind: string, text: string}[]} events
 * @property {Rows} imported
 * @property {Rows} observed
 * @property {{at: number, variable: number, before: number[], after: number[]}[]} boundChanges Bounds are [low, high].
 * @property {boolean} isThinned
 */

/** @type {View | undefined} */
let openView;

const firstData = /** @type {News | {title: string}} */ (pageData());
if ("seen" in firstData) follow(firstData, showData);
else showData(firstData);

/** @param {unknown} data */
function showData(data) {
  const given = /** @type {Run | {title: string, notices: string[]}} */ (data);
  document.title = `${given.title} · PeakTrack`;
  if (!("counts" in given)) return updatePage(given.title, standIn(statusLine), ...given.notices.map(notice));
  const times = given.now === null ? [] : [...given.times, [given.counts.evaluations, given.now]];
  const run = { ...given, times, imported: withBest(given.imported), observed: withBest(given.observed) };
  openView ??= new View(run, showRun);
  openView.show(run);
}

/** @param {Run} run @param {View} view */
function showRun(run, view) {
  const { model, isLive } = run;
  const { evaluations, failures } = run.counts;
  const causes = run.causes.map(({ cause, count, first, point }) => [cause, grouped(count), grouped(first), point]);
  const paths = isLive ? pathFigures(run, view) : [];
  updatePage(
    run.title,
    standIn(statusLine),
    paragraph(run.summary),
    ...run.notices.map(notice),
    settingSection(run, view),
    ...(run.limits.length > 0 ? [limitsSection(run, view)] : []),
    ...(isLive && evaluations > 0 ? [accountSection(run)] : []),
    section("Current optima", ...optimaTable(run, view)),
    ...(evaluations + run.observed.count > 0 ? [historySection(run, view)] : [countFacts(run)]),
    ...(run.events.length > 0 ? [eventsSection(run)] : []),
    ...(run.schedule ? [scheduleSection(run.schedule, run.variables)] : []),
    ...(model && model.views.length > 0 ? [pictureSection(model.views, run.variables, view)] : []),
    ...(paths.length > 0 ? [section("The optima over time", ...paths)] : []),
    ...(run.imported.count > 0 ? [importedSection(run.imported, view)] : []),
    ...(run.boundChanges.length > 0 ? [boundsSection(run)] : []),
    ...(failures > 0
      ? [section("Failures", table([["cause", "count", "first evaluation", "its point"], ...causes], "prose"))]
      : []),
    section("Settings", table([["setting", "value"], ...run.settings], "prose")),
  );
}

/** @param {Run} run */
function countFacts({ counts, limits, optima, imported, observed }) {
  return facts(
    Object.entries({
      Evaluations: counts.evaluations,
      Failed: counts.failures,
      ...(limits.length > 0 ? { "Over a limit": counts.breaches } : {}),
      "Changes seen": counts.changes,
      Optima: optima.length,
      ...(imported.count > 0 ? { Imported: imported.count } : {}),
      ...(observed.count > 0 ? { Observed: observed.count } : {}),
    }).map(([name, count]) => [name, grouped(count)]),
  );
}

/** @param {Run} run @param {View} view */
function historySection(run, view) {
  const { traces, isLive, variables, conditions, limits } = run;
  const nameOf = (/** @type {{name: string}} */ { name }) => name;
  const settings = variables.map((variable, i) => {
    const title = `${variable.name} as ${isLive ? "applied" : "tried"}`;
    return { title, name: variable.name, variable, points: traces.settings[i] };
  });
  const constraints = limits.map((limit, i) => {
    const [name, subtitle] = [`constraint ${i + 1}`, `${breachText(limit)} in the whole run.`];
    return { title: `Limit of ${name}`, name, subtitle, isLimit: true, points: traces.constraints[i] };
  });
  const measured = conditions.map((variable, i) => {
    return { title: `Condition ${variable.name}`, name: variable.name, variable, isGiven: true, points: traces.conditions[i] };
  });
  /** @type {[string, Quantity[]][]} */
  const kinds = [
    ["Readings", [{ title: "Value of each reading", name: "value", points: traces.values }]],
    ["Variables", settings],
    ["Constraints", constraints],
    ["Conditions", measured],
    ["Named readings", traces.named.map(({ name, points }) => ({ title: `Reading ${name}`, name, points }))],
  ];
  const groups = kinds.map(([label, all]) => ({ label, all, ...view.chooseGroup(label, all.map(nameOf)) }));
  const notes = [
    "Drag across a figure to zoom in.",
    ...(run.times.length > 0 ? [`From ${timeText(view.period.low)} to ${timeText(view.period.high)}.`] : []),
    ...(run.events.some(({ kind }) => kind === "clock") ? ["The clock was at fault, so these are the run's steady times."] : []),
    ...(traces.isThinned ? ["Of the earlier readings, only the extremes and the last of each stretch are drawn."] : []),
    ...(run.isThinned ? ["The run is long, so steps that lie close together are merged."] : []),
    ...(traces.hasMoreNamed ? [`Only the first ${traces.named.length} named readings are drawn.`] : []),
    ...rowNotes("observed", run.observed),
  ];
  const pinned = controls(...view.axisControls(), ...groups.flatMap((group) => group.controls));
  pinned.classList.add("pinned");
  return section(
    "Over time",
    countFacts(run),
    paragraph(notes.join(" ")),
    pinned,
    // On a live machine the best value stands still while the output falls, so it would only mislead.
    ...(isLive ? [] : [view.timeFigure("best", () => bestChart(run, view)), ...pathFigures(run, view)]),
    ...groups.flatMap(({ label, all, indices }) =>
      indices.map((index, slot) => view.timeFigure(`${label} ${slot}`, () => traceChart(run, view, all[index]))),
    ),
  );
}

/** @param {Run} run @param {View} view */
function pathFigures(run, view) {
  if (run.lives.ended.length + Object.keys(run.lives.living).length === 0) return [];
  const { shortLives } = run.counts;
  const names = run.variables.map((variable) => variable.name);
  const indices = [null, ...view.chooseGroup("Variables", names).indices];
  return [
    ...(shortLives > 0 ? [paragraph(`The ${grouped(shortLives)} shortest-lived optima are not drawn.`)] : []),
    ...indices.map((index, slot) => view.timeFigure(`path ${slot}`, () => lifeChart(run, view, index))),
  ];
}

/** @param {Run} run */
function eventsSection({ events, counts }) {
  const rows = events.map(({ at, time, kind, text }) => [
    kind,
    `After evaluation ${grouped(at)}${time === null ? "" : `, ${timeText(time)}`}: ${text}`,
  ]);
  const dropped = counts.droppedEvents > 0 ? ` The first ${grouped(counts.droppedEvents)} are left out.` : "";
  return section("Events", paragraph(`Latest first.${dropped}`), table([["event", "what happened"], ...rows.reverse()], "prose"));
}

/** @param {string} name @param {Rows} rows */
function rowNotes(name, { count, failures, isThinned, rows }) {
  const notes = [];
  if (isThinned)
    notes.push(`Of ${grouped(count)} ${name} rows, ${grouped(rows.length)} are drawn: an even selection, and the best.`);
  if (failures > 0) notes.push(`${grouped(failures)} of the ${name} rows failed.`);
  return notes;
}

/** @param {Rows} imported @param {View} view */
function importedSection(imported, view) {
  const figures = imported.rows.length > 0 ? [view.figure("imported", () => importedChart(imported.rows))] : [];
  return section("Imported data", ...rowNotes("imported", imported).map(paragraph), ...figures);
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
