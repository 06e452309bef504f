import { svg } from "./dom.js";

/** @import { Attributes } from "./dom.js" */
/** @import { Scale } from "./scale.js" */
/** @typedef {number[]} Point x and y, in the axes' units. */
/** @typedef {{x: number, y: number, text: () => string}} Hint A text for a pixel. */
/** @typedef {keyof typeof SHAPES} Shape */

const SERIES_COLOURS = 7;
const NAME_HEIGHT = 13;
const HINT_REACH = 30;
const HALO = {
  fill: "var(--ink)",
  stroke: "var(--paper)",
  "stroke-width": 3,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
};
const DASHES = [undefined, "7 3", "2 3", "9 3 2 3", "12 4"];

/** Paths around the present position. */
const SHAPES = {
  dot: "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  loop: "m-2.8 0a2.8 2.8 0 1 0 5.6 0a2.8 2.8 0 1 0-5.6 0",
  square: "m-6-6h12v12h-12z",
  disc: "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
  ring: "m-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0",
  triangle: "m0-4.5l4 7.5h-8z",
  cross: "m-3.5-3.5l7 7m0-7l-7 7",
  diamond: "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
  bar: "m0-7v14",
};

/** @param {number} index */
export function seriesColour(index) {
  return `var(--series${index % SERIES_COLOURS})`;
}

/** An optimum keeps its colour in every figure. @param {number} id */
export function idColour(id) {
  return seriesColour(id - 1);
}

/** Lines differ in their dashes too, for print in grey. @param {number} index @returns {Attributes} */
export function seriesStroke(index) {
  return { stroke: seriesColour(index), "stroke-dasharray": DASHES[index % DASHES.length] };
}

/** @param {number[][]} pixels @param {Shape} shape @param {Attributes} style */
export function marksAt(pixels, shape, style) {
  return svg("path", { d: pixels.map(([x, y]) => `M${x} ${y}${SHAPES[shape]}`).join(""), fill: "none", ...style });
}

/** The area between a figure's axes. */
export class Plot {
  /** What is drawn outside the clipped area. */
  beside = svg("g");

  /** @type {number[][]} */
  #labelled = [];

  /** Each gives what it has to show for the pointer's pixel. @type {((x: number, y: number) => Hint[])[]} */
  #hints = [];

  /** @param {Scale} x @param {Scale} y @param {{left: number, top: number, right: number, bottom: number}} box */
  constructor(x, y, box) {
    this.x = x;
    this.y = y;
    this.box = box;
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    // An inner svg element clips, and with this viewBox it keeps the figure's pixels.
    this.element = svg("svg", { x: box.left, y: box.top, width, height, viewBox: `${box.left} ${box.top} ${width} ${height}` });
  }

  /** @param {Point[]} points @param {Attributes} style */
  line(points, style) {
    this.#path(this.#trace(points), { fill: "none", "stroke-width": 1.8, "stroke-linejoin": "round", ...style });
  }

  /** A line that holds each value until the next. @param {Point[]} points @param {Attributes} style */
  steps(points, style) {
    this.line(
      points.flatMap((point, i) => (i === 0 ? [point] : [[point[0], points[i - 1][1]], point])),
      style,
    );
  }

  /** @param {Point[]} outline @param {Attributes} style */
  area(outline, style) {
    if (outline.length > 0) this.#path(`${this.#trace(outline)}z`, style);
  }

  /** Shades the whole height between two values of x. @param {number} from @param {number} to @param {Attributes} style */
  shadeBetween(from, to, style) {
    const { left, right, top, bottom } = this.box;
    const [start, end] = [Math.max(left, this.x.at(from)), Math.min(right, this.x.at(to))];
    this.#path(`M${start} ${top}L${end} ${top}V${bottom}H${start}z`, style);
  }

  /** Draws a limit, and shades what lies above it. @param {number} y @param {string} colour */
  shadeAbove(y, colour) {
    const { left, right, top } = this.box;
    const line = `M${left} ${this.y.at(y)}H${right}`;
    this.#path(`${line}V${top}H${left}z`, { fill: colour, "fill-opacity": 0.1 });
    this.#path(line, { stroke: colour, class: "limit" });
  }

  /** Explains an empty figure. @param {string} text */
  say(text) {
    const { left, right, top, bottom } = this.box;
    this.element.append(svg("text", { x: (left + right) / 2, y: (top + bottom) / 2, "text-anchor": "middle", ...HALO }, text));
  }

  /** @param {Point[]} points @param {Shape} shape @param {Attributes} style */
  marks(points, shape, style) {
    const pixels = points.map(([x, y]) => [this.x.at(x), this.y.at(y)]);
    this.element.append(marksAt(pixels, shape, style));
  }

  /** Upright lines, which shrink to ticks where they would hide the data.
   * @param {number[]} xs @param {Attributes} style @param {boolean} atTop Asks for ticks along the upper edge. */
  rules(xs, style, atTop = false) {
    const { left, right, top, bottom } = this.box;
    const pixels = [...new Set(xs.map((x) => Math.floor(this.x.at(x)) + 0.5))].filter((x) => x >= left && x <= right);
    const [from, to] = atTop ? [top, top + 6] : [bottom, pixels.length > (right - left) / 16 ? bottom - 6 : top];
    this.#path(pixels.map((x) => `M${x} ${from}V${to}`).join(""), style);
  }

