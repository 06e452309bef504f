// The player of runs on a known landscape. PlayerPage.cs writes its data.
import { facts, html, pageData, paragraph, section, showPage, table } from "./dom.js";
import { Figure } from "./figure.js";
import { extent, grouped, range, rounded } from "./numbers.js";
import { idColour, seriesStroke } from "./plot.js";
import { axisOver } from "./scale.js";
import { shadedMap } from "./shading.js";
import { Transport } from "./transport.js";

/** @import { Chart } from "./chart.js" */
/** @import { Attributes } from "./dom.js" */
/** @import { Plot, Point } from "./plot.js" */
/** @import { Axis } from "./scale.js" */
/** @typedef {number[]} Spot [id, x, y, value]. On a curve, y is the value. */
/** @typedef {{curve: number[] | null, map: string | null, peaks: Spot[], peakCount: number, optimum: number}} Scene */
/** @typedef {{error: number, points: Point[], optima: Spot[], optimaCount: number, best: Point | null}} Frame */
/** @typedef {{name: string, frames: Frame[]}} Take One algorithm's run. */
/**
 * @typedef {object} Film
 * @property {string} title
 * @property {string} summary
 * @property {{name: string, low: number, high: number}[]} variables The one or two that are shown.
 * @property {number} dimension
 * @property {string} valueName
 * @property {number} evaluations
 * @property {number[]} starts The evaluations before each filmed environment.
 * @property {number} environments
 * @property {{evaluations: number, environment: number, scene: number}[]} moments One for each frame.
 * @property {Scene[]} scenes
 * @property {Take[]} takes
 * @property {{drawn: number[], available: number[]}[]} harvests In the live demo, each take's watt-hours until each frame.
 * @property {string[][]} measures
 * @property {string[][]} settings
 */

const AXIS_ROOM = 70;
const ENVIRONMENTS_IN_VIEW = 20;
const TRAIL_FRAMES = 150;
const TRUE_PEAK = { stroke: "var(--ink)", "stroke-width": 1.2 };
const BEST = { fill: "var(--ink)", stroke: "var(--paper)" };
const EVALUATED = { fill: "var(--ink)", opacity: 0.45 };
const TRUE_TRACK = { stroke: "var(--faint)", "stroke-width": 5, "stroke-linecap": "round", opacity: 0.55 };

const film = /** @type {Film} */ (pageData());
const { moments, scenes, takes, harvests } = film;
const times = moments.map((moment) => moment.evaluations);
/** @type {Axis} */
const timeAxis = { title: "evaluations", low: 0, high: film.evaluations, counts: true };
/** @type {Axis[]} */
const [across, upright] = [
  ...film.variables.map(({ name, low, high }) => ({ title: name, low, high, margin: 9 })),
  { title: film.valueName, ...valueRange(), margin: 14 },
];
const framesPerEnvironment = moments.filter((moment) => moment.environment === 0).length;
const framesInView = Math.max(200, ENVIRONMENTS_IN_VIEW * framesPerEnvironment);
let frame = 0;
let shaded = { map: "", address: "" };

const panels = takes.map((take) => ({ take, figure: new Figure(() => landscapeChart(take)), readout: html("div") }));
const timelines = [
  new Figure(harvests.length > 0 ? lossChart : errorChart),
  ...takes.map((take) => new Figure(() => trackChart(take))),
];
const transport = new Transport(moments.length, framesPerEnvironment, showFrame);
for (const timeline of timelines) timeline.onPoint = (evaluations) => transport.seek(frameAt(evaluations));

const columns = (/** @type {Element[]} */ children) => html("div", { class: "columns" }, ...children);
const stages = panels.map(({ figure, readout }) => html("div", { class: "take" }, figure.element, readout));
const [errors, ...tracks] = timelines.map((timeline) => timeline.element);
const isLoneMap = takes.length === 1 && film.dimension > 1;

showPage(
  film.title,
  paragraph(film.summary),
  transport.element,
  ...(isLoneMap ? [columns([...stages, html("div", {}, errors, ...tracks)])] : [columns(stages), errors, columns(tracks)]),
  paragraph("Space plays and pauses. ← and → step, with Shift by a whole environment. Home and End jump. + and − set the speed."),
  section("The whole run", table(film.measures, "prose")),
  section("Settings", table(film.settings, "prose")),
);

