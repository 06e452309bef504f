// An operator's first questions: which setting to use, whether a limit was broken, and what the tuning gained and cost.
import { facts, html, notice, paragraph, section, table } from "./dom.js";
import { counted, grouped, rounded } from "./numbers.js";
import { PROBE } from "./trace.js";
import { pointText, shortText } from "./variable.js";

/** @import { Expectation } from "./picture.js" */
/** @import { Optimum, Run } from "./run.js" */
/** @import { View } from "./view.js" */
/**
 * @typedef {object} Limit LimitHistory.cs describes the members.
 * @property {number} breaches
 * @property {number} inProbes
 * @property {number} observed
 * @property {number | null} latestBreach
 * @property {number | null} highest
 * @property {number | null} latest
 */
/**
 * @typedef {object} Account TuningAccount.cs describes the members.
 * @property {number | null} first
 * @property {number | null} latest
 * @property {number} latestCount
 * @property {number} probes
 * @property {number} compared
 * @property {number | null} cost
 * @property {number | null} costError
 */

const MOST_VARIABLES_SHOWN = 24;

/** @param {string} text */
function warning(text) {
  return html("p", { class: "notice alarm" }, text);
}

/** @param {Expectation} expected @param {number} digits */
function withDoubt({ value, uncertainty }, digits = 6) {
  if (value === null || uncertainty === null) return rounded(value, digits);
  // Digits far below the uncertainty say nothing.
  const needed = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(uncertainty)) + 2;
  return `${rounded(value, Math.max(1, Math.min(needed || digits, 15)))} ± ${rounded(uncertainty, 2)}`;
}

/** @param {Run} run @param {View} view */
export function settingSection(run, view) {
  const { best, variables, holdReason, isLive } = run;
  const title = isLive ? "Setting to use now" : "Best setting";
  const holding = holdReason === null ? [] : [warning(`The run holds the machine. ${holdReason}`)];
  if (best === null) {
    const none = isLive ? notice("No setting is known to be safe.") : paragraph("None is known yet.");
    return section(title, ...holding, none, ...latestSetting(run));
  }

  const shown = variables
    .slice(0, MOST_VARIABLES_SHOWN)
    .map((variable, i) => [variable.name, shortText(variable, best.point[i])]);
  const guess = "Nothing has been measured under such conditions, so this setting is only a guess.";
  return section(
    title,
    ...holding,
    facts(shown, "setting"),
    ...(variables.length > shown.length ? [paragraph("The table of the optima has the other variables.")] : []),
    ...(run.model?.hasEvidence === false ? [notice(guess)] : []),
    html("p", { class: "conclusion" }, `${sureness(best)} ${validity(run, view)}`),
    ...latestSetting(run),
  );
}

/** @param {Optimum} best */
function sureness(best) {
  return best.uncertainty === null
    ? `Its value is ${rounded(best.value)}, as measured.`
    : `The model expects ${withDoubt(best)} there (± one standard deviation).`;
}

/** @param {Run} run @param {View} view */
function validity({ model, conditions, counts }, view) {
  const asOf = `as of ${view.moment(model?.evaluations ?? counts.evaluations, ", ")}`;
  if (conditions.length === 0) return `This is ${asOf}.`;
  return `This is for ${model ? pointText(conditions, model.context) : "the latest conditions"}, ${asOf}.`;
}

/** @param {Run} run */
function latestSetting({ isLive, traces, variables }) {
  const latest = traces.settings.map((trace) => trace.at(-1) ?? []);
  if (!isLive || latest[0].length === 0 || variables.length > MOST_VARIABLES_SHOWN) return [];
  const point = latest.map(([, value]) => value);
  return [paragraph(`The latest reading${latest[0][2] & PROBE ? ", a probe," : ""} was at ${pointText(variables, point)}.`)];
}

/** @param {Limit} limit */
export function breachText({ breaches, observed }) {
  return `${counted(breaches, "breach", "breaches")}${observed > 0 ? `, and ${grouped(observed)} observed` : ""}`;
}

/** @param {Run} run @param {View} view */
export function limitsSection(run, view) {
  const { limits, isLive } = run;
  const expected = run.model?.atBest?.constraints;
  const rows = limits.map((limit, i) => [
    String(i + 1),
    `${grouped(limit.breaches)}${limit.observed > 0 ? ` and ${grouped(limit.observed)} observed` : ""}`,
    ...(isLive ? [grouped(limit.inProbes)] : []),
    rounded(limit.highest, 4),
    rounded(limit.latest, 4),
    ...(expected ? [withDoubt(expected[i], 4)] : []),
  ]);
  const head = ["constraint", "breaches", ...(isLive ? ["in probes"] : []), "highest", "latest"];
  return section(
    "Limits",
    breachVerdict(run, view),
    table([[...head, ...(expected ? ["expected at the best setting"] : [])], ...rows]),
    paragraph(`A constraint above 0 is over its limit.${expected ? " ± is one standard deviation." : ""}`),
  );
}

/** @param {Run} run @param {View} view */
function breachVerdict({ limits, counts, isLive }, view) {
  const latest = Math.max(...limits.map((limit) => limit.latestBreach ?? -1));
  if (latest < 0) return html("p", { class: "notice sound" }, "No limit has been broken.");
  const observed = limits.some((limit) => limit.observed > 0) ? ", and in observed readings" : "";
  const text = `A limit was broken in ${grouped(counts.breaches)} of ${counted(counts.evaluations, "evaluation")}${observed}.`;
  const isOverNow = limits.some((limit) => Number(limit.latest) > 0);
  const when = isOverNow ? "The latest reading is over a limit." : `The last time was at ${view.moment(latest, ", ")}.`;
  // A search that is not live crosses limits to find them.
  return (isLive ? warning : paragraph)(`${text} ${when}`);
}

/** @param {Run} run */
export function accountSection({ account, model, maximizes, counts }) {
  const { first, latest, latestCount, probes, compared, cost, costError } = account;
  const items = [
    ["First reading", rounded(first)],
    [latestCount > 1 ? `Mean of the latest ${latestCount} without probes` : "Latest without probes", rounded(latest)],
  ];
  const notes = [];
  if (model?.atBest && model.atStart) {
    const { atBest, atStart } = model;
    const value = (maximizes ? 1 : -1) * (Number(atBest.value) - Number(atStart.value));
    const uncertainty = Math.hypot(Number(atBest.uncertainty), Number(atStart.uncertainty));
    items.push(["Gain in each reading", withDoubt({ value, uncertainty }, 3)]);
    notes.push("The gain is how much better the model expects the best setting to be now than the run's first setting.");
  }
  items.push(["Probes", `${grouped(probes)} (${Math.round((100 * probes) / counts.evaluations)}%)`]);
  if (compared > 0) {
    items.push(["Cost of the probes in all", withDoubt({ value: cost, uncertainty: costError }, 3)]);
    notes.push("The cost adds up how much worse the probes read than the readings before and after them.");
  }
  if (notes.length > 0) notes.push("± is about one standard deviation.");
  return section("Gain and cost", facts(items), paragraph(["Values are in the objective's unit.", ...notes].join(" ")));
}
