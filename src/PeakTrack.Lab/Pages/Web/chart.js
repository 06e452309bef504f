import { svg } from "./dom.js";
import { marksAt, Plot } from "./plot.js";
import { Scale } from "./scale.js";

/** @import { Attributes } from "./dom.js" */
/** @import { Shape } from "./plot.js" */
/** @import { Axis } from "./scale.js" */
/** @typedef {{text: string, style: Attributes, shape?: Shape}} Key An entry of a legend; without a shape, a line. */
/**
 * @typedef {object} Chart
 * @property {string} title
 * @property {string} [subtitle]
 * @property {Axis} x
 * @property {Axis} y
 * @property {number | "square"} height Of the area between the axes.
 * @property {Key[]} [legend]
 * @property {number} [left] The least room for the upright axis, so that stacked charts line up.
 * @property {number} [right] The room beside the plot, for the names of its lines.
 * @property {(plot: Plot) => void} paint
 */

const FONT = "Helvetica, Arial, sans-serif";
const LINE = 16;
const LARGEST_SQUARE = 520;
const ruler = document.createElement("canvas").getContext("2d");

/** @param {string} text @param {string} font */
function widthOf(text, font = "12px") {
  if (!ruler) return 7 * text.length;
  ruler.font = `${font} ${FONT}`;
  return ruler.measureText(text).width;
}

/** Breaks text into at most so many lines. @param {string} text @param {number} width @param {number} most */
function wrapped(text, width, most, font = "12px") {
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length === most || (lines.length > 0 && widthOf(longer, font) <= width)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => {
    const share = width / widthOf(line, font);
    return share >= 1 ? line : `${[...line].slice(0, Math.max(1, Math.floor([...line].length * share) - 2)).join("")}…`;
  });
}

/** @param {string[]} lines @param {number} x @param {number} y @param {Attributes} style */
function textLines(lines, x, y, style = {}) {
  return lines.map((line, i) => svg("text", { x, y: y + i * (LINE - 1), ...style }, line));
}

/** Draws title, subtitle and legend, and returns where they end.
 * @param {SVGElement} root @param {Chart} chart @param {number} width */
function drawHeading(root, chart, width) {
  const title = wrapped(chart.title, width - 80, 3, "bold 14px");
  const subtitle = chart.subtitle ? wrapped(chart.subtitle, width, 4) : [];
  root.append(...textLines(title, 0, LINE, { "font-size": 14, "font-weight": "bold", fill: "var(--ink)" }));
  root.append(...textLines(subtitle, 0, LINE * (title.length + 1) + 3));
  let [x, y] = [Infinity, LINE * (title.length + subtitle.length) + 3];
  for (const { text, style, shape } of chart.legend ?? []) {
    const indent = shape ? 21 : 31;
    const [label] = wrapped(text, width - indent, 1);
    if (x + indent + widthOf(label) > width) [x, y] = [0, y + LINE + 3];
    root.append(
      shape ? marksAt([[x + 9, y - 4]], shape, style) : svg("path", { d: `M${x} ${y - 4}h26`, "stroke-width": 2, ...style }),
      svg("text", { x: x + indent, y, fill: "var(--ink)" }, label),
    );
    x += indent + widthOf(label) + 14;
  }
  return y + 12;
}

/** Draws a chart at its true size in pixels, so that its text is legible on any screen.
 * @param {Chart} chart @param {number} width */
export function drawChart(chart, width) {
  const root = svg("svg", { role: "img", "aria-label": chart.title, "font-family": FONT, "font-size": 12, fill: "var(--soft)" });
  const top = drawHeading(root, chart, width);
  const height = chart.height === "square" ? Math.min(width - 70, LARGEST_SQUARE) : chart.height;
  const bottom = top + height;

  const y = chart.y.names ? new Scale(chart.y, top, bottom) : new Scale(chart.y, bottom, top);
  const yTicks = y.ticks(chart.y.names ? 1 : 36).map((tick) => ({ ...tick, lines: wrapped(tick.text, 0.4 * width, 2) }));
  const widest = Math.max(0, ...yTicks.flatMap((tick) => tick.lines.map((line) => widthOf(line))));
  const left = Math.max(chart.left ?? 0, Math.ceil(widest) + (chart.y.title ? 30 : 10));
  const right = chart.height === "square" ? Math.min(left + height, width - 14) : width - (chart.right ?? 14);
  const x = new Scale(chart.x, left, right);

  for (const { value, lines } of yTicks) {
    const [end, stroke] = chart.height === "square" ? [left - 4, "var(--soft)"] : [right, "var(--grid)"];
    root.append(svg("path", { d: `M${left} ${Math.round(y.at(value)) + 0.5}H${end}`, stroke }));
    root.append(...textLines(lines, left - 7, y.at(value) + 11 - 7 * lines.length, { "text-anchor": "end", class: "y-tick" }));
  }
  const middle = { "text-anchor": "middle" };
  for (const { value, text } of x.ticks(
    Math.max(chart.x.names ? 0 : 60, ...x.ticks(1e3).map((tick) => widthOf(tick.text) + 24)),
  )) {
    const half = widthOf(text) / 2;
    root.append(svg("path", { d: `M${x.at(value)} ${bottom}v4`, stroke: "var(--soft)" }));
    root.append(...textLines([text], Math.min(x.at(value), width - half), bottom + 17, { ...middle, class: "x-tick" }));
  }
  const titleOf = (/** @type {Axis} */ axis, /** @type {number} */ room) =>
    wrapped(axis.log ? `${axis.title} (log scale)` : axis.title, room, 1);
  root.append(
    ...textLines(titleOf(chart.x, right - left), (left + right) / 2, bottom + 35, middle),
    ...textLines(titleOf(chart.y, height + 20), -(top + bottom) / 2, 12, { ...middle, transform: "rotate(-90)" }),
  );

  const plot = new Plot(x, y, { left, top, right, bottom });
  chart.paint(plot);
  root.append(
    plot.element,
    plot.beside,
    svg("path", { d: `M${left - 0.5} ${top}V${bottom + 0.5}H${right}`, fill: "none", stroke: "var(--soft)" }),
  );
  root.setAttribute("width", String(width));
  root.setAttribute("height", String(bottom + 42));
  root.setAttribute("viewBox", `0 0 ${width} ${bottom + 42}`);
  return { root, plot };
}
