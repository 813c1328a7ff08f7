// Results, bit for bit, and CPU time against another build: node same.js FOLDER [COUNT [ROUNDS]].
//
// FOLDER holds that build, and keeps its results for the next time. Whatever it gives must be given
// here too, refusals and warnings included; what it lacks may be added.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, resolve } from 'node:path';

import { binary, execute, root, writeCase } from '../wire/support/index.js';
import { makeVariedCase } from './random_case.js';
import { judge } from './timing.js';

const folder = resolve(process.argv[2]);
const [count = 400, rounds = 3] = process.argv.slice(3).map(Number);
const base = join(folder, 'build/gemflow');
const TIMEOUT = 600_000;

const digest = (text) => createHash('sha256').update(text).digest('hex');
const example = (file) => JSON.parse(readFileSync(join(root, 'api/examples', file), 'utf8'));

/** An example on n × n cells, in so many steps. */
function resized(file, n, steps, changes = {}) {
  const request = example(file);
  const time = { end: request.time.step * steps, step: request.time.step };
  return { ...request, mesh: { ...request.mesh, nx: n, ny: n }, time, expect: undefined, ...changes };
}

/** Large enough for two threads to be used. */
const larger = (n, steps) => ({
  tracer: resized('five-spot.json', n, 3 * steps, { fluid: {} }),
  coupled: resized('five-spot.json', n, steps, { fluid: { mobility_ratio: 41 } }),
  upwind: resized('contaminant-plume.json', n, 3 * steps, { scheme: { method: 'upwind' } }),
  gem: resized('paper-cartesian.json', n, Math.ceil(steps / 8)),
  transport: resized('rotating-pulse.json', n, 3 * steps),
});

const cases = [
  ...readdirSync(join(root, 'api/examples')).map((name) => ({ name, request: example(name), threads: 1 })),
  ...Object.entries(larger(80, 3)).flatMap(([name, request]) => [1, 2].map((threads) => ({ name, request, threads }))),
  ...Array.from({ length: count }, (_, i) => ({ name: `seed ${i + 1}`, request: makeVariedCase(i + 1), threads: 1 + (i % 2) })),
];

/** Every leaf of a JSON value as [pointer, text], and each list's length. */
function leaves(value, pointer) {
  if (value === null || typeof value !== 'object') return [[pointer, Object.is(value, -0) ? '-0' : String(value)]];
  const length = Array.isArray(value) ? [[pointer, `${value.length} items`]] : [];
  return [...length, ...Object.entries(value).flatMap(([key, item]) => leaves(item, `${pointer}/${key}`))];
}

/** A digest of each column's text, which holds every bit. */
function columns(out, file) {
  const [headings, ...rows] = readFileSync(join(out, file), 'utf8').trim().split(/\r?\n/).map((line) => line.split(','));
  return headings.map((heading, i) => [`${file} ${heading}`, digest(rows.map((row) => row[i]).join())]);
}

/** All that a run gives, but for the seconds, as text by name. */
async function resultsOf(program, { request, threads }) {
  const path = writeCase(request);
  const out = join(dirname(path), 'out');
  const run = await execute(program, ['run', path, '--out', out, '--threads', `${threads}`], { timeout: TIMEOUT });
  const found = existsSync(join(out, 'summary.json'))
    ? [...leaves(JSON.parse(run.stdout), 'summary'), ...columns(out, 'series.csv'), ...columns(out, 'final.csv')]
    : [['message', run.stderr.replaceAll(path, '')]];
  rmSync(dirname(path), { recursive: true });
  return Object.fromEntries([['status', String(run.status ?? run.signal)], ...found.filter(([name]) => !/^summary\/(phase_)?seconds/.test(name))]);
}

async function baseResultsOf(item) {
  const kept = join(folder, 'results', digest(JSON.stringify(item)));
  if (existsSync(kept)) return JSON.parse(readFileSync(kept, 'utf8'));
  const results = await resultsOf(base, item);
  if (/^\d+$/.test(results.status)) writeFileSync(kept, JSON.stringify(results));
  return results;
}

const tally = { ran: 0, refused: 0, failed: 0, different: 0 };

async function compare(item) {
  const [before, now] = [await baseResultsOf(item), await resultsOf(binary, item)];
  tally[{ 0: 'ran', 2: 'refused' }[before.status] ?? 'failed']++;
  const changed = Object.keys(before).filter((name) => before[name] !== now[name]);
  if (changed.length === 0) return;
  tally.different++;
  console.log(`${item.name} on ${item.threads} thread(s) differs in ${changed.length}: ${JSON.stringify(item.request)}`);
  for (const name of changed.slice(0, 3)) console.log(`    ${name}: ${before[name]}, now ${now[name]}`);
}

/** User and system time, from the last line of the shell's `times`. */
async function cpuSeconds(program, request) {
  const script = '"$0" run - > /dev/null && times';
  const { status, stdout, stderr } = await execute('bash', ['-c', script, program], { input: JSON.stringify(request), timeout: TIMEOUT });
  if (status !== 0) throw new Error(stderr);
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
}

mkdirSync(join(folder, 'results'), { recursive: true });
const waiting = cases.values();
await Promise.all(Array.from({ length: availableParallelism() }, async () => {
  for (const item of waiting) await compare(item);
}));
console.log(`${tally.ran} cases ran, ${tally.refused} were refused and ${tally.failed} failed.`);
judge(tally.different === 0, `${tally.different} differ, target none`);

for (const [name, request] of rounds > 0 ? Object.entries(larger(128, 30)) : []) {
  const pairs = [];
  while (pairs.length < rounds) pairs.push([await cpuSeconds(base, request), await cpuSeconds(binary, request)]);
  const [before, now] = [0, 1].map((side) => Math.min(...pairs.map((pair) => pair[side])));
  console.log(`Least CPU time, ${name}: ${(now / before).toFixed(3)} times the base's ${before.toFixed(2)} s`);
}
