import { range, rounded } from "./numbers.js";

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const STEPS = [1, 2, 5, 15, 30, ...[1, 2, 5, 15, 30].map((n) => n * MINUTE), ...[1, 2, 3, 6, 12].map((n) => n * HOUR)];

/** Seconds that fall between 1990 and 2200 are taken to count from 1970, as Unix does. @param {number} seconds */
export function isDate(seconds) {
  return seconds >= 631_152_000 && seconds < 7_258_118_400;
}

/** "2026-03-01 14:05:09.250", in UTC. @param {number} seconds */
function stamp(seconds) {
  return new Date(Math.round(1000 * seconds)).toISOString().slice(0, -1).replace("T", " ");
}

/** @param {number} seconds */
export function timeText(seconds) {
  return isDate(seconds) ? `${stamp(seconds).replace(".000", "")} UTC` : `${rounded(seconds, 10)} s`;
}

/** "40 s", "12 min", "3 h" or "5 days". @param {number} seconds */
export function durationText(seconds) {
  const units = Object.entries({ days: DAY, h: HOUR, min: MINUTE });
  const [name, length] = units.find(([, length]) => seconds >= 2 * length) ?? ["s", 1];
  return `${Math.floor(seconds / length)} ${name}`;
}

/** @param {{low: number, high: number}} span @returns {import("./scale.js").Axis} */
export function clockAxis({ low, high }) {
  if (!isDate(low) || !isDate(high)) return { title: "time (s)", low, high, margin: 6 };
  const [first, last] = [low, high].map((seconds) => stamp(seconds).slice(0, 10));
  const title = `time (UTC), ${first === last ? first : `${first} to ${last}`}`;
  return { title, low, high: Math.max(high, low + 0.01), dates: true, margin: 6 };
}

/** Ticks at round times. @param {number} low @param {number} high @param {number} most */
export function dateTicks(low, high, most) {
  const rough = (high - low) / most;
  const step = [0.002, 0.01, 0.05, 0.2, ...STEPS].find((seconds) => seconds >= rough) ?? DAY * Math.ceil(rough / DAY);
  const from = step >= DAY ? 0 : high - low > DAY ? 5 : 11;
  const to = step >= DAY ? 10 : step >= MINUTE ? 16 : step >= 1 ? 19 : 23;
  return range(most + 1)
    .map((i) => (Math.ceil(low / step) + i) * step)
    .filter((value) => value <= high)
    .map((value) => ({ value, text: stamp(value).slice(from, to) }));
}

/** The time of an evaluation, on a straight line between those that are known.
 * @param {number[][]} times Each is [evaluation, seconds]. @param {number} at */
export function timeAt(times, at) {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle][0] < at) low = middle + 1;
    else high = middle;
  }
  const [after, late] = times[low];
  if (low === 0 || at >= after) return late;
  const [before, early] = times[low - 1];
  return early + ((late - early) * (at - before)) / (after - before);
}
