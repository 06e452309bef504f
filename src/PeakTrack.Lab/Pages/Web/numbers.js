/** A number with that many significant digits; JSON's null stands for no finite value.
 * @param {number | null} value @param {number} digits */
export function rounded(value, digits = 6) {
  if (value === null) return "–";
  const short = Number(value.toPrecision(digits));
  const size = Math.abs(short);
  return size !== 0 && (size < 1e-4 || size >= 10 ** Math.max(digits, 7))
    ? short.toExponential().replace("e+", "e")
    : String(short);
}

/** @param {number} count */
export function grouped(count) {
  return count.toLocaleString("en-US");
}

/** The least and the greatest of the finite values, or 0 and 1. @param {(number | null)[]} values */
export function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value !== null && Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return low <= high ? { low, high } : { low: 0, high: 1 };
}

/** 0, 1, ... count - 1. @param {number} count */
export function range(count) {
  return Array.from({ length: count }, (_, i) => i);
}

/** "1 breach", "2 breaches". @param {number} count @param {string} one @param {string} many */
export function counted(count, one, many = `${one}s`) {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}
