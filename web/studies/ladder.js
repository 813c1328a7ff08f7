// The levels of a refinement: how many a verdict takes, what each one is, and what they cost.

import { plural, roughDuration } from '../core/format.js';
import { getAt, isObject, withAt } from '../core/json.js';

/** @typedef {import('../core/api.js').Summary} Summary */
/** @typedef {import('../core/json.js').JsonObject} JsonObject */

export const UNSTABLE = 'unstable-displacement';

/** The daemon's limit. */
const MOST_LEVELS = 12;

/**
 * @param {unknown} value
 * @returns {value is number}
 */
export function isLevelCount(value) {
  return Number.isInteger(value) && Number(value) >= 2 && Number(value) <= MOST_LEVELS;
}

/**
 * Three levels show an order. The daemon wants a fourth to confirm it for an unstable case.
 * @param {Summary | null} summary
 * @returns {number}
 */
export function levelsForVerdict(summary) {
  return summary?.warning_codes.includes(UNSTABLE) ? 4 : 3;
}

/**
 * @param {unknown} value a field, or a group of fields
 * @returns {boolean}
 */
function isCellByCell(value) {
  if (!isObject(value)) return Array.isArray(value);
  return typeof value.file === 'string' || Object.values(value).some(isCellByCell);
}

/**
 * The request with its cell size and step halved, as the daemon does it (api/study/member.c).
 * @param {JsonObject} request
 * @param {number} times negative to double them, if canCoarsen()
 * @returns {JsonObject}
 */
export function halved(request, times) {
  /** @type {(from: JsonObject, at: string, change: (value: number) => number) => JsonObject} */
  const changed = (from, pointer, change) =>
    withAt(from, pointer, change(Number(getAt(from, pointer) ?? 0)));
  const stepped = changed(request, '/time/step', (step) => step / 2 ** times);
  if (!isFreeGrid(request)) return changed(stepped, '/mesh/refine', (refine) => refine + times);
  const scale = (/** @type {number} */ cells) => cells * 2 ** times;
  return changed(changed(stepped, '/mesh/nx', scale), '/mesh/ny', scale);
}

/**
 * @param {JsonObject} request
 * @returns {boolean} whether its mesh is generated, and no field is tied to that mesh's cells
 */
function isFreeGrid({ mesh, rock, initial, diffusion }) {
  return isObject(mesh) && 'nx' in mesh && ![rock, initial, diffusion].some(isCellByCell);
}

/**
 * @param {JsonObject} request
 * @returns {boolean} whether it is itself the halving of a coarser one
 */
export function canCoarsen(request) {
  const mesh = (/** @type {string} */ key) => Number(getAt(request, `/mesh/${key}`));
  return isFreeGrid(request) ? mesh('nx') % 2 === 0 && mesh('ny') % 2 === 0 : mesh('refine') > 0;
}

/**
 * A halving gives four times the cells and twice the steps.
 * @param {Pick<Summary, 'cells' | 'steps' | 'seconds'>} summary of a run that is one of the levels
 * @param {number} levels
 * @param {number} finer how many of them are finer than that run
 * @returns {string}
 */
export function ladderCost({ cells, steps, seconds }, levels, finer) {
  const work = (8 ** (finer + 1) - 8 ** (finer + 1 - levels)) / 7;
  const finest = `${plural(cells * 4 ** finer, 'cell')} and ${plural(steps * 2 ** finer, 'step')}`;
  return `${levels} levels, up to about ${finest}: ${roughDuration(seconds * work)} of computing`;
}
