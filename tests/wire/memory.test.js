// Under any cap on memory a run ends: with the result that it has without one, or "out of memory".
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { MB, METHODS, cappedCase, leastCap, needsCaps, runCapped, sweep } from './support/caps.js';
import { binary, execute, startDaemon, tinyCase } from './support/index.js';

const least = needsCaps.skip ? 0 : await leastCap();

test('256 × 256 cells under ulimit -v of 200, 350 and 400 MB', needsCaps, async () => {
  const request = cappedCase(256);
  assert.equal(await runCapped(request, 200 * MB), null);
  const [tight, ample] = [await runCapped(request, 350 * MB, { threads: 2 }), await runCapped(request, 400 * MB)];
  assert.equal(ample.cells, 256 * 256);
  assert.deepEqual(tight ?? ample, ample);
});

for (const mode of ['run', 'export', 'check', 'worker']) {
  test(`${mode}, from the least cap under which the program loads`, needsCaps, async () => {
    const step = mode === 'export' ? 2 * MB : MB / 5; // a picture wants 64 MiB to spare
    assert.ok((await sweep(cappedCase(4), least, step, { mode })) > 0);
  });
}

for (const method of METHODS) {
  test(`${method}, with a solver that needs OpenBLAS`, needsCaps, async () => {
    assert.ok((await sweep(cappedCase(32, method), least, 31 * MB)) > 4);
  });
}

test('threads whose stacks do not fit', needsCaps, async () => {
  const options = { threads: 2, env: { OMP_STACKSIZE: '1G' } };
  assert.equal(await runCapped(cappedCase(80), 600 * MB, options), null);
  assert.ok((await sweep(cappedCase(80), least, 3 * MB, { mode: 'check', threads: 2 })) > 2);
});

test('a cap on data, as ulimit -d sets it', needsCaps, async () => {
  assert.ok((await sweep(cappedCase(32), 10 * MB, 20 * MB, { limit: 'data' })) > 4);
});

test('commands that solve nothing need no room for OpenBLAS', needsCaps, async () => {
  const { status, stdout } = await execute('prlimit', [`--as=${least + 10 * MB}`, binary, '--version']);
  assert.equal(status, 0);
  assert.match(stdout, /^gemflow \d/);
  assert.equal((await runCapped(cappedCase(32), least + 10 * MB, { mode: 'check' })).valid, true);
});

test("a job that does not fit under the daemon's cap fails once, and the next one runs", needsCaps, async (t) => {
  const daemon = await startDaemon(t, { command: ['prlimit', `--as=${250 * MB}`, binary] });
  const job = await daemon.finished((await daemon.submit(cappedCase(256))).id);
  assert.deepEqual([job.status, job.attempts, job.exit_status], ['failed', 1, 1]);
  assert.match(job.error, /out of memory/);
  await daemon.run(tinyCase());
});