  /** Names a point, unless an earlier label is in the way.
   * @param {Point} point @param {string} text @param {boolean} isLevel Puts it at the point's height, not above. */
  label(point, text, isLevel = false) {
    const { left, right, top, bottom } = this.box;
    const [x, y, width] = [this.x.at(point[0]), this.y.at(point[1]), 7 * text.length];
    const [textX, textY] = [x + 9 + width > right ? x - 9 - width : x + 9, y + (isLevel ? 4 : y - 18 < top ? 15 : -6)];
    const taken = this.#labelled.some(([u, v]) => Math.abs(u - textX) < width + 2 && Math.abs(v - textY) < 12);
    if (taken || x < left || x > right || y < top || y > bottom) return;
    this.#labelled.push([textX, textY]);
    this.element.append(svg("text", { x: textX, y: textY, "font-size": 11, ...HALO }, text));
  }

  /** Names lines beside their right ends: as many of the first as fit, moved apart.
   * @param {{y: number, text: string, colour: string}[]} names */
  nameEnds(names) {
    const { right, top, bottom } = this.box;
    const kept = names
      .slice(0, Math.floor((bottom - top) / NAME_HEIGHT))
      .map((name) => ({ ...name, y: this.y.at(name.y) }))
      .sort((a, b) => a.y - b.y);
    let y = top - NAME_HEIGHT;
    kept.forEach((name, i) => {
      y = Math.min(Math.max(name.y, y + NAME_HEIGHT), bottom - NAME_HEIGHT * (kept.length - i - 0.5));
      this.beside.append(
        svg("path", { d: `M${right - 6} ${name.y}L${right + 6} ${y}h4`, fill: "none", stroke: name.colour, "stroke-width": 1.2 }),
        svg("text", { x: right + 13, y: y + 4, fill: "var(--ink)", "font-size": 11 }, name.text),
      );
    });
  }

  /** Stretches a picture over both axes. @param {string} href */
  image(href) {
    const [x, y, width, height] = [this.x.start, this.y.start + this.y.length, this.x.length, -this.y.length];
    this.element.append(svg("image", { href, x, y, width, height, preserveAspectRatio: "none" }));
  }

  /** A text for a pointer near a point. @param {Point} point @param {() => string} text */
  hint(point, text) {
    const hint = this.#hintOf(point, text);
    this.#hints.push((x, y) => (Math.hypot(hint.x - x, hint.y - y) < HINT_REACH ? [hint] : []));
  }

  /** A text for a pointer anywhere above or below a line. @param {Point[]} points @param {(index: number) => string} text */
  hintAlong(points, text) {
    this.#hints.push((x, y) => {
      if (!this.#isOver(points, x, y)) return [];
      const gaps = points.map((point) => Math.abs(this.x.at(point[0]) - x));
      const reach = gaps.reduce((a, b) => Math.min(a, b)) + HINT_REACH / 4;
      return points.flatMap((point, i) => (gaps[i] <= reach ? [this.#hintOf(point, () => text(i))] : []));
    });
  }

  /** The same for a line that holds each value until the next.
   * @param {Point[]} points @param {(x: number, y: number) => string} text */
  hintAlongSteps(points, text) {
    this.#hints.push((x, y) => {
      if (!this.#isOver(points, x, y)) return [];
      const at = Math.max(points[0][0], Math.min(points[points.length - 1][0], this.x.valueAt(x)));
      const [, value] = points.findLast((point) => point[0] <= at) ?? points[0];
      return [this.#hintOf([at, value], () => text(at, value))];
    });
  }

  /** @param {number} x @param {number} y @returns {Hint | undefined} */
  nearestHint(x, y) {
    const distance = (/** @type {Hint} */ hint) => Math.hypot(hint.x - x, hint.y - y);
    return this.#hints.flatMap((find) => find(x, y)).sort((a, b) => distance(a) - distance(b))[0];
  }

  /** @param {Point} point @param {() => string} text @returns {Hint} */
  #hintOf([x, y], text) {
    return { x: this.x.at(x), y: Math.max(this.box.top, Math.min(this.box.bottom, this.y.at(y))), text };
  }

  /** Whether a pixel is within the plot's height and a line's length.
   * @param {Point[]} points @param {number} x @param {number} y */
  #isOver(points, x, y) {
    if (points.length === 0 || y < this.box.top || y > this.box.bottom) return false;
    return x >= this.x.at(points[0][0]) - HINT_REACH && x <= this.x.at(points[points.length - 1][0]) + HINT_REACH;
  }

  /** @param {string} d @param {Attributes} style */
  #path(d, style) {
    this.element.append(svg("path", { d, ...style }));
  }

  /** @param {Point[]} points */
  #trace(points) {
    const pixels = points.map(([x, y]) => `${this.x.at(x)} ${this.y.at(y)}`);
    return pixels.length === 0 ? "" : `M${pixels.filter((pixel, i) => pixel !== pixels[i - 1]).join("L")}`;
  }
}
