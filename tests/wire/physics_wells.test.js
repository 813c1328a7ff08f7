// Wells, schedules, boundaries and probes against what can be worked out by hand.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { assertSame, assertSound, refusal, solve, testSchemes } from '../support/physics.js';
import { assertNear, grid, standardCase } from './support/index.js';

const ONE_STEP = { end: 1, step: 1 };

/** The rate of a well held 10 above the far field, over Thiem's. Lengths in y count `stretch` times. */
async function rateOverThiem(type, at, stretch = 1) {
  const [kx, ky] = [3 * stretch, 3 / stretch];
  const radius = 0.1;
  const distance = `hypot(x - ${at[0]}, ${stretch}*(y - ${at[1]}))`;
  const wellRadius = (radius * (1 + stretch)) / 2;
  const span = Math.log(500 / wellRadius);
  const { series } = await solve({
    mesh: grid(21, type),
    rock: { porosity: 0.2, permeability: { xx: kx, yy: ky }, thickness: 5 },
    fluid: { viscosity: 2 },
    wells: [{ name: 'W', at, pressure: 10, radius }],
    boundaries: [{ where: '1', pressure: `10*log(500/${distance})/${span}` }],
    time: ONE_STEP,
  });
  return series['wells.W.rate'][0] / ((2 * Math.PI * 3 * 5 * 10) / (2 * span));
}

test("a pressure well takes Thiem's rate, wherever it stands", async () => {
  const h = 1000 / 21;
  const places = [
    ['cartesian', [500, 500], 1, 0.005],
    ['cartesian', [500, 500], 2, 0.005],
    ['cartesian', [10 * h, 10 * h], 1, 0.02],
    ['cartesian', [10 * h, 500], 1, 0.02],
    ['cartesian', [510, 485], 1, 0.02],
    ['hexagonal', [500, 500], 1, 0.02],
    ['triangular', [510, 485], 1, 0.02],
    ['triangular', [10 * h, 10 * h], 1, 0.02],
  ];
  const misses = [];
  for (const [type, at, stretch, tolerance] of places) {
    const ratio = await rateOverThiem(type, at, stretch);
    if (!(Math.abs(ratio - 1) < tolerance)) misses.push(`${type} at ${at}: ${ratio}`);
  }
  assert.deepEqual(misses, []);
});

test("the quarter five-spot has Muskat's pressure drop, in field units", async () => {
  const radius = 0.25;
  const darcy = 0.00632829; // ft²/day for 1 mD, 1 cP and 1 psi
  const resistance = (4 * (Math.log((1000 * Math.SQRT2) / radius) - 0.6174)) / Math.PI;
  const drop = (30 * resistance) / (80 * darcy);
  for (const n of [8, 32]) {
    const fiveSpot = (injector) =>
      standardCase({
        mesh: grid(n),
        fluid: {},
        wells: [
          { name: 'I', at: [1000, 1000], radius, ...injector },
          { name: 'P', at: [0, 0], pressure: 2000, radius },
        ],
        time: ONE_STEP,
      });
    const byRate = await solve(fiveSpot({ rate: 30 }));
    assertNear((byRate.series['wells.I.pressure'][0] - 2000) / drop, 1, 0.01, `drop on ${n}²`);
    assertNear(byRate.series['wells.P.rate'][0], -30, 1e-10);
    const byPressure = await solve(fiveSpot({ pressure: byRate.series['wells.I.pressure'][0] }));
    assertNear(byPressure.series['wells.I.rate'][0], 30, 1e-9);
  }
});

test('a well whose coordinates were rounded is the well on that vertex or edge', async () => {
  const rates = async (injector, producer) => {
    const { series } = await solve({
      mesh: grid(10),
      rock: { porosity: 0.1, permeability: 80 },
      wells: [
        { name: 'I', at: injector, radius: 0.25, rate: 30 },
        { name: 'P', at: producer, radius: 0.25, pressure: 0 },
      ],
      time: ONE_STEP,
    });
    return [series['wells.I.pressure'][0], series['wells.P.rate'][0]];
  };
  const places = [
    { injector: [500, 500], producer: [0, 0] },
    { injector: [500, 730], producer: [250, 0] },
  ];
  for (const { injector, producer } of places) {
    const wanted = await rates(injector, producer);
    for (const off of [0.003, -0.003]) {
      const moved = ([x, y]) => [x + off, y + off / 3];
      assertSame(await rates(moved(injector), producer), wanted, 1e-4, `injector off by ${off}`);
      assertSame(await rates(injector, moved(producer)), wanted, 1e-4, `producer off by ${off}`);
    }
  }
});