const wanted = location.hash.match(/^#at=(\d+)$/);
transport.seek(frameAt(Number(wanted?.[1] ?? 0)));
if (!wanted && !matchMedia("(prefers-reduced-motion: reduce)").matches) transport.toggle();

/** A curve that plunges far below its peaks is cut off at 0. */
function valueRange() {
  const { low, high } = extent(scenes.flatMap((scene) => [...(scene.curve ?? []), scene.optimum]));
  const lowestPeak = extent(scenes.flatMap((scene) => scene.peaks.map((peak) => peak[3]))).low;
  return { low: lowestPeak > 0 ? Math.max(low, 0) : low, high };
}

/** The first frame from that evaluation on. @param {number} evaluations */
function frameAt(evaluations) {
  return times.findIndex((time, i) => time >= evaluations || i === times.length - 1);
}

/** Hundreds of recoveries would blur into a band, so the error curve turns pages. @param {number} at A frame. */
function firstInView(at) {
  return at - (at % framesInView);
}

/** @param {number} next */
function showFrame(next) {
  const turnsPage = firstInView(next) !== firstInView(frame);
  frame = next;
  if (turnsPage) timelines[0].draw();
  const { evaluations, environment, scene } = moments[frame];
  for (const [i, { take, figure, readout }] of panels.entries()) {
    figure.draw();
    readout.replaceChildren(
      facts([
        ["Optima reported", grouped(take.frames[frame].optimaCount)],
        ["True peaks", grouped(scenes[scene].peakCount)],
        ...(harvests[i] ? harvestFacts(harvests[i]) : [["Current error", rounded(take.frames[frame].error, 3)]]),
      ]),
    );
  }
  for (const timeline of timelines) timeline.setCursor(evaluations);
  return `evaluation ${grouped(evaluations)}, environment ${grouped(environment + 1)} of ${grouped(film.environments)}`;
}

/** @param {Film["harvests"][number]} harvest */
function harvestFacts({ drawn, available }) {
  return [
    ["Energy harvested", `${drawn[frame].toFixed(1)} Wh`],
    ["Of the available", `${((100 * drawn[frame]) / available[frame]).toFixed(1)}%`],
  ];
}

/** @param {string} name @param {string} value @param {number} evaluations */
function hintText(name, value, evaluations) {
  return `${name}: ${value}\nevaluation ${grouped(evaluations)}`;
}

/** Joins the spots of each id over frames, and starts a new track where an id was away.
 * @param {number[]} frames @param {(frame: number) => Spot[]} spotsOf @param {(spot: Spot, frame: number) => Point} place */
function tracksOf(frames, spotsOf, place) {
  /** @type {{id: number, points: Point[], last: number}[]} */
  const tracks = [];
  /** @type {Map<number, (typeof tracks)[number]>} */
  const latest = new Map();
  for (const i of frames) {
    for (const spot of spotsOf(i)) {
      let track = latest.get(spot[0]);
      if (track?.last !== i - 1) {
        track = { id: spot[0], points: [], last: i };
        tracks.push(track);
        latest.set(track.id, track);
      }
      track.points.push(place(spot, i));
      track.last = i;
    }
  }
  return tracks;
}

/** @param {Plot} plot @param {Scene} scene */
function paintGround(plot, { curve, map }) {
  if (map) {
    if (shaded.map !== map) shaded = { map, address: shadedMap(map) };
    plot.image(shaded.address);
  } else if (curve) {
    const points = curve.map((value, i) => [across.low + ((across.high - across.low) * i) / (curve.length - 1), value]);
    const floor = 2 * upright.low - upright.high;
    plot.area([[across.low, floor], ...points, [across.high, floor]], { fill: "var(--faint)", opacity: 0.22 });
    plot.line(points, { stroke: "var(--soft)", "stroke-width": 1.4, class: "ground" });
  }
}

/** @param {Take} take @returns {Chart} */
function landscapeChart({ name, frames }) {
  const scene = scenes[moments[frame].scene];
  const { points, optima, best } = frames[frame];
  const place = (/** @type {Spot} */ spot) => spot.slice(1, 3);
  const recent = range(Math.min(frame + 1, TRAIL_FRAMES))
    .map((i) => frame - i)
    .reverse();
  const projection = film.dimension > 2 ? `; ${film.dimension} variables, seen along the other ${film.dimension - 2}` : "";
  return {
    title: name,
    subtitle: scene.map ? `stronger shade is higher${projection}` : undefined,
    x: across,
    y: upright,
    height: scene.map ? "square" : 280,
    legend: [
      { text: "true peak", shape: "ring", style: TRUE_PEAK },
      { text: "optimum", shape: "disc", style: { fill: idColour(1) } },
      { text: "best point", shape: "diamond", style: BEST },
      { text: "trail", style: { stroke: idColour(1), opacity: 0.6 } },
      { text: "evaluated", shape: "dot", style: EVALUATED },
    ],
    paint(plot) {
      paintGround(plot, scene);
      for (const trail of tracksOf(recent, (i) => frames[i].optima, place).filter((track) => track.last === frame)) {
        plot.line(trail.points, { stroke: idColour(trail.id), opacity: 0.6, class: "trail" });
      }
      plot.marks(points, "dot", { ...EVALUATED, class: "evaluated" });
      plot.marks(scene.peaks.map(place), "ring", { ...TRUE_PEAK, class: "peaks" });
      plot.marks(best ? [best] : [], "diamond", BEST);
      for (const peak of scene.peaks) plot.hint(place(peak), () => `true peak: ${rounded(peak[3])}`);
      for (const spot of optima) {
        plot.marks([place(spot)], "disc", { fill: idColour(spot[0]), stroke: "var(--paper)", "data-id": spot[0] });
        plot.hint(place(spot), () => `#${spot[0]}: ${rounded(spot[3])}`);
      }
      for (const spot of optima) plot.label(place(spot), `#${spot[0]}`);
    },
  };
}

/** @returns {Chart} */
function errorChart() {
  const { low, high } = extent(takes.flatMap((take) => take.frames.map(({ error }) => error)));
  const floor = high > 0 ? high * 1e-7 : 0;
  const lines = takes.map((take) => take.frames.map(({ error }, i) => [times[i], Math.max(floor, error)]));
  const start = firstInView(frame);
  const changes = film.starts.slice(1);
  const stroke = (/** @type {number} */ i) => ({ ...seriesStroke(i), "stroke-dasharray": undefined, "stroke-width": 1.2 });
  return {
    title: "Current error",
    subtitle: `the highest peak minus the best value evaluated since the latest change${
      low < floor ? `; errors below ${rounded(floor, 1)} are drawn at that level` : ""
    }`,
    x: { ...timeAxis, low: start > 0 ? times[start - 1] + 1 : 0, high: times[Math.min(start + framesInView, times.length) - 1] },
    y: axisOver(
      "error",
      lines.flat().map(([, error]) => error),
    ),
    height: 150,
    left: AXIS_ROOM,
    legend: [
      ...takes.map(({ name }, i) => ({ text: name, style: { ...stroke(i), "stroke-width": 2 } })),
      ...(changes.length > 0 ? [/** @type {const} */ ({ text: "change", shape: "bar", style: { stroke: "var(--faint)" } })] : []),
    ],
    paint(plot) {
      plot.rules(changes, { stroke: "var(--faint)", opacity: 0.7 });
      for (const i of range(lines.length).reverse()) plot.line(lines[i], stroke(i));
      for (const [i, { name, frames }] of takes.entries()) {
        plot.hintAlong(lines[i], (at) => hintText(name, rounded(frames[at].error, 3), times[at]));
      }
    },
  };
}

/** @returns {Chart} */
function lossChart() {
  const lines = harvests.map(({ drawn, available }) => times.map((time, i) => [time, available[i] - drawn[i]]));
  const stroke = (/** @type {number} */ i) => ({ ...seriesStroke(i), "stroke-width": 2 });
  return {
    title: "Energy lost so far",
    subtitle: "what the highest peak offered minus what was harvested; each evaluation lasts a second",
    x: timeAxis,
    y: { title: "energy (Wh)", low: 0, high: extent(lines.flat().map(([, lost]) => lost)).high, margin: 6 },
    height: 200,
    left: AXIS_ROOM,
    legend: takes.map(({ name }, i) => ({ text: name, style: stroke(i) })),
    paint(plot) {
      for (const [i, line] of lines.entries()) {
        plot.line(line, { ...stroke(i), class: "lost" });
        plot.hintAlong(line, (at) => hintText(takes[i].name, `${line[at][1].toFixed(1)} Wh`, times[at]));
      }
    },
  };
}

/** The first variable of every peak and optimum, over the whole run. @param {Take} take @returns {Chart} */
function trackChart({ name, frames }) {
  const all = range(moments.length);
  const place = (/** @type {Spot} */ spot, /** @type {number} */ i) => [times[i], spot[1]];
  // Only the live demo has a frame for every evaluation.
  const probes = harvests.length > 0 ? frames.flatMap(({ points }, i) => points.map(([x]) => [times[i], x])) : [];
  return {
    title: `Tracks of ${name}`,
    x: timeAxis,
    y: across,
    height: 220,
    left: AXIS_ROOM,
    legend: [
      { text: "true peak", style: { ...TRUE_TRACK, "stroke-linecap": "butt" } },
      { text: "reported optimum, one colour for each id", style: { stroke: idColour(1) } },
      ...(probes.length > 0 ? [/** @type {const} */ ({ text: "evaluated", shape: "dot", style: EVALUATED })] : []),
    ],
    paint(plot) {
      const draw = (/** @type {string} */ label, /** @type {Point[]} */ points, /** @type {Attributes} */ style) => {
        plot.line(points, style);
        plot.hintAlong(points, (at) => hintText(label, `${across.title} = ${rounded(points[at][1], 4)}`, points[at][0]));
      };
      for (const { points } of tracksOf(all, (i) => scenes[moments[i].scene].peaks, place)) draw("true peak", points, TRUE_TRACK);
      plot.marks(probes, "dot", EVALUATED);
      for (const { id, points } of tracksOf(all, (i) => frames[i].optima, place))
        draw(`#${id}`, points, { stroke: idColour(id) });
    },
  };
}
