import { extent, range, rounded } from "./numbers.js";
import { dateTicks } from "./time.js";

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {number} low
 * @property {number} high
 * @property {boolean} [log]
 * @property {boolean} [counts] Whole numbers, shortened to 20k and 3M.
 * @property {boolean} [dates] Seconds since 1970, shown as dates and times of day.
 * @property {number} [margin] Pixels left free at both ends.
 * @property {string[]} [names] Categories at 0, 1, 2, ... in place of numbers.
 */

/** An axis that holds the values, and is logarithmic where they span a wide ratio.
 * @param {string} title @param {(number | null)[]} values @returns {Axis} */
export function axisOver(title, values) {
  const { low, high } = extent(values);
  return { title, low, high, log: low > 0 && high / low > 50, margin: 10 };
}

/** @param {string} title @param {string[]} names @returns {Axis} */
export function categories(title, names) {
  return { title, names, low: -0.5, high: names.length - 0.5 };
}

/** Maps an axis to the pixels from `start` to `end`. */
export class Scale {
  /** @param {Axis} axis @param {number} start @param {number} end */
  constructor(axis, start, end) {
    const margin = Math.sign(end - start) * (axis.margin ?? 0);
    // A range within rounding error has no ticks that could be told apart.
    const room = axis.high - axis.low <= 1e-13 * Math.abs(axis.low) ? Math.abs(axis.low) / 10 || 1 : 0;
    this.axis = axis;
    this.low = Math.max(axis.low - room, -Number.MAX_VALUE);
    this.high = Math.min(axis.high + room, Number.MAX_VALUE);
    this.start = start + margin;
    this.length = end - start - 2 * margin;
  }

  /** @param {number} value */
  at(value) {
    // Halves, since the difference of two doubles can overflow.
    const warp = (/** @type {number} */ v) => (this.axis.log ? Math.log(Math.max(v, Number.MIN_VALUE)) : v / 2);
    const share = (warp(value) - warp(this.low)) / (warp(this.high) - warp(this.low));
    return Math.round(10 * (this.start + this.length * Math.max(-1e4, Math.min(1e4, share)))) / 10;
  }

  /** The value at a pixel of a linear axis. @param {number} pixel */
  valueAt(pixel) {
    return this.low + (this.high - this.low) * Math.max(0, Math.min(1, (pixel - this.start) / this.length));
  }

  /** @param {number} spacing The fewest pixels between two ticks. @returns {{value: number, text: string}[]} */
  ticks(spacing) {
    const most = Math.max(2, Math.floor(Math.abs(this.length) / spacing));
    const { names, log, counts, dates } = this.axis;
    if (dates) return dateTicks(this.low, this.high, most);
    if (names) {
      return names.map((text, value) => ({ value, text })).filter((_, i) => i % Math.ceil(names.length / most) === 0);
    }
    const within = (/** @type {number} */ count) =>
      (log && this.high / this.low >= 10 ? this.#decades(count) : this.#steps(count)).filter(
        (value) => value >= this.low && value <= this.high,
      );
    // One tick alone gives no scale.
    const values = within(most).length > 1 ? within(most) : within(most + 2);
    const [unit, suffix] = !counts || this.high < 1e4 ? [1, ""] : this.high < 1e6 ? [1e3, "k"] : [1e6, "M"];
    const text = (/** @type {number} */ value) => rounded(Number((value / unit).toPrecision(14)), digitsToPart(values));
    return values.map((value) => ({ value, text: value === 0 ? "0" : text(value) + suffix }));
  }

  /** @param {number} most */
  #steps(most) {
    const rough = Math.max(this.high / most - this.low / most, this.axis.counts ? 1 : 1e-300);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= 0.8 * rough) ?? 10);
    return range(2 * most).map((i) => (Math.ceil(this.low / step) + i) * step);
  }

  /** @param {number} most */
  #decades(most) {
    const first = Math.floor(Math.log10(this.low));
    const count = Math.ceil(Math.log10(this.high)) - first;
    const factors = 3 * count <= most + 2 ? [1, 2, 5] : [1];
    const stride = Math.ceil(count / (most + 1));
    return range(count + 1)
      .filter((i) => (first + i) % stride === 0)
      .flatMap((i) => factors.map((factor) => Number(`${factor}e${first + i}`)));
  }
}

/** The significant digits that tell neighbouring ticks apart. @param {number[]} ticks */
function digitsToPart([first = 0, second = first + 1]) {
  return 6 + Math.max(0, Math.min(9, Math.floor(Math.log10(Math.abs(first / (second - first))))) || 0);
}
