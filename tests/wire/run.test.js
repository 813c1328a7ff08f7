// `gemflow run` and the program's own options, as a user at a shell meets them.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';

import {
  assertNear, binary, csvColumns, execute, gemflow, grid, runCase, tempDir, tinyCase, writeCase,
} from './support/index.js';

const read = (folder, name) => readFileSync(join(folder, name), 'utf8');
const sum = (values) => values.reduce((a, b) => a + b, 0);

test('the program names its commands, release and libraries', async () => {
  assert.match((await gemflow(['--help'])).stdout, /serve[^]*run[^]*backup/);
  assert.match((await gemflow(['--version'])).stdout, /^gemflow \d+\.\d+\.\d+\n.*OpenBLAS/);
  assert.match((await gemflow(['run', '--help'])).stdout, /--threads N/);
  assert.equal((await gemflow([])).status, 2);
  assert.match((await gemflow(['fly'])).stderr, /unknown command "fly"/);
});

test('a bad command line exits 2 and says what is wrong', async () => {
  const path = writeCase(tinyCase());
  for (const [args, message] of [
    [[], /which case/],
    [[path, path], /one case at a time/],
    [[path, '--fast'], /unknown option "--fast"/],
    [[path, '--thread', '2'], /unknown option "--thread"/],
    [[path, '--out', '--export'], /--out needs a value/],
    [[path, '--check=no'], /--check takes no value/],
    [[path, '--threads=2000'], /at most 1024/],
    [[path, '--parent', '1'], /needs --job/],
    [['--', '--check'], /cannot read --check/],
    [[path, '--out'], /--out needs a value/],
    [[path, '--threads', '0'], /from 1 up/],
    [[path, '--threads', '2x'], /whole number/],
    [[path, '--export'], /needs --out/],
    [[path, '--preview', 'x'], /needs --check/],
    [[path, '--check', '--out', 'x'], /does not go with --check/],
    [[path, '--out', join(path, 'below')], /cannot make the folder/],
    [[`${path}.absent`], /No such file/],
    [[dirname(path)], /Is a directory/],
  ]) {
    const { status, stdout, stderr } = await gemflow(['run', ...args]);
    assert.deepEqual([status, stdout], [2, ''], args.join(' '));
    assert.match(stderr, message);
  }
});

test('a run prints its summary, and --out holds three files that agree with it', async () => {
  const { status, stdout, stderr, summary, out } = await runCase(tinyCase());
  assert.deepEqual([status, stderr], [0, '']);
  assert.deepEqual(readdirSync(out).sort(), ['final.csv', 'series.csv', 'summary.json']);
  assert.equal(read(out, 'summary.json'), stdout);
  assert.deepEqual([summary.method, summary.cells, summary.steps], ['ellam-exact', 16, 5]);
  assert.ok(summary.warning_codes.includes('unstable-displacement'));
  assert.equal(summary.warnings.length, summary.warning_codes.length);
  assert.ok(!('verdict' in summary) && !('l1_error' in summary));

  const series = csvColumns(read(out, 'series.csv'));
  assert.deepEqual(series.time, [0, 360, 720, 1080, 1440, 1800]);
  assert.equal(series.recovery.at(-1), summary.recovery);
  assert.deepEqual(series['wells.P1.rate'], Array(6).fill(-30));

  const final = csvColumns(read(out, 'final.csv'));
  assert.deepEqual(Object.keys(final).slice(0, 5), ['x', 'y', 'area', 'concentration', 'pressure']);
  const mass = sum(final.area.map((area, k) => area * final.porosity[k] * final.concentration[k]));
  assertNear(summary.budget.final, mass, 1e-13 * mass, 'mass');
  assertNear(summary.budget.wells.I1.in, 30 * 1800, 1e-9, 'injected');
  assertNear(summary.budget.in - summary.budget.out, mass, 1e-12 * mass, 'in less out');
});

