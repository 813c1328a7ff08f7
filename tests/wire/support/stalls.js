// For tests of stopped and hung workers, local or in Slurm.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';

import { output } from './command.js';
import { root, tempDir } from './helpers.js';

/** Short, yet long enough for a worker to start on a crowded machine. */
export const STALL_SECONDS = process.env.GEMFLOW_SANITIZED ? 4 : 2;
export const IMPATIENT = ['--max-stall-seconds', String(STALL_SECONDS)];
export const STALLED = /stalled: it was stopped or hung.*--max-stall-seconds/;

/** The environment in which the next `times` workers hang: see hang.c. */
export async function hanging(how, at, times = 1) {
  const [library, tickets] = [join(tempDir(), 'hang.so'), tempDir()];
  await output('cc', ['-D_GNU_SOURCE', '-shared', '-fPIC', '-o', library, join(root, 'tests/wire/support/hang.c')]);
  for (let k = 0; k < times; k++) fs.writeFileSync(join(tickets, String(k)), '');
  return { LD_PRELOAD: library, HANG: how, HANG_AT: at, HANG_TICKETS: tickets };
}

/** Checks that one stall of a job that has now succeeded shows wherever it should. */
export async function assertRestarted(daemon, id) {
  const job = await daemon.finished(id);
  assert.deepEqual([job.status, job.attempts, job.error], ['succeeded', 2, null]);
  assert.match(job.restart_reason, STALLED);
  assert.match(daemon.stderr, new RegExp(`warning job ${id} will be resumed: its worker stalled`, 'i'));
  const health = await daemon.json('/health');
  assert.deepEqual([health.status, health.stalls], ['ok', 1]);
  assert.match(health.last_stall, new RegExp(`^\\d{4}-.*Z: job ${id}: its worker stalled`));
  assert.match((await daemon.get(`${daemon.url}/metrics`)).text, /^gemflow_worker_stalls_total 1$/m);
}
