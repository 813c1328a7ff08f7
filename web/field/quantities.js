// What can be shown on the mesh. An array needs a row only for a look of its own.

import { wordingOf } from '../core/measures.js';

/** @typedef {import('../core/binary.js').Values} Values */
/**
 * @typedef {object} Quantity
 * @property {string} label
 * @property {import('../core/units.js').Dimension} [dimension]
 * @property {import('./colours.js').PaletteName} palette
 * @property {boolean} [mayBeLog]
 * @property {boolean} [ofRock] its arrays come with the mesh, not with each snapshot
 * @property {string[]} arrays
 * @property {(arrays: Values[]) => Values} [combine] where there is more than one array
 */

export const VELOCITY = ['velocity_x', 'velocity_y'];

/**
 * @param {string} name of an array
 * @param {Quantity['palette']} [palette]
 * @returns {Quantity}
 */
function plain(name, palette = 'viridis') {
  const { label, dimension } = /** @type {Quantity} */ (wordingOf(name));
  return { label, dimension, palette, arrays: [name] };
}

/** @type {Record<string, Quantity>} */
export const QUANTITIES = {
  concentration: plain('concentration'),
  pressure: plain('pressure', 'magma'),
  speed: {
    label: 'Darcy speed',
    dimension: 'speed',
    palette: 'magma',
    mayBeLog: true,
    arrays: VELOCITY,
    combine: ([x, y]) => Float32Array.from(x).map((u, k) => Math.sqrt(u * u + y[k] * y[k])),
  },
  permeability: {
    label: 'Permeability',
    dimension: 'permeability',
    palette: 'cividis',
    mayBeLog: true,
    ofRock: true,
    arrays: ['permeability_xx', 'permeability_xy', 'permeability_yy'],
    // The geometric mean of the principal values, which is k itself for isotropic rock.
    combine: ([xx, xy, yy]) =>
      Float64Array.from(xx).map((k, i) => Math.sqrt(k * yy[i] - xy[i] ** 2)),
  },
  porosity: { ...plain('porosity', 'cividis'), ofRock: true },
  zones: plain('alpha', 'zones'),
};

/**
 * @param {import('../jobs/run.js').Run} run
 * @returns {[string, Quantity][]} those above that it has, then the rest of its state
 */
export function quantitiesOf({ job, arrayNames: { fixed, state } }) {
  const known = Object.entries(QUANTITIES);
  const has = (/** @type {string} */ name) => fixed.includes(name) || state.includes(name);
  const rest = state.filter((name) => !known.some(([, { arrays }]) => arrays.includes(name)));
  return known
    .filter(([key, { arrays }]) => arrays.every(has) && (key !== 'zones' || job.method === 'gem'))
    .concat(rest.map((name) => [name, plain(name)]));
}

/**
 * @param {Quantity} quantity
 * @param {Record<string, Values>} arrays
 * @returns {Values | undefined} one a cell, unless an array is missing
 */
export function valuesOf(quantity, arrays) {
  if (!quantity.arrays.every((name) => name in arrays)) return undefined;
  const parts = quantity.arrays.map((name) => arrays[name]);
  return quantity.combine ? quantity.combine(parts) : parts[0];
}