test('the progress bar is drawn on a terminal, and wiped', async () => {
  const command = `'${binary}' run '${writeCase(tinyCase())}' >/dev/null`;
  const { stdout } = await execute('script', ['-qec', command, '/dev/null']);
  assert.match(stdout, /\[#{20}\] 100% {2}recovery 0\.\d{4}.*\r.\[Kgemflow: warning:/s);
});

test('expectations give a verdict, a JUnit report and exit status 3', async () => {
  const met = { recovery: { min: 0.1, max: 0.9 }, '/budget/wells/I1/in': { min: 53_999 } };
  const passing = await runCase(tinyCase({ expect: met }));
  assert.deepEqual([passing.status, passing.summary.verdict], [0, 'passed']);

  const failing = await runCase(
    tinyCase({ expect: { ...met, cells: { max: 15 }, switch_time: { min: 0 } } }),
  );
  assert.deepEqual([failing.status, failing.summary.verdict], [3, 'failed']);
  assert.deepEqual(failing.summary.checks.slice(2), [
    { name: 'cells', value: 16, max: 15, passed: false },
    { name: 'switch_time', value: null, min: 0, passed: false },
  ]);
  assert.match(failing.stderr, /cells is 16, expected at most 15/);
  assert.match(read(failing.out, 'junit.xml'), /tests="5" failures="2" errors="0"/);
});

test('bad input exits 2 with every error, and writes nothing', async () => {
  for (const [request, message] of [
    ['{\n  "name": oops\n}', /line 2, column 14/],
    [tinyCase({ rock: { porosity: 10 }, tme: 1 }), /\/tme: .*\n.*\/rock\/porosity: .*got 10\n.*required/],
    [tinyCase({ mesh: { file: 'a.msh' }, initial: { file: 'b' } }), /\/mesh\/file: .*\n.*\/initial\/file/],
    [tinyCase({ probes: [{ at: [5000, 0] }] }), /\/probes\/0\/at/],
    [{ base: tinyCase(), refine: 3 }, /gemflow submit/],
  ]) {
    const { status, stdout, stderr, out } = await runCase(request);
    assert.deepEqual([status, stdout, existsSync(out)], [2, '', false]);
    assert.match(stderr, message);
  }
});

test('a refused case takes away the earlier results, but never the case itself', async () => {
  for (const refused of ['{', tinyCase({ units: 'si' }), tinyCase({ mesh: { file: 'absent' } })]) {
    const { out } = await runCase(tinyCase());
    assert.equal((await gemflow(['run', writeCase(refused), '--out', out])).status, 2);
    assert.deepEqual(readdirSync(out), []);
  }
  const { out } = await runCase(tinyCase());
  const path = join(out, 'summary.json');
  writeFileSync(path, JSON.stringify(tinyCase()));
  const { status, stderr } = await gemflow(['run', path, '--out', `${out}/.`]);
  assert.equal(status, 2);
  assert.match(stderr, /is the case itself/);
  assert.deepEqual(JSON.parse(readFileSync(path)), tinyCase());
});

test('a run that fails exits 1, and leaves no earlier summary in its place', async () => {
  const sound = {
    model: 'transport',
    mesh: { nx: 2, ny: 2 },
    velocity: { stream_function: 'y' },
    time: { end: 1, step: 0.25 },
  };
  const { out } = await runCase(sound);
  const path = writeCase({ ...sound, source: 'sqrt(0.6 - t)' });
  const { status, stdout, stderr } = await gemflow(['run', path, '--out', out]);
  assert.deepEqual([status, stdout], [1, '']);
  assert.match(stderr, /\/source: /);
  assert.deepEqual(readdirSync(out), ['series.csv']);
  assert.deepEqual(csvColumns(read(out, 'series.csv')).time, [0, 0.25, 0.5]);
});

test('a summary that cannot be printed is a failure', async () => {
  const args = ['-c', '"$0" run "$1" >/dev/full', binary, writeCase(tinyCase())];
  const { status, stderr } = await execute('sh', args);
  assert.equal(status, 1);
  assert.match(stderr, /disk is full/);
});

test('files are relative to the case, and inactive cells keep their numbers', async () => {
  const rows = Array.from({ length: 16 }, (_, k) => `${k === 5 ? 0 : 0.1},${k + 1}`);
  const rock = {
    porosity: { file: 'data/rock.csv', column: 'phi' },
    permeability: { file: 'data/rock.csv', column: 2 },
  };
  const files = { 'data/rock.csv': ['phi,k', ...rows].join('\n') };
  const { out, stderr } = await runCase(tinyCase({ rock }), { files, cwd: tempDir() });
  assert.equal(stderr, '');
  const final = csvColumns(read(out, 'final.csv'));
  assert.deepEqual(final.cell, [...Array(16).keys()].filter((k) => k !== 5));
  assert.deepEqual(final.permeability_xx, final.cell.map((k) => k + 1));
});

test('with --files no path is opened', async () => {
  const path = writeCase(tinyCase({ initial: { file: 'c.txt' } }), { 'c.txt': '0 '.repeat(16) });
  assert.equal((await gemflow(['run', path])).status, 0);
  const { status, stderr } = await gemflow(['run', path, '--files', dirname(path)]);
  assert.equal(status, 2);
  assert.match(stderr, /id of an upload/);
});

test('--check gives the plan, whose request runs to the same numbers', async () => {
  const request = tinyCase({ scheme: { method: 'gem' }, rock: { porosity: 0.1, permeability: 1 / 3 } });
  const checked = await gemflow(['run', '-', '--check'], { input: JSON.stringify(request) });
  assert.match(checked.stdout, /"porosity": 0\.1,/);
  const plan = JSON.parse(checked.stdout);
  assert.deepEqual([plan.valid, plan.cells, plan.steps], [true, 16, 5]);
  assert.deepEqual(plan.well_cells, { I1: [15], P1: [0] });
  assertNear(plan.pore_volumes_injected, 0.54, 1e-12);
  assert.ok(plan.memory_estimate > 0 && plan.warnings.length > 0);
  const [given, filled] = [await runCase(request), await runCase(plan.request)];
  assert.equal(read(filled.out, 'final.csv'), read(given.out, 'final.csv'));
});

test('limits hold for what only the mesh reveals', async () => {
  const mesh = { file: 'square.typ2', scale: 1000, refine: 3 };
  const files = { 'square.typ2': 'Vertices\n4\n0 0\n1 0\n1 1\n0 1\ncells\n1\n4 1 2 3 4\n' };
  const path = writeCase(tinyCase({ mesh }), files);
  assert.equal(JSON.parse((await gemflow(['run', path, '--check'])).stdout).cells, 64);
  for (const [flag, limit, pointer] of [
    ['--max-cells', '63', /^\/mesh/],
    ['--max-snapshot-bytes', '10000', /^\/output\/snapshots/],
  ]) {
    const { status, stdout } = await gemflow(['run', path, '--check', flag, limit]);
    const { valid, errors } = JSON.parse(stdout);
    assert.deepEqual([status, valid], [2, false]);
    assert.match(errors[0].pointer, pointer);
    assert.ok(errors[0].detail.includes(limit), errors[0].detail);
  }
});

test('the number of threads changes no digit', async () => {
  const request = tinyCase({ mesh: grid(24) });
  const [one, three] = await Promise.all(
    ['1', '3'].map((threads) => runCase(request, { args: ['--threads', threads] })),
  );
  assert.equal(read(one.out, 'final.csv'), read(three.out, 'final.csv'));
});