/** A strip of 20 cells, 100 × 2 × 3, with a pore volume of 150. */
function strip(changes) {
  return {
    mesh: { type: 'cartesian', nx: 20, ny: 1, size: [100, 2] },
    rock: { porosity: 0.25, permeability: 4, thickness: 3 },
    time: { end: 50, step: 5 },
    ...changes,
  };
}

testSchemes('a schedule gives a slug and a shut-in, on their exact times', async (solve) => {
  const run = await solve(
    strip({
      wells: [
        {
          name: 'I',
          at: [0, 1],
          rate: 2,
          concentration: 5,
          schedule: [
            { from: 7, concentration: 0 },
            { from: 21, rate: 0 },
            { from: 40, rate: 1, concentration: 3 },
          ],
        },
      ],
      boundaries: [{ where: 'right', pressure: 0 }],
      probes: [{ name: 'A', at: [22, 1] }],
    }),
  );
  assertSound(run, 3);
  const { series, summary } = run;
  const at = (time, name) => series[name][series.time.indexOf(time)];
  assertSame(
    [7, 21, 40, 50].map((time) => at(time, 'wells.I.rate')),
    [2, 2, 0, 1],
    0,
  );
  assertNear(summary.budget.wells.I.in, 2 * 5 * 7 + 3 * 10, 1e-12);
  assertNear(summary.pore_volumes_injected, (2 * 21 + 10) / 150, 1e-14);
  assert.ok(at(21, 'probes.A.concentration') > 0.5);
  assertNear(at(40, 'probes.A.concentration'), at(21, 'probes.A.concentration'), 1e-14);
  assertNear(at(40, 'probes.A.pressure'), 0, 1e-12);
});

testSchemes('a push-pull test gets its tracer back', async (solve) => {
  const run = await solve({
    mesh: grid(21),
    rock: { porosity: 0.1, permeability: 1 },
    dispersion: { longitudinal: 5, transverse: 1 },
    wells: [{ name: 'W', at: [500, 500], rate: 20, schedule: [{ from: 100, rate: -40 }] }],
    boundaries: [{ where: '1', pressure: 0 }],
    time: { end: 2000, step: 20 },
  });
  assertSound(run);
  assertSame(Object.values(run.summary.budget.wells.W), [2000, 2000], 1);
});

testSchemes('pressure and flux boundaries give Darcy flow through layers', async (solve) => {
  const rock = { porosity: 0.25, permeability: 'x < 50 ? 4 : 1', thickness: 3 };
  const probes = [{ name: 'A', at: [72.5, 0.3] }];
  const outlet = { where: 'right', pressure: 100 };
  const runs = [];
  for (const drive of [{ pressure: 112.5 }, { flux: 0.2 }]) {
    const inlet = { where: 'left', concentration: 2, ...drive };
    const run = await solve(strip({ rock, probes, boundaries: [inlet, outlet] }));
    assertSound(run, 3);
    assertSame(run.final.velocity_x, Array(20).fill(0.2), 1e-12);
    assertNear(run.series['probes.A.pressure'].at(-1), 100 + 0.2 * 27.5, 1e-10);
    assert.equal(run.series['probes.A.concentration'].at(-1), run.final.concentration[14]);
    assertNear(run.summary.budget.boundaries.left.in, 0.2 * 6 * 2 * 50, 1e-10);
    runs.push(run.final.concentration);
  }
  assertSame(runs[0], runs[1], 1e-11);
});

