// How the numbers of a summary or a series are named and written.

import { count, duration, heading, isNumber, number, percent, withUnit, words } from './format.js';

/** @typedef {import('./units.js').Units} Units */
/**
 * @typedef {object} Measure
 * @property {string} [label] where the key's own words will not do
 * @property {import('./units.js').Dimension} [dimension]
 * @property {(value: number) => string} [write]
 * @property {string} [help]
 */

/** @param {number} value */
const small = (value) => number(value, 2);

/** @type {Record<string, Measure | undefined>} */
const MEASURES = {
  recovery: { write: percent, help: 'The mean concentration, weighted by pore volume' },
  mass_error: {
    write: small,
    help: 'The mass in the cells against the initial mass plus all that came in and went out',
  },
  worst_mass_error: { write: small },
  overshoot: { write: small, help: 'The worst excess over the initial and injected values' },
  undershoot: { write: small, help: 'The worst shortfall below the initial and injected values' },
  final_overshoot: { write: small },
  final_undershoot: { write: small },
  volume_error: { write: small },
  breakthrough_time: {
    label: 'Breakthrough',
    dimension: 'time',
    help: 'When a producer has first changed by 1% of the range of the initial and injected concentrations',
  },
  switch_time: { dimension: 'time' },
  c_min: { label: 'Lowest concentration' },
  c_max: { label: 'Highest concentration' },
  l1_error: { label: 'L1 error' },
  l2_error: { label: 'L2 error' },
  cells: { write: count },
  steps: { write: count },
  seconds: { label: 'Run time', write: duration },
  pressure: { dimension: 'pressure' },
  rate: { dimension: 'rate' },
};

/** @type {Measure} */
const MEAN_CONCENTRATION = { label: 'Mean concentration', help: 'The summary’s "recovery"' };

/**
 * @param {string} key
 * @param {Units} [units]
 * @returns {{label: string, title: string, help?: string, isFraction: boolean,
 *   write: (value: unknown) => string}} `title` and `write` add the unit
 */
export function measure(key, units = {}) {
  const known = key === 'recovery' && units.noRecovery ? MEAN_CONCENTRATION : MEASURES[key];
  const { label = words(key), dimension, write = number, help } = known ?? {};
  const unit = dimension && units[dimension];
  return {
    label,
    title: heading(label, unit),
    help,
    isFraction: write === percent,
    write: (value) => (isNumber(value) ? withUnit(write(value), unit) : number(null)),
  };
}
