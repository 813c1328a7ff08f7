// mfem-ellam against known solutions, and what it refuses.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { assertSame, massOf, quadrilaterals, refusal, solve } from '../support/physics.js';
import { assertNear, standardCase } from './support/index.js';

const scheme = { method: 'mfem-ellam' };
const TYPES = ['cartesian', 'triangular'];

async function errors(type, sides, request) {
  const found = [];
  for (const n of sides) {
    const { summary } = await solve({ model: 'transport', mesh: { type, nx: n, ny: n }, scheme, ...request(n) });
    assert.ok(summary.worst_mass_error < 1e-12, `mass error ${summary.worst_mass_error}`);
    found.push(summary.l1_error);
  }
  return found;
}

const pulse = (stream_function, x, y) => (n) => {
  const exact = `exp(-((x - (${x}))^2 + (y - (${y}))^2)/0.012)`;
  return { velocity: { stream_function }, exact, initial: exact.replace(/\bt\b/g, '0'), time: { end: 1, step: 4 / n } };
};

for (const type of TYPES) {
  test(`a translated and a rotated pulse converge at second order (${type})`, async () => {
    const translated = pulse('0.3*y - 0.23*x', '0.35 + 0.3*t', '0.38 + 0.23*t');
    const rotated = pulse('-(x - 0.5)^2 - (y - 0.5)^2', '0.5 + 0.15*cos(2*t)', '0.5 + 0.15*sin(2*t)');
    for (const request of [translated, rotated]) {
      const [coarse, fine] = await errors(type, [20, 40], request);
      assert.ok(Math.log2(coarse / fine) > 1.8 && fine < 0.02, `errors of ${coarse} and ${fine}`);
    }
  });

  test(`a full tensor spreads a decaying pulse at second order (${type})`, async () => {
    const [xx, xy, yy] = ['(0.004 + 0.004*t)', '(0.002*t)', '(0.004 + 0.002*t)'];
    const [dx, dy, determinant] = ['(x - 0.5)', '(y - 0.5)', `(${xx}*${yy} - ${xy}^2)`];
    const exact = `exp(-3*t - (${yy}*${dx}^2 - 2*${xy}*${dx}*${dy} + ${xx}*${dy}^2)/2/${determinant})/sqrt(${determinant})`;
    const [coarse, fine] = await errors(type, [20, 40], (n) => ({
      velocity: { stream_function: 0 },
      diffusion: { xx: 0.002, xy: 0.001, yy: 0.001 },
      fluid: { decay: 3 },
      exact,
      initial: exact.replace(/\bt\b/g, '0'),
      scheme: { ...scheme, quadrature_points: 4 },
      time: { end: 1, step: 40 / n ** 2 },
    }));
    assert.ok(Math.log2(coarse / fine) > 1.8 && fine < 0.02, `errors of ${coarse} and ${fine}`);
  });
}

test('the mixed pressure is exact for a linear solution', async () => {
  const turned = quadrilaterals(5, 4, (i, j) => [0.8 * i ** 2 - 0.6 * 3 * j, 0.6 * i ** 2 + 0.8 * 3 * j]);
  const meshes = [...TYPES.map((type) => ({ type, nx: 5, ny: 3, size: [50, 6] })), turned];
  for (const mesh of meshes) {
    const { final } = await solve({
      mesh,
      rock: { porosity: 0.2, permeability: { xx: 3, xy: 1, yy: 2 } },
      boundaries: [{ where: '1', pressure: '7 - 2*x + 5*y' }],
      scheme,
      time: { end: 1e-3, step: 1e-3 },
    });
    assertSame(final.pressure, final.x.map((x, k) => 7 - 2 * x + 5 * final.y[k]), 1e-11, 'pressure');
    assertSame(final.velocity_x, final.x.map(() => 1), 1e-11, 'velocity along x');
    assertSame(final.velocity_y, final.x.map(() => -8), 1e-11, 'velocity along y');
  }
});

test('what flows in and out is booked, at steps short and long', async () => {
  for (const step of [0.1, 2.5, 50]) {
    const { summary, final } = await solve({
      mesh: { nx: 10, ny: 2, size: [10, 2] },
      rock: { porosity: 0.25, permeability: 1, retardation: 2, thickness: 3, active: 'x < 8 || y < 1' },
      dispersion: { longitudinal: 0.2, transverse: 0.2 },
      boundaries: [{ where: 'left', flux: 0.5, concentration: 0.7 }, { where: 'right', pressure: 0 }],
      scheme: { ...scheme, quadrature_points: 256 },
      time: { end: 50, step },
    });
    assertNear(summary.budget.boundaries.left.in, 105, 1e-11);
    assertNear(massOf(final, 3), summary.budget.in - summary.budget.out, 1e-11);
    assertNear(summary.recovery, 0.7, 0.007, `the mean concentration at a step of ${step}`);
  }
});

test('a tracer five-spot has the recovery that the other schemes converge to', async () => {
  const { summary } = await solve(standardCase({ mesh: { nx: 24, ny: 24, size: [1000, 1000] }, fluid: {}, time: { end: 3600, step: 120 }, scheme }));
  assertNear(summary.recovery, 0.884, 0.003);
  assert.ok(summary.worst_mass_error < 1e-12);
});

test('overshoot comes from the nodes, and nothing is clipped', async () => {
  // On two unit squares a step from 1 to 0 projects to nodal values of 5/4, 1/2 and -1/4.
  const { summary, final } = await solve({
    model: 'transport',
    mesh: { nx: 2, ny: 1, size: [2, 1] },
    velocity: { stream_function: 0 },
    initial: [1, 0],
    scheme,
    time: { end: 2, step: 1 },
  });
  assertSame(final.concentration, [7 / 8, 1 / 8], 1e-14);
  assertSame([summary.overshoot, summary.final_undershoot, summary.c_max], [0.25, 0.25, 7 / 8], 1e-14);
});

test('other meshes, and features that it lacks, are refused by name', async () => {
  const square = { nx: 4, ny: 4, size: [1000, 1000] };
  const hanging = { vertices: [[0, 0], [500, 0], [1000, 0], [0, 1000], [500, 1000], [1000, 1000], [500, 500], [1000, 500]], cells: [[0, 1, 4, 3], [1, 2, 7, 6], [6, 7, 5, 4]] };
  const held = [{ at: [0, 0], pressure: 0, radius: 1 }];
  const given = { model: 'transport', velocity: { x: 1, y: 0 }, wells: [] };
  for (const [changes, message] of [
    [{ mesh: { ...square, type: 'hexagonal' } }, /\/scheme\/method: mfem-ellam takes only rectangles and triangles/],
    [{ mesh: { ...square, nx: 17, ny: 17, type: 'kershaw' } }, /4 corners, not all at right angles/],
    [{ mesh: hanging }, /hanging nodes, but cell 0 .* has 5 corners/],
    [{ wells: held }, /\/wells\/0\/radius: mfem-ellam has no well index/],
    [{ boundaries: [{ where: 'left', fixed: true }] }, /\/boundaries\/0\/fixed: .*mfem-ellam/],
    [{ ...given, source: '-c' }, /\/source: .*mfem-ellam/],
  ]) {
    assert.match(await refusal(standardCase({ scheme, ...changes })), message);
  }
});
