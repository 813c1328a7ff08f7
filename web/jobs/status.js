// How a job stands, wherever it is listed.

import { h } from '../core/dom.js';
import { measure } from '../core/measures.js';
import { unitsOf } from '../core/units.js';
import { badge } from '../ui/blocks.js';

/** @typedef {import('../core/api.js').Job} Job */

/**
 * @param {{status: string, summary?: Job['summary'], verdict?: string | null}} item a job or a study
 * @returns {import('../core/dom.js').Leaf[]}
 */
export function statusBadges({ status, summary, verdict = summary?.verdict }) {
  const unmet = status === 'succeeded' && verdict === 'failed';
  return [badge(status), unmet && h('span', { class: 'badge warning' }, 'Expectation not met')];
}

/**
 * A list has no request to tell the unit of concentration, so the size of the values must.
 * @param {Job} job
 * @returns {string}
 */
export function recoveryOf({ recovery, summary }) {
  return measure('recovery', unitsOf({}, summary?.c_max ?? recovery)).write(recovery);
}
