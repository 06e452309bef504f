// What the reader of a run's page has chosen. It outlasts every update.
import { button, chooser } from "./dom.js";
import { Figure } from "./figure.js";
import { extent, grouped, range } from "./numbers.js";
import { clockAxis, timeAt, timeText } from "./time.js";
import { standIn } from "./update.js";

/** @import { Chart, Key } from "./chart.js" */
/** @import { Run } from "./run.js" */
/** @typedef {{low: number, high: number}} Span */

const FIGURES_AT_ONCE = 6;
const AXIS_ROOM = 64;
const NAME_ROOM = 46;
const CHANGE = { stroke: "var(--faint)", opacity: 0.7 };
const BOUNDS = { stroke: "var(--series3)", "stroke-width": 1.5, "stroke-dasharray": "4 3" };

export class View {
  /** The optimum that is followed. @type {number | null} */
  chosen = null;

  #run;
  #show;
  /** Null shows the whole run, however it grows. @type {Span | null} */
  #zoom = null;
  /** @type {Map<string, number>} */
  #choices = new Map();
  /** @type {Map<string, Figure>} */
  #figures = new Map();

  /** @param {Run} run @param {(run: Run, view: View) => void} show */
  constructor(run, show) {
    this.#run = run;
    this.#show = show;
  }

  /** An operator thinks in times, so a live run begins with them. */
  get isByTime() {
    const { times, isLive, counts } = this.#run;
    return times.length > 0 && this.choice("Axis", isLive || counts.evaluations === 0 ? 1 : 0) === 1;
  }

  /** @returns {Span} */
  get period() {
    const { times, observed } = this.#run;
    return extent([times[0]?.[1], times.at(-1)?.[1] ?? null, ...observed.rows.map((row) => row.time)]);
  }

  /** @returns {Span} */
  get whole() {
    return this.isByTime ? this.period : { low: 0, high: Math.max(1, this.#run.counts.evaluations) };
  }

  get span() {
    return this.#zoom ?? this.whole;
  }

  show(run = this.#run) {
    this.#run = run;
    // The journal may have been replaced by a shorter one.
    if (this.#zoom && (this.#zoom.low >= this.whole.high || this.#zoom.high <= this.whole.low)) this.#zoom = null;
    this.#show(run, this);
  }

  /** Where an evaluation lies on the axis. @param {number} at @param {number | null} [time] If it has its own. */
  place(at, time) {
    return this.isByTime ? (time ?? timeAt(this.#run.times, at)) : at;
  }

  /** Rows that begin with an evaluation, with its place instead. @param {number[][]} rows */
  placed(rows) {
    return this.isByTime ? rows.map(([at, ...rest]) => [this.place(at), ...rest]) : rows;
  }

  /** A place on the axis, in words. @param {number} place */
  describe(place) {
    return this.isByTime ? timeText(place) : this.moment(Math.round(place));
  }

  /** An evaluation with its time. @param {number} at @param {string} between */
  moment(at, between = "\n") {
    const { times } = this.#run;
    return `evaluation ${grouped(at)}${at >= times[0]?.[0] ? `${between}${timeText(timeAt(times, at))}` : ""}`;
  }

  /** @param {string} label @param {number} usual */
  choice(label, usual = 0) {
    return this.#choices.get(label) ?? usual;
  }

  /** A chooser if there is a choice. @param {string} label @param {string[]} options */
  choose(label, options) {
    const index = this.choice(label) < options.length ? this.choice(label) : 0;
    const control = chooser(label, options, index, (next) => {
      this.#choices.set(label, next);
      this.show();
    });
    return { index, controls: options.length > 1 ? [control] : [] };
  }

  /** Of many things, the few that are drawn. @param {string} label @param {string[]} names */
  chooseGroup(label, names) {
    const size = Math.min(FIGURES_AT_ONCE, names.length);
    const starts = range(Math.ceil(names.length / FIGURES_AT_ONCE)).map((i) => Math.min(i * size, names.length - size));
    const groups = starts.map((i) => `${names[i]} to ${names[i + size - 1]}`);
    const { index, controls } = this.choose(label, groups);
    return { indices: range(size).map((i) => starts[index] + i), controls };
  }

  axisControls() {
    const axis = chooser("Axis", ["evaluations", "time"], Number(this.isByTime), (index) => {
      this.#choices.set("Axis", index);
      this.#zoomTo(null);
    });
    const reset = button("Show the whole run", () => this.#zoomTo(null), { disabled: this.#zoom ? undefined : "" });
    return this.#run.times.length > 0 ? [axis, reset] : [reset];
  }

  /** @param {string} key Names the figure through all updates. @param {() => Chart} describe */
  figure(key, describe) {
    const figure = this.#figures.get(key) ?? new Figure(describe);
    this.#figures.set(key, figure);
    figure.draw(describe);
    return standIn(figure.element);
  }

  /** A figure along the run, which can be zoomed. @param {string} key @param {() => Omit<Chart, "x">} describe */
  timeFigure(key, describe) {
    const place = this.figure(key, () => this.#alongRun(describe()));
    const figure = this.#figures.get(key);
    if (figure) figure.onSpan = (low, high) => this.#dragOver(low, high);
    return place;
  }

  /** @param {number} low @param {number} high */
  #dragOver(low, high) {
    // An axis that the reader has zoomed must not change when times begin to come.
    this.#choices.set("Axis", Number(this.isByTime));
    this.#zoomTo(this.isByTime ? { low, high } : { low: Math.floor(low), high: Math.ceil(high) });
  }

  /** @param {Span | null} span */
  #zoomTo(span) {
    this.#zoom = span;
    this.show();
  }

  /** @param {Omit<Chart, "x">} chart @returns {Chart} */
  #alongRun(chart) {
    const rules = [
      { text: "change", name: "changes", style: CHANGE, ats: this.#run.changes.map(([at]) => at) },
      { text: "new bounds", name: "bounds", style: BOUNDS, ats: this.#run.boundChanges.map(({ at }) => at) },
    ].filter(({ ats }) => ats.length > 0);
    /** @type {Key[]} */
    const keys = rules.map(({ text, style }) => ({ text, style, shape: "bar" }));
    return {
      ...chart,
      x: this.isByTime ? clockAxis(this.span) : { title: "evaluations", ...this.span, counts: true, margin: 6 },
      left: AXIS_ROOM,
      right: NAME_ROOM,
      legend: [...(chart.legend ?? []), ...keys],
      paint: (plot) => {
        for (const { name, style, ats } of rules) {
          const places = ats.map((at) => this.place(at));
          plot.rules(places, { ...style, class: name });
        }
        chart.paint(plot);
      },
    };
  }
}
