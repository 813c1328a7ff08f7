// Every form of result, from the daemon, read back and compared with the others.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { ARROW, still } from './results/cases.js';
import { decodeContainer, readBack } from './results/decode.js';
import {
  assertNear, csvColumns, gemflow, runCase, startDaemon, tempDir, tinyCase, writeCase,
} from './support/index.js';

// More cells than the writers take at a time, of mixed shapes, at map coordinates.
const ORIGIN = [5e5, 6e6];
const REQUEST = tinyCase({
  mesh: { type: 'hexagonal', nx: 50, ny: 43, size: [1000, 800], origin: ORIGIN },
  rock: { porosity: 0.1, permeability: { xx: '80 + (x - 5e5)/10', xy: 5, yy: 40 } },
  wells: [
    { name: 'I1', at: [500_900, 6_000_700], rate: 30 },
    { name: 'P1', at: [500_100, 6_000_100], rate: -30 },
  ],
  probes: [{ name: 'A', at: [500_500, 6_000_400] }],
  time: { end: 200, step: 100 },
});

test('results', async (t) => {
  const daemon = await startDaemon(t);
  const job = await daemon.run(REQUEST);
  const get = async (path, id = job.id) => {
    const answer = await daemon.get(`/jobs/${id}/${path}`);
    assert.equal(answer.status, 200, answer.text);
    return answer;
  };
  const table = csvColumns((await get('snapshots/last.csv')).text);
  const mesh = (await get('mesh')).json;

  await t.test('run --out writes what the API serves', async () => {
    const { out } = await runCase(REQUEST, { args: ['--export'] });
    for (const name of ['series.csv', 'final.csv', 'final.vtu', 'final.png']) {
      const served = await get(name.replace('final', 'snapshots/last'));
      assert.ok(readFileSync(join(out, name)).equals(served.body), name);
    }
    const { times } = await readBack(readFileSync(join(out, 'export.zip')), 'zip');
    assert.deepEqual(times, [0, 100, 200]);
  });

  await t.test('JSON and CSV hold the same numbers', async () => {
    const snapshot = (await get('snapshots/2.json')).json;
    assert.deepEqual(snapshot, { index: 2, step: 2, time: 200, cells: 2150, ...table });
    assertNear(table.permeability_xx[2149], 80 + (table.x[2149] - 5e5) / 10, 1e-9);
    const series = (await get('series')).json;
    const columns = csvColumns((await get('series.csv')).text);
    assert.equal(Object.keys(columns).length, 13);
    for (const [heading, values] of Object.entries(columns)) {
      assert.deepEqual(heading.split('.').reduce((part, key) => part[key], series), values);
    }
  });

  await t.test('the mesh as JSON makes the same mesh again', async () => {
    const { out } = await runCase({ ...REQUEST, mesh: { vertices: mesh.vertices, cells: mesh.cells } });
    const again = csvColumns(readFileSync(join(out, 'final.csv'), 'utf8'));
    again.concentration.forEach((value, k) => assertNear(value, table.concentration[k], 1e-7));
  });

  await t.test('meshio reads the zip, and each VTU in it has every digit', async () => {
    const { times, snapshots, texts } = await readBack((await get('export.zip')).body, 'zip');
    assert.deepEqual([times, snapshots.map(({ time }) => time)], [[0, 100, 200], [0, 100, 200]]);
    assert.equal(texts['series.csv'], (await get('series.csv')).text);
    assert.deepEqual(JSON.parse(texts['request.json']), (await get('request')).json);
    assert.deepEqual(JSON.parse(texts['summary.json']), job.summary);
    const { points, cells, data } = snapshots[2];
    assert.deepEqual(points, mesh.vertices.map(([x, y]) => [x, y, 0]));
    data.cell.forEach((k, place) => {
      assert.deepEqual(cells[place], mesh.cells[k]);
      assert.deepEqual(data.velocity[place], [table.velocity_x[k], table.velocity_y[k], 0]);
      for (const name of ['concentration', 'pressure', 'area', 'porosity', 'permeability_xy']) {
        assert.equal(data[name][place], table[name][k]);
      }
    });
    assert.equal(new Set(data.cell).size, 2150);
  });

  await t.test('the binary forms match, and so does the preview', async () => {
    const bytes = (await get('mesh.bin')).body;
    const drawn = decodeContainer(bytes);
    assert.deepEqual(drawn.corners, mesh.cells.flat());
    assert.equal(drawn.cell_start[2150], drawn.corners.length);
    assert.deepEqual(drawn.vertices.map((v, i) => v + drawn.origin[i % 2]), mesh.vertices.flat());
    const preview = join(tempDir(), 'mesh.bin');
    await gemflow(['run', writeCase(REQUEST), '--check', '--preview', preview]);
    assert.ok(readFileSync(preview).equals(bytes));

    const state = decodeContainer((await get('snapshots/last.bin?fields=pressure,velocity_y')).body);
    assert.deepEqual(Object.keys(state.arrays), ['pressure', 'velocity_y']);
    assert.deepEqual(state.pressure, table.pressure.map(Math.fround));
    const lacking = await daemon.get(`/jobs/${job.id}/snapshots/last.bin?fields=alpha`);
    assert.match(lacking.json.detail, /no field "alpha"; it has .*concentration/);
  });

  await t.test('gem has alpha, and a model without pressure says NaN', async () => {
    const gem = await daemon.run(tinyCase({ scheme: { method: 'gem' } }));
    assert.equal(csvColumns((await get('snapshots/last.csv', gem.id)).text).alpha.length, 16);
    const arrow = await daemon.run(still(ARROW, [1, 0]));
    assert.deepEqual(csvColumns((await get('snapshots/0.csv', arrow.id)).text).pressure, [NaN, NaN]);
    const { types } = await readBack((await get('snapshots/0.vtu', arrow.id)).body, 'vtu');
    assert.match(types.join(), /^polygon\d*,triangle$/);
  });

  await t.test('names stay text in CSV and XML', async () => {
    const names = ['=cmd|"/c calc"!A1', 'a,b;\n<é>\u0001'];
    const wells = tinyCase().wells.map((well, k) => ({ ...well, name: names[k] }));
    const { id } = await daemon.run(tinyCase({ name: `]]>&${names[1]}`, wells, expect: { cells: { min: 17 } } }));
    const [headings, first] = await readBack((await get('series.csv', id)).body, 'csv');
    assert.deepEqual([headings[5], headings[8]], names.map((name) => `wells.${name}.rate`));
    assert.equal(first.length, headings.length);
    assert.deepEqual(Object.keys((await get('series', id)).json.wells), names);
    const nodes = await readBack((await get('junit.xml', id)).body, 'xml');
    assert.deepEqual([nodes[1].name, nodes[1].failures], [']]>&a,b;\n<é>\ufffd', '1']);
    assert.deepEqual(nodes.at(-1), { tag: 'failure', message: 'cells is 16, expected at least 17' });
  });

  await t.test('a job lists the arrays that its snapshots have', async () => {
    const flow = ['concentration', 'pressure', 'velocity_x', 'velocity_y'];
    const drift = { model: 'transport', mesh: tinyCase().mesh, time: tinyCase().time, velocity: { stream_function: 'y' } };
    for (const [request, expected] of [
      [tinyCase(), flow],
      [tinyCase({ scheme: { method: 'gem' } }), [...flow, 'alpha']],
      [drift, flow.filter((name) => name !== 'pressure')],
    ]) {
      const { id } = await daemon.run(request);
      const { fixed, state } = (await get('arrays', id)).json;
      assert.deepEqual(state, expected);
      assert.deepEqual(Object.keys((await get('snapshots/last.json', id)).json).slice(4), [...fixed, ...state]);
    }
  });

  await t.test('damage on disk is reported, never served', async (inner) => {
    const other = await startDaemon(inner);
    const { id } = await other.run(tinyCase());
    const jobs = join(other.data, 'jobs');
    const path = join(jobs, readdirSync(jobs)[0], 'fields.bin');
    const sound = readFileSync(path);
    const flipped = (at) => sound.map((byte, i) => (i === at ? byte ^ 1 : byte));
    for (const damaged of [flipped(20), flipped(640), flipped(sound.length - 3), sound.subarray(0, -9)]) {
      writeFileSync(path, damaged);
      for (const name of ['csv', 'json', 'vtu', 'bin', 'png?field=speed', 'svg?field=speed'].map((e) => `snapshots/last.${e}`)) {
        const answer = await other.get(`/jobs/${id}/${name}`);
        assert.equal(answer.status, 500, name);
        assert.match(answer.json.detail, /damaged/);
      }
      assert.equal((await other.get(`/jobs/${id}/export.zip`)).status, 500);
    }
  });
});
