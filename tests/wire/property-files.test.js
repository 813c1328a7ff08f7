// Files that say where their values lie, through the command line and the daemon.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertNear, csvColumns, runCase, startDaemon } from './support/index.js';

const time = { end: 1, step: 1 };
const rock = { porosity: 0.25, permeability: 1 };

// 0.2 in the north and 0.1 in the south, with no data in the west.
const grid = (west = 500000) =>
  `ncols 3\nnrows 2\nxllcorner ${west}\nyllcorner 4000000\ncellsize 10\nNODATA_value -9999\n` +
  '-9999 0.2 0.2\n-9999 0.1 0.1\n';

function onGrid(file) {
  const field = { file };
  return {
    mesh: { type: 'triangular', nx: 3, ny: 2, size: [30, 20], origin: [500000, 4000000], refine: 1 },
    rock: { active: field, porosity: field, permeability: { xx: field, yy: field }, retardation: field },
    initial: field,
    time,
  };
}

async function finalOf(request, files) {
  const run = await runCase(request, { files });
  assert.equal(run.status, 0, run.stderr);
  return { summary: JSON.parse(run.stdout), text: readFileSync(join(run.out, 'final.csv'), 'utf8') };
}

test('one grid serves every field of a refined mesh', async () => {
  const { summary, text } = await finalOf(onGrid('k.asc'), { 'k.asc': grid() });
  const cells = csvColumns(text);
  assert.equal(cells.x.length, 32);
  assert.ok(cells.x.every((x) => x > 500010));
  for (const name of ['porosity', 'permeability_xx', 'permeability_yy', 'retardation'])
    assert.deepEqual(
      cells[name],
      cells.y.map((y) => (y > 4000010 ? 0.2 : 0.1)),
    );
  assertNear(summary.budget.initial, 200 * (0.2 ** 3 + 0.1 ** 3), 1e-9);
});

test('a grid gives the diffusion of the transport model', async () => {
  const { mesh, rock: { active } } = onGrid('k.asc');
  const base = { model: 'transport', mesh, rock: { active }, velocity: { x: 0, y: 0 }, initial: 'x > 500020', time };
  const run = async (diffusion) => (await finalOf({ ...base, diffusion }, { 'k.asc': grid() })).text;
  assert.equal(await run({ file: 'k.asc' }), await run('y > 4000010 ? 0.2 : 0.1'));
});

test('an uploaded grid is checked against the mesh, and runs', async (t) => {
  const daemon = await startDaemon(t);
  const check = async (text) => daemon.post('/validate', onGrid(await daemon.upload(text, 'k.asc')));
  assert.match((await check(grid(0))).json.errors[0].detail, /^k\.asc: .*x from 0 to 30.*x from 500000 to/);
  assert.equal((await check(grid())).json.cells, 32);
  const job = await daemon.run(onGrid(await daemon.upload(grid(), 'k.asc')));
  assertNear(job.summary.budget.initial, 200 * (0.2 ** 3 + 0.1 ** 3), 1e-9);
});

for (const type of ['cartesian', 'kershaw', 'hexagonal']) {
  test(`a run starts from the final.csv of a refined ${type} mesh with inactive cells`, async () => {
    const mesh = { type, nx: 6, ny: 4, size: [60, 40], refine: 1 };
    const base = { mesh, rock: { ...rock, active: 'x > 12 || y > 12' }, time };
    const first = await finalOf({ ...base, initial: 'x*y/2400' });
    const [headings, ...rows] = first.text.trim().split('\n');
    const files = { 'start.csv': [headings, ...rows.reverse()].join('\n') };
    const second = await finalOf({ ...base, initial: { file: 'start.csv' } }, files);
    const expected = csvColumns(first.text).concentration;
    csvColumns(second.text).concentration.forEach((value, k) => assertNear(value, expected[k], 1e-12));
    assert.deepEqual(second.summary.warnings, first.summary.warnings);
  });
}