testSchemes('only a fixed boundary lets solute diffuse in', async (solve) => {
  const resting = (fixed) =>
    strip({
      mesh: { type: 'cartesian', nx: 100, ny: 1, size: [100, 2] },
      dispersion: { molecular: 2 },
      boundaries: [{ where: 'left', flux: 0, concentration: 1, fixed }],
      time: { end: 50, step: 0.25 },
    });
  assert.equal((await solve(resting(false))).summary.c_max, 0);
  const run = await solve(resting(true));
  assertSound(run, 3);
  const absorbed = 0.25 * 6 * 2 * Math.sqrt((2 * 50) / Math.PI);
  assertNear(run.summary.budget.boundaries.left.in / absorbed, 1, 0.005);
});

testSchemes('the budget has each term of a steady mixing problem', async (solve) => {
  const mixing = (end) =>
    strip({
      wells: [
        { name: 'I', at: [22, 1], rate: 1, concentration: 8 },
        { name: 'P', at: [72, 1], rate: -1.5 },
      ],
      boundaries: [
        { where: 'left', name: 'river', flux: 0.5, concentration: 4 },
        { where: 'right', name: 'sea', pressure: 0 },
      ],
      time: { end, step: 10 },
    });
  const [early, late] = [await solve(mixing(500)), await solve(mixing(600))];
  assertSound(late, 3);
  const rate = (term) => (term(late.summary.budget) - term(early.summary.budget)) / 100;
  const mixed = (3 * 4 + 1 * 8) / 4;
  assertNear(rate((budget) => budget.boundaries.river.in), 3 * 4, 1e-9);
  assertNear(rate((budget) => budget.wells.I.in), 8, 1e-9);
  assertNear(rate((budget) => budget.wells.P.out), 1.5 * mixed, 1e-9);
  assertNear(rate((budget) => budget.boundaries.sea.out), 2.5 * mixed, 1e-9);
  assertNear(rate((budget) => budget.storage), 0, 1e-9);
  assertNear(late.series['wells.P.concentration'].at(-1), mixed, 1e-9);
});

test('rates that stop balancing in a closed domain are refused, with the sum', async () => {
  const wells = [
    { name: 'I', at: [0, 1], rate: 2, schedule: [{ from: 20, rate: 2.5 }] },
    { name: 'P', at: [100, 1], rate: -2 },
  ];
  assert.match(await refusal(strip({ wells })), /0\.5/);
});

test('each warning comes when it should, and only then', async () => {
  const calm = {
    fluid: {},
    dispersion: { longitudinal: 50, transverse: 5 },
    time: { end: 720, step: 72 },
  };
  const codes = async (changes) =>
    (await solve(standardCase({ ...calm, ...changes }))).summary.warning_codes;
  assert.deepEqual(await codes({}), []);
  assert.deepEqual(await codes({ fluid: { mobility_ratio: 41 } }), ['unstable-displacement']);
  assert.deepEqual(await codes({ fluid: { mobility_ratio: 0.2 } }), []);
  assert.deepEqual(await codes({ time: { end: 3600, step: 1200 } }), ['large-step']);
  assert.deepEqual(await codes({ dispersion: { longitudinal: 0.01 } }), ['thin-front']);
  const wells = [
    { name: 'I', at: [1000, 1000], pressure: 3000, radius: 0.3, concentration: 1 },
    { name: 'P', at: [0, 0], pressure: 0, radius: 0.3 },
  ];
  assert.deepEqual(await codes({ wells, time: { end: 720, step: 360 } }), ['large-step']);
});

testSchemes('a given velocity carries a source out over the boundary', async (solve) => {
  const { summary, final } = await solve({
    model: 'transport',
    mesh: { type: 'cartesian', nx: 50, ny: 2, size: [1, 1] },
    rock: { porosity: 0.5, retardation: 2, thickness: 3 },
    velocity: { stream_function: '2*y' },
    source: '4',
    boundaries: [{ where: 'left', concentration: 1 }],
    time: { end: 2, step: 0.005 },
  });
  const steady = final.x.map((x) => 1 + 2 * x);
  assertSame(final.concentration, steady, 0.04); // the rise over one cell
  assertNear(summary.budget.source, 4 * 3 * 2, 1e-11);
  assertNear(summary.budget.boundaries.left.in, 2 * 3 * 2, 1e-11);
  assertNear(summary.budget.other_boundaries.out, 36 - summary.budget.final, 1e-11);
});
