// Stopped and hung workers under real Slurm.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { endlessCase, tempDir, tinyCase, until } from '../wire/support/index.js';
import { IMPATIENT, STALLED, STALL_SECONDS, assertRestarted, hanging } from '../wire/support/stalls.js';
import { longCase, progressed, signal, workerOf, workersOf } from '../wire/support/workers.js';
import { cluster, scenario, states } from './scenario.js';

const serve = (t, env = {}, args = []) => cluster.serve(t, { args: [...IMPATIENT, ...args], env: { ...cluster.env, ...env } });
const slowCase = () => longCase({ time: { end: 3600, step: 2 } });

scenario('a stopped worker is replaced, also by a daemon that did not start it', async (t) => {
  const daemon = await serve(t);
  const { id } = await daemon.submit(slowCase());
  signal(await workerOf(daemon, id), 'SIGSTOP');
  await daemon.kill();
  await daemon.start();
  await until(async () => (await daemon.json('/health')).status === 'degraded');
  await assertRestarted(daemon, id);
  assert.equal((await states()).length, 2);
});

scenario('so is one that was stopped through scancel', async (t) => {
  const daemon = await serve(t);
  const { id } = await daemon.submit(slowCase());
  await workerOf(daemon, id);
  await cluster.run('scancel', '--full', '--signal=STOP', (await cluster.tasks())[0].id);
  await assertRestarted(daemon, id);
});

scenario('workers that hang, and ignore SIGTERM, use up the attempts', async (t) => {
  const daemon = await serve(t, await hanging('block', 'step', 3), ['--max-attempts', '2']);
  const job = await daemon.finished((await daemon.submit(tinyCase())).id);
  assert.deepEqual([job.status, job.attempts, workersOf(daemon)], ['failed', 2, []]);
  assert.match(job.error, STALLED);
  assert.equal((await states()).length, 2);
});

scenario('a worker that hangs after its outcome gives up its node', async (t) => {
  const daemon = await serve(t, await hanging('spin', 'exit'));
  await sleep(11_000); // until then a new daemon cancels at once any task that has no job
  assert.equal((await daemon.run(tinyCase())).attempts, 1);
  await cluster.idle();
  assert.deepEqual(await states(), ['CANCELLED']);
  assert.match(daemon.stderr, /Slurm task \d+ has stalled after /);
});

scenario('a task that Slurm suspends is waited for', async (t) => {
  const daemon = await serve(t);
  const { id } = await daemon.submit(endlessCase());
  const pid = await workerOf(daemon, id);
  await progressed(daemon, id);
  const [task] = await cluster.tasks();
  await cluster.run('scontrol', 'suspend', task.id);
  await sleep(4000 * STALL_SECONDS);
  assert.equal((await daemon.json('/health')).status, 'ok');
  const { progress } = await daemon.json(`/jobs/${id}`);
  await cluster.run('scontrol', 'resume', task.id);
  assert.equal((await progressed(daemon, id, progress)).attempts, 1);
  assert.equal(await workerOf(daemon, id), pid);
});

scenario("a node's long prolog is no stall", async (t) => {
  const prolog = join(tempDir(), 'prolog');
  fs.writeFileSync(prolog, `#!/bin/sh\nexec /bin/sleep ${3 * STALL_SECONDS}\n`, { mode: 0o755 });
  await cluster.configure(t, { Prolog: prolog });
  await cluster.run('scontrol', 'reconfigure');
  const daemon = await serve(t);
  const job = await daemon.run(tinyCase());
  assert.ok(Date.parse(job.finished_at) - Date.parse(job.created_at) > 3000 * STALL_SECONDS);
  assert.equal(job.attempts, 1);
});
