// A worker that is stopped or hung is noticed, replaced and reported. One that is slow is left alone.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

import { binary, endlessCase, gemflow, grid, start, startDaemon, tempDir, tinyCase, until } from './support/index.js';
import { IMPATIENT, STALLED, STALL_SECONDS, assertRestarted, hanging } from './support/stalls.js';
import { longCase, recordOf, signal, workerOf, workersOf } from './support/workers.js';

/** A stiff source in each of many cells: minutes for the one step. */
const LONG_STEP = {
  model: 'transport',
  mesh: grid(100),
  velocity: { x: 1, y: 0 },
  source: '1e3*(sin(3e4*t + x) - c)',
  time: { end: 1, step: 1 },
};

/** A worker without a daemon, which may spin for about a second. */
function startWorker(t, request, env) {
  const folder = tempDir();
  fs.writeFileSync(join(folder, 'request.json'), JSON.stringify(request));
  const process = start(binary, ['run', '--job', folder, '--max-stall-seconds', '0.1'], { env });
  t.after(() => process.child.kill('SIGKILL'));
  return {
    process,
    lastSign: () => fs.statSync(join(folder, 'lock')).mtimeMs,
    cpuSeconds: () => fs.readFileSync(`/proc/${process.child.pid}/stat`, 'utf8').split(' ')[13] / 100,
  };
}

const needsRoot = process.getuid() === 0 ? {} : { skip: "only root may trace another's child" };

describe('stalls', { concurrency: true }, () => {
  it('by default a worker gets less than a minute', async () => {
    const [, seconds] = /--max-stall-seconds.*\[(\d+)\]/.exec((await gemflow(['serve', '--help'])).stdout);
    assert.ok(seconds > 0 && seconds < 60, seconds);
  });

  it('a stopped worker shows in /health, and its job ends as an undisturbed one', async (t) => {
    const daemon = await startDaemon(t, { args: [...IMPATIENT, '--checkpoint-seconds', '0.05'] });
    const { id } = await daemon.submit(longCase());
    signal(await workerOf(daemon, id), 'SIGSTOP');
    const { trouble } = await until(async () => {
      const health = await daemon.json('/health');
      return health.status === 'degraded' && health;
    });
    assert.match(trouble, new RegExp(`job ${id} seems stopped or hung`));
    await assertRestarted(daemon, id);
    const undisturbed = await daemon.run(longCase());
    assert.equal(undisturbed.restart_reason, null);
    assert.deepEqual(await recordOf(daemon, id), await recordOf(daemon, undisturbed.id));
  });

  it('a worker that blocks is replaced', async (t) => {
    const daemon = await startDaemon(t, { args: IMPATIENT, env: await hanging('block', 'step') });
    await assertRestarted(daemon, (await daemon.submit(tinyCase())).id);
  });

  it('a worker that spins says so, and gives no more signs of life', async (t) => {
    const worker = startWorker(t, tinyCase(), await hanging('spin', 'step'));
    await until(() => /busy for \d+ s without getting any further/.test(worker.process.stderr));
    const [last, since] = [worker.lastSign(), worker.cpuSeconds()];
    await until(() => worker.cpuSeconds() > since + 0.5);
    assert.equal(worker.lastSign(), last);
  });

  for (const how of ['block', 'spin']) {
    it(`a worker that hangs (${how}) after its outcome is ended, and its job stands`, async (t) => {
      const daemon = await startDaemon(t, { args: IMPATIENT, env: await hanging(how, 'exit') });
      const job = await daemon.run(tinyCase());
      assert.deepEqual([job.attempts, job.restart_reason, workersOf(daemon)], [1, null, []]);
      await until(() => /had ended when its worker stalled/.test(daemon.stderr));
    });
  }

  it('a job whose workers all hang fails at --max-attempts', async (t) => {
    const env = await hanging('block', 'step', 3);
    const daemon = await startDaemon(t, { args: [...IMPATIENT, '--max-attempts', '2'], env });
    const job = await daemon.finished((await daemon.submit(tinyCase())).id);
    assert.deepEqual([job.status, job.attempts, job.restart_reason], ['failed', 2, null]);
    assert.match(job.error, /gave up after 2 attempts/);
    assert.match(job.error, STALLED);
    assert.equal(fs.readdirSync(env.HANG_TICKETS).length, 1);
  });

  it('a worker that a stopped tracer holds does not hold up the daemon', needsRoot, async (t) => {
    const daemon = await startDaemon(t, { args: IMPATIENT });
    const { id } = await daemon.submit(endlessCase());
    const pid = await workerOf(daemon, id);
    const { child: tracer } = start('strace', ['-f', '-o', '/dev/null', '-p', String(pid)]);
    t.after(() => tracer.kill('SIGKILL'));
    await until(() => /^TracerPid:\s*[1-9]/m.test(fs.readFileSync(`/proc/${pid}/status`, 'utf8')));
    tracer.kill('SIGSTOP');
    await until(async () => (await daemon.json(`/jobs/${id}`)).attempts === 2);
    assert.equal((await daemon.post(`/jobs/${id}/cancel`)).json.status, 'cancelled');
    tracer.kill('SIGKILL');
    await until(() => !fs.existsSync(`/proc/${pid}`), 'the worker to be reaped');
  });

  it('a daemon that was suspended with its worker blames nobody', async (t) => {
    const daemon = await startDaemon(t, { args: IMPATIENT });
    const { id } = await daemon.submit(longCase());
    const pids = [await workerOf(daemon, id), daemon.pid];
    for (const pid of pids) signal(pid, 'SIGSTOP');
    await sleep(2000 * STALL_SECONDS);
    for (const pid of pids) signal(pid, 'SIGCONT');
    const job = await daemon.finished(id);
    assert.deepEqual([job.status, job.attempts], ['succeeded', 1]);
  });

  it('with --max-stall-seconds 0 a stopped worker is waited for', async (t) => {
    const daemon = await startDaemon(t, { args: ['--max-stall-seconds', '0'] });
    const { id } = await daemon.submit(longCase());
    const pid = await workerOf(daemon, id);
    signal(pid, 'SIGSTOP');
    await sleep(2000 * STALL_SECONDS);
    assert.equal((await daemon.json('/health')).status, 'ok');
    signal(pid, 'SIGCONT');
    assert.equal((await daemon.finished(id)).attempts, 1);
  });

  it('one step may last longer than the limit', async (t) => {
    const daemon = await startDaemon(t, { args: IMPATIENT });
    const { id } = await daemon.submit(LONG_STEP);
    await workerOf(daemon, id);
    await sleep(3000 * STALL_SECONDS);
    const job = await daemon.json(`/jobs/${id}`);
    assert.deepEqual([job.status, job.progress, job.attempts], ['running', 0, 1]);
    await daemon.post(`/jobs/${id}/cancel`);
  });

  it('and longer than a worker may spin', async (t) => {
    const worker = startWorker(t, LONG_STEP);
    await until(() => worker.cpuSeconds() > 3);
    const last = worker.lastSign();
    await until(() => worker.lastSign() !== last);
    assert.deepEqual([worker.process.stderr, worker.process.child.exitCode], ['', null]);
  });
});
