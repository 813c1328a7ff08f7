// Runs under a cap on memory, as `ulimit -v` and `ulimit -d` set it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { dirname, join } from 'node:path';

import { standardCase, grid } from './cases.js';
import { binary, execute, writeCase } from './command.js';

export const MB = 1e6;
export const METHODS = ['ellam-exact', 'gem', 'ellam', 'mmoc', 'mmocaa', 'upwind', 'mfem-ellam'];

export const needsCaps = process.env.GEMFLOW_SANITIZED
  ? { skip: 'AddressSanitizer cannot start under a cap on address space' }
  : {};

/** Two short steps of the five-spot on n × n cells, with formulas and random rock. */
export function cappedCase(n, method = METHODS[0]) {
  const lognormal = { median: 80, sigma: 0.5, correlation_length: 150, seed: 1 };
  const rock = { porosity: '0.1 + x/1e5', permeability: { lognormal } };
  return standardCase({ mesh: grid(n), rock, scheme: { method }, time: { end: 4, step: 2 } });
}

/** The ways to use `gemflow run`: the arguments for a case's file, and where the answer is. */
const MODES = {
  run: { args: (path) => [path] },
  export: { args: (path) => [path, '--out', join(dirname(path), 'out'), '--export'] },
  check: { args: (path) => [path, '--check', '--preview', join(dirname(path), 'mesh.bin')] },
  worker: {
    args(path) {
      fs.renameSync(path, join(dirname(path), 'request.json'));
      return ['--job', dirname(path), '--checkpoint-seconds', '0'];
    },
    answer: (path) => fs.readFileSync(join(dirname(path), 'outcome.json'), 'utf8'),
  },
};

/**
 * Runs a case under a cap in bytes. Returns its answer without the times, or null if it said that
 * memory ran out; any other end is a failure.
 */
export async function runCapped(request, cap, { mode = 'run', threads = 1, limit = 'as', env } = {}) {
  const path = writeCase(request);
  const args = [`--${limit}=${cap}`, binary, 'run', '--threads', String(threads), ...MODES[mode].args(path)];
  const { status, signal, stdout, stderr } = await execute('prlimit', args, { env });
  const answer = status === 0 && (MODES[mode].answer?.(path) ?? stdout);
  fs.rmSync(dirname(path), { recursive: true });
  if (answer) return JSON.parse(answer, (key, value) => (key.includes('seconds') ? undefined : value));
  const what = `${mode} with ${threads} threads under --${limit}=${cap}: ${signal ?? status}: ${stderr}`;
  assert.ok(status === 1 && /^gemflow: .*out of memory/m.test(stderr), what);
  if (mode === 'check') assert.match(JSON.parse(stdout).error, /out of memory/, what);
  return null;
}

/** Raises the cap by `step` until the case fits, checks its answer, and returns how many caps were too low. */
export async function sweep(request, from, step, options) {
  const expected = await runCapped(request, 'unlimited', options);
  for (let refused = 0; ; refused++) {
    assert.ok(from + refused * step < 2000 * MB, 'it never fits');
    const answer = await runCapped(request, from + refused * step, options);
    if (!answer) continue;
    assert.deepEqual(answer, expected);
    return refused;
  }
}

/** The least cap, to 0.1 MB, under which the system can load the program at all. */
export async function leastCap() {
  let [low, high] = [0, 200 * MB];
  while (high - low > MB / 10) {
    const cap = Math.round((low + high) / 2);
    const { status } = await execute('prlimit', [`--as=${cap}`, binary, '--help']);
    [low, high] = status === 0 ? [low, cap] : [cap, high];
  }
  return high;
}
