// Formulas are integrated, so what is smaller than a cell, an edge or a step comes in whole.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { solve } from '../support/physics.js';
import { assertNear } from './support/index.js';

const MESHES = ['cartesian', 'hexagonal', 'kershaw', 'triangular'];
const square = (type = 'cartesian') => ({ type, nx: 10, ny: 10, size: [100, 100] });

function strip(inlet, more = {}) {
  return {
    mesh: square(),
    rock: { porosity: 0.25, permeability: 10 },
    boundaries: [{ where: 'left', flux: 0.25, ...inlet }, { where: 'right', pressure: 0 }],
    time: { end: 50, step: 5 },
    ...more,
  };
}

const still = (more) => ({ model: 'transport', velocity: { stream_function: '0' }, mesh: square(), time: { end: 10, step: 5 }, ...more });

async function assertBudget(request, term, wanted, tolerance) {
  const { summary } = await solve(request);
  assertNear(summary.budget[term], wanted, tolerance * Math.abs(wanted), `${term} of ${JSON.stringify(request)}`);
  assert.deepEqual(summary.warning_codes.filter((code) => code.endsWith('-formula')), [], JSON.stringify(request));
  assert.ok(summary.worst_mass_error < 1e-12);
}

test('inflow is integrated over the edge and the step', async () => {
  const cases = {
    't < 2': 50,
    't < 3': 75,
    'abs(t - 11.3) < 1e-4': 25 * 2e-4,
    'exp(-t)': 25,
    'exp(-((t - 21.7)/0.01)^2)': 25 * 0.01 * Math.sqrt(Math.PI),
    'mod(t, 1) < 0.1': 125,
    'sin(2*pi*t/0.5) > 0.5': (25 * 50) / 3,
    'abs(y - 50) < 4': 100,
    'abs(y - 50) < 6': 150,
    'abs(y - 43) < 0.01 && t > 7 && t < 8': 0.25 * 0.02,
    'abs(y - 2*t - 0.5) < 0.5': 0.25 * 49.75,
  };
  for (const [concentration, mass] of Object.entries(cases)) {
    await assertBudget(strip({ concentration }), 'in', mass, 1e-7);
  }
  await assertBudget(strip({ concentration: 'hypot(y - 33, t - 12) < 0.5' }), 'in', 0.25 * Math.PI * 0.25, 1e-6);
  for (const method of ['upwind', 'ellam', 'gem']) {
    await assertBudget(strip({ concentration: 't < 2' }, { scheme: { method } }), 'in', 50, 1e-12);
  }
});

test('a flux is integrated along the edge, and weighs the concentration', async () => {
  const flux = '0.25*(abs(y - 43) < 1)';
  await assertBudget(strip({ flux, concentration: 1 }), 'in', 25, 1e-12);
  await assertBudget(strip({ flux, concentration: 'y > 42.5' }), 'in', 18.75, 1e-12);
  const coupled = { fluid: { mobility_ratio: 2 } };
  await assertBudget(strip({ flux: `${flux}*y/43`, concentration: 'y > 41' }, coupled), 'in', 25, 1e-9);
});

test('an initial spill has its mass on any mesh, however small it is', async () => {
  const cases = [
    ['hypot(x - 52, y - 52) < 1', Math.PI, 1e-6],
    ['(x - 52)^2 + (y - 57)^2 < 1e-6', 1e-6 * Math.PI, 1e-6],
    ['hypot(x - 52, y - 52) < 31', 961 * Math.PI, 1e-6],
    ['abs(x - 52) < 0.1 && abs(y - 57) < 0.2', 0.08, 1e-11],
    ['abs(x - y - 0.01) < 0.01', 2 - 2e-4, 1e-10],
    ['max(0, 1 - hypot(x - 52, y - 53))', Math.PI / 3, 1e-5],
    ['exp(-((x - 52)^2 + (y - 53)^2)/0.01)', 0.01 * Math.PI, 1e-6],
    ['1e-4*(x > 55) + (hypot(x - 52, y - 52) < 0.5)', 0.45 + Math.PI / 4, 1e-5],
    ['hypot(x - 52, y - 52) < 2 ? sqrt(4 - (x - 52)^2 - (y - 52)^2) : 0', (16 * Math.PI) / 3, 1e-5],
    ['hypot(x - 52, y - 52) < 3 && abs(atan2(y - 52, x - 52)) > 3', 9 * (Math.PI - 3), 1e-5],
  ];
  for (const type of MESHES) {
    for (const [initial, mass, tolerance] of cases) {
      await assertBudget(still({ mesh: square(type), initial }), 'initial', mass, tolerance);
    }
  }
  const mesh = { ...square(), origin: [512300, 5412100] };
  await assertBudget(still({ mesh, initial: 'hypot(x - 512352, y - 5412152) < 1' }), 'initial', Math.PI, 1e-6);
});

