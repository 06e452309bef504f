// How each kind of variable is written and drawn.
import { rounded } from "./numbers.js";
import { categories } from "./scale.js";

/** @import { Axis } from "./scale.js" */
/**
 * @typedef {object} Variable
 * @property {string} name
 * @property {number} low
 * @property {number} high
 * @property {"real" | "whole" | "log" | "stepped" | "angle" | "choice"} kind
 * @property {number} step
 * @property {string[]} choices A choice's value is an index into them.
 */

/** @param {Variable} variable @param {number} value */
export function exactText({ choices }, value) {
  return choices[value] ?? String(value);
}

/** Six digits, and more where a narrow range lies far from 0. @param {Variable} variable @param {number} value */
export function shortText(variable, value) {
  const { low, high, kind, step } = variable;
  if (kind === "whole" || kind === "choice" || step > 0) return exactText(variable, value);
  const digits = 6 + Math.max(0, Math.min(11, Math.floor(Math.log10(Math.abs(high) / (high - low))) || 0));
  const isFullTurn = kind === "angle" && value < high && rounded(value, digits) === rounded(high, digits);
  return rounded(isFullTurn ? low : value, digits);
}

/** "x = 1, y = 2". @param {Variable[]} variables @param {(number | null)[]} point */
export function pointText(variables, point) {
  return point.map((x, i) => `${variables[i].name} = ${x === null ? "unknown" : shortText(variables[i], x)}`).join(", ");
}

/** @param {Variable} variable @param {number[]} bounds */
export function boundsText(variable, bounds) {
  if (variable.kind === "choice") return variable.choices.slice(0, bounds[1] + 1).join(", ");
  return bounds.map((x) => shortText(variable, x)).join(" to ");
}

/** @param {Variable} variable @param {{low: number, high: number}} span @param {number} margin @returns {Axis} */
export function variableAxis({ name, kind, choices }, { low, high }, margin) {
  if (kind === "choice") return categories(name, choices);
  return { title: name, low, high, log: kind === "log", counts: kind === "whole", margin };
}

/** A path of [time, value] in pieces, so that an angle leaves at one end of its axis and comes back at the other.
 * @param {Variable | null} variable @param {number[][]} points */
export function cutAtSeam(variable, points) {
  if (variable?.kind !== "angle") return [points];
  const { low, high } = variable;
  const pieces = [points.slice(0, 1)];
  points.slice(1).forEach(([at, value], i) => {
    const move = value - points[i][1];
    if (Math.abs(move) > (high - low) / 2) {
      pieces[pieces.length - 1].push([at, move < 0 ? high : low]);
      pieces.push([[at, move < 0 ? low : high]]);
    }
    pieces[pieces.length - 1].push([at, value]);
  });
  return pieces;
}
