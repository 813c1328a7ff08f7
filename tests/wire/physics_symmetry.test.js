// A symmetric case gives a symmetric field: round-off decides no limiter and no eddy.
import assert from 'node:assert/strict';

import { assertSound, testSchemes } from '../support/physics.js';
import { assertNear, grid, standardCase } from './support/index.js';

const turn = (x, y) => [1000 - x, 1000 - y];
const flip = (x, y) => [y, x];

function assertSymmetric({ final }, image, what) {
  final.concentration.forEach((c, k) => {
    const [x, y] = image(final.x[k], final.y[k]);
    const twin = final.x.findIndex((_, i) => Math.hypot(final.x[i] - x, final.y[i] - y) < 1e-6);
    assertNear(final.concentration[twin], c, 1e-9, `${what}, cell ${k}`);
  });
}

/** An injector in the middle, and producers at `at` and at its image. */
function threeWells(type, n, image, at, changes) {
  return standardCase({
    mesh: grid(n, type),
    fluid: {},
    wells: [
      { at: [500, 500], rate: 30 },
      { at, rate: -15 },
      { at: image(...at), rate: -15 },
    ],
    time: { end: 1800, step: 36 },
    ...changes,
  });
}

testSchemes('a symmetric case stays symmetric', async (solve) => {
  for (const [type, image] of [['cartesian', turn], ['cartesian', flip], ['triangular', turn], ['hexagonal', flip]]) {
    for (const changes of [{}, { dispersion: {} }, { dispersion: { longitudinal: 50 }, fluid: { mobility_ratio: 2 } }]) {
      const run = await solve(threeWells(type, 20, image, [0, 500], changes));
      assertSound(run);
      assertSymmetric(run, image, `${type} ${JSON.stringify(changes)}`);
    }
  }
});

testSchemes('it stays so where eddies are removed', async (solve) => {
  for (const [type, image] of [['cartesian', turn], ['triangular', turn], ['triangular', flip], ['hexagonal', flip]]) {
    const rock = { porosity: 0.1, permeability: { xx: 80, yy: 80, xy: -79 } };
    const run = await solve(threeWells(type, 12, image, [100, 700], { rock, fluid: { mobility_ratio: 2 } }));
    assert.ok(run.summary.warning_codes.includes('false-circulation'), type);
    assertSound(run);
    assertSymmetric(run, image, type);
  }
});