test('a jump along the edges leaves each cell exactly its value', async () => {
  const mesh = { nx: 10, ny: 3, size: [1, 0.3], origin: [0.1, 0.7] };
  const { final } = await solve(still({ mesh, initial: '0.3*(x < 0.4 && y > 0.8)' }));
  assert.deepEqual([...new Set(final.concentration)], [0, 0.3]);
});

test('a source is integrated over the cell and the step', async () => {
  const disc = '(hypot(x - 52, y - 52) < 1)';
  const cases = [
    [disc, 10 * Math.PI, 1e-6],
    [`${disc}*(t > 1 && t < 1.1)`, 0.1 * Math.PI, 1e-6],
    [`t > 9 ? ${disc}*sqrt(t - 9) : 0`, (2 * Math.PI) / 3, 1e-6],
    [`(${disc}*(t < 1) - (x < 1)*(y < 1)*t/100)/2`, (Math.PI - 0.5) / 2, 1e-6],
    [`${disc}*(t > 1 && t < 1.1) + 0*c`, 0.1 * Math.PI, 1e-6],
    [`${disc}*exp(-((t - 1)/0.01)^2) - 1e-30*c`, 0.01 * Math.PI ** 1.5, 1e-4],
    ['hypot(x - 5 - 9*t, y - 52) < 1', 10 * Math.PI, 1e-3],
    ['exp(-((x - 5 - 9*t)^2 + (y - 52)^2))', 10 * Math.PI, 1e-3],
    ['(hypot(x - 5 - 9*t, y - 52) < 1)*(c < 5)', 10 * Math.PI, 1e-3],
    ['abs(t - 1 - x/100) < 0.01', 200, 1e-3],
    ['sin(x/50 - t/10)', 5e4 * (Math.sin(1) - Math.sin(2) + Math.sin(1)), 1e-5],
  ];
  for (const type of ['cartesian', 'triangular']) {
    for (const [source, mass, tolerance] of cases) {
      await assertBudget(still({ mesh: square(type), source }), 'source', mass, tolerance);
    }
  }
});

test('a velocity that stops within a step moves what it should', async () => {
  const request = still({ velocity: { stream_function: 'y*(t < 1)' }, boundaries: [{ where: 'left', concentration: 1 }] });
  await assertBudget(request, 'in', 100, 1e-11);
});

test('a formula that gives nothing anywhere is warned of', async () => {
  const requests = {
    '/initial': still({ initial: '0.1 + (hypot(x - 520, y - 52) < 1)' }),
    '/source': still({ source: '(x == 52)*(y == 52)*t' }),
    '/rock/permeability': strip({}, { rock: { porosity: 0.2, permeability: '10 - 9*(abs(x - 52) < 1)' } }),
    '/boundaries/0/concentration': strip({ concentration: 't > 50' }),
    '/boundaries/0/flux': strip({ flux: 'y > 200' }),
  };
  for (const [key, request] of Object.entries(requests)) {
    const { summary } = await solve(request);
    assert.match(summary.warnings[summary.warning_codes.indexOf('constant-formula')], new RegExp(`of ${key} `));
  }
});

test('a formula with more jumps than can be followed ends, and says so', async () => {
  const { summary } = await solve(still({ mesh: { nx: 1, ny: 1, size: [1, 1] }, initial: 'sin(1e7*x*y) > 0' }));
  assert.deepEqual(summary.warning_codes, ['rough-formula']);
});
