// The advection schemes, and the keys of a request's "scheme" that each takes.

import { isObject } from './json.js';
import { applies, keyAt } from './keys.js';

/** @type {Record<string, {note?: string, options: string[]}>} */
export const METHODS = Object.fromEntries(
  (keyAt('/scheme/method').choices ?? []).map(({ value, label, scopes = [] }) => {
    const own = keyAt('/scheme').members?.filter((key) => key.only && applies(key, scopes)) ?? [];
    return [value, { note: label, options: own.map(({ name }) => name) }];
  }),
);

/**
 * A "scheme" changed to another method. Options of other methods go; unknown keys stay.
 * @param {string | undefined} method undefined leaves the choice to the daemon
 * @param {unknown} scheme
 * @returns {import('./json.js').JsonObject}
 */
export function schemeFor(method, scheme) {
  const own = METHODS[method ?? 'ellam-exact'].options;
  const known = ['method', ...Object.values(METHODS).flatMap(({ options }) => options)];
  const kept = Object.entries(isObject(scheme) ? scheme : {}).filter(
    ([key]) => own.includes(key) || !known.includes(key),
  );
  return { ...(method && { method }), ...Object.fromEntries(kept) };
}
