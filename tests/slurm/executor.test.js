// gemflow serve --executor slurm, against real Slurm.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';

import { endlessCase, gemflow, grid, startDaemon, tempDir, tinyCase, until } from '../wire/support/index.js';
import { ensemble, longCase, progressed, recordOf, signal, workerOf, workersOf } from '../wire/support/workers.js';
import { compareEnsembles } from './ensemble.js';
import { cluster, scenario, states } from './scenario.js';

const allEnded = () => until(async () => (await states()).every((state) => /^(CANCELLED|COMPLETED|FAILED)$/.test(state)));
const endlessStudy = (members) => ensemble(members, { mesh: endlessCase().mesh, time: endlessCase().time });
const health = async (daemon) => (await daemon.get('/health')).text;

async function localRecord(t, request) {
  const daemon = await startDaemon(t);
  return recordOf(daemon, (await daemon.submit(request)).id);
}

scenario("a job gets the operator's settings and its upload, and its text reaches no shell", async (t) => {
  const settings = { partition: 'other', account: 'geo', time: '7:00', memory: '600M' };
  const args = Object.entries(settings).flatMap(([key, value]) => [`--slurm-${key}`, value]);
  const data = join(tempDir(), `a "b" $c 'd' 100%j`);
  const daemon = await cluster.serve(t, { args, data });
  const mark = join(tempDir(), 'mark');
  const name = `$(touch ${mark}); \`touch ${mark}\``;
  const file = await daemon.upload('0.1\n'.repeat(16));
  const { id } = await daemon.submit(tinyCase({ name, rock: { porosity: { file }, permeability: 80 } }));
  assert.deepEqual(await recordOf(daemon, id), await localRecord(t, tinyCase({ name })));
  const [task, ...others] = await cluster.tasks();
  assert.deepEqual([task, others], [{ ...task, ...settings }, []]);
  assert.ok(!fs.existsSync(mark));
  assert.doesNotMatch(await cluster.run('scontrol', 'show', 'job', task.id), /touch/);
});

scenario('a mistake in the settings stops the start', async () => {
  const serve = ['serve', '--listen', '127.0.0.1:0', '--data', tempDir(), '--executor', 'slurm'];
  for (const setting of ['partition', 'time', 'memory']) {
    const { status, stderr } = await gemflow([...serve, `--slurm-${setting}`, 'x'], { env: cluster.env });
    assert.notEqual(status, 0);
    assert.match(stderr, new RegExp(`invalid (--)?${setting.slice(0, 3)}`, 'i'));
  }
});

scenario('a worker that cannot start fails its job with the reason', async (t) => {
  const args = ['--slurm-program', '/no/such/gemflow', '--max-attempts', '2'];
  const daemon = await cluster.serve(t, { args });
  const job = await daemon.finished((await daemon.submit(tinyCase())).id);
  assert.equal(job.status, 'failed');
  assert.match(job.error, /2 attempts.*\/no\/such\/gemflow: .*not found/);
});

scenario('a task that is cancelled in Slurm costs an attempt', async (t) => {
  const daemon = await cluster.serve(t, { args: ['--max-attempts', '1'] });
  const { id } = await daemon.submit(endlessCase());
  await progressed(daemon, id);
  await cluster.run('scancel', (await cluster.tasks())[0].id);
  assert.match((await daemon.finished(id)).error, /1 attempt.*cancelled in Slurm/);
});

scenario("a task that reaches Slurm's time limit costs an attempt, and saves its work", async (t) => {
  const daemon = await cluster.serve(t, { args: ['--max-attempts', '1', '--slurm-time', '10', '--checkpoint-seconds', '9999'] });
  const { id } = await daemon.submit(endlessCase());
  await progressed(daemon, id);
  signal(await workerOf(daemon, id), 'SIGSTOP'); // Slurm looks at the time only twice a minute
  await cluster.run('scontrol', 'update', `jobid=${(await cluster.tasks())[0].id}`, 'endtime=now+10');
  assert.match((await daemon.finished(id)).error, /1 attempt.*time limit \(--slurm-time\)/);
  assert.deepEqual(await states(), ['TIMEOUT']);
  assert.ok(fs.existsSync(join(daemon.data, 'jobs', id, 'checkpoint.bin')));
});

scenario('jobs that sbatch refuses wait, and a gap in an array does no harm', async (t) => {
  const partition = (state) => cluster.run('scontrol', 'update', 'partitionname=other', `state=${state}`);
  await partition('drain');
  const daemon = await cluster.serve(t, { args: ['--slurm-partition', 'other'] });
  const single = await daemon.submit(tinyCase());
  await until(async () => /sbatch.*partition not available/.test(await health(daemon)), 'the trouble to show');
  const study = await daemon.submit(ensemble(4, { mesh: grid(4) }), 'studies');
  await until(() => fs.existsSync(join(daemon.data, 'jobs', study.jobs[3].id)));
  await daemon.post(`/jobs/${study.jobs[1].id}/cancel`);
  await partition('up');
  assert.equal((await daemon.finished(single.id)).status, 'succeeded');
  const { jobs } = await daemon.finished(study.id, 'studies');
  assert.deepEqual(jobs.map((job) => job.status), ['succeeded', 'cancelled', 'succeeded', 'succeeded']);
  assert.equal((await cluster.tasks()).length, 4);
});

scenario('progress streams, a single job passes a study, and cancel reaches Slurm', async (t) => {
  const daemon = await cluster.serve(t);
  const study = await daemon.submit(endlessStudy(6), 'studies');
  const stream = await daemon.events(`/jobs/${study.jobs[0].id}/events`);
  await stream.until(({ event, data }) => event === 'step' && data.step > 2);
  await progressed(daemon, study.jobs[1].id);
  assert.equal(new Set((await cluster.tasks()).map((task) => task.array)).size, 1);
  assert.equal((await daemon.json(`/studies/${study.id}`)).counts.queued, 4);

  const single = await daemon.submit(tinyCase());
  await until(async () => (await states()).length === 7, 'the single job to reach Slurm');
  await daemon.post(`/jobs/${study.jobs[0].id}/cancel`);
  assert.equal((await stream.all()).at(-1).data.status, 'cancelled');
  assert.equal((await daemon.finished(single.id)).status, 'succeeded');

  assert.equal((await daemon.delete(`/studies/${study.id}`)).status, 204);
  await allEnded();
  assert.deepEqual(workersOf(daemon), []);
  assert.deepEqual(fs.readdirSync(join(daemon.data, 'jobs')), [single.id]);
});

scenario('a job resumes after pre-emption and the loss of its node, at no cost', async (t) => {
  const request = longCase({ time: { end: 3600, step: 2 } });
  const daemon = await cluster.serve(t, { args: ['--checkpoint-seconds', '0.05', '--max-attempts', '1'] });
  const { id } = await daemon.submit(request);
  const blows = [
    () => cluster.run('sbatch', '--partition=urgent', '--nodes=2', '--output=/dev/null', '--wrap=true'),
    async () => {
      const { node } = await until(async () => (await cluster.tasks()).find((task) => task.state === 'RUNNING'));
      await cluster.run('scontrol', 'update', `nodename=${node}`, 'state=down', 'reason=test');
      await cluster.run('scontrol', 'update', `nodename=${node}`, 'state=resume');
    },
  ];
  let pid;
  for (const blow of blows) {
    pid = await workerOf(daemon, id, pid);
    await until(() => fs.existsSync(join(daemon.data, 'jobs', id, 'checkpoint.bin')));
    signal(pid, 'SIGSTOP'); // or it might finish first
    await blow();
  }
  assert.deepEqual(await recordOf(daemon, id), await localRecord(t, request));
  assert.match(fs.readFileSync(join(daemon.data, 'jobs', id, 'worker.log'), 'utf8'), /resuming from step/);
  const seen = await states();
  assert.ok(seen.includes('NODE_FAIL') && seen.includes('PREEMPTED'), String(seen));
  assert.equal(seen.length, 4); // three attempts, and the job that pre-empted
});

scenario('a restarted daemon finds its tasks and submits none twice', async (t) => {
  const daemon = await cluster.serve(t);
  const study = await daemon.submit(endlessStudy(4), 'studies');
  const [{ id }] = study.jobs;
  const pid = await workerOf(daemon, id);
  for (const restart of ['kill', 'stop']) {
    await daemon[restart]();
    await daemon.start();
    await progressed(daemon, id, (await daemon.json(`/jobs/${id}`)).progress);
  }
  assert.equal(await workerOf(daemon, id), pid);
  await daemon.post(`/studies/${study.id}/cancel`);
  await daemon.kill();
  await daemon.start();
  await allEnded();
  assert.equal(new Set((await cluster.tasks()).map((task) => task.array)).size, 1);
});

for (const moment of ['before', 'after']) {
  scenario(`a daemon killed just ${moment} Slurm takes a job runs it once`, async (t) => {
    // The real sbatch, behind a script that kills its parent on the first submission.
    const script = `case "$*" in *--test-only*) exec $REAL "$@" ;; esac
rm "$0"
${moment === 'after' ? '$REAL "$@"' : ''}
kill -9 $PPID`;
    const daemon = await cluster.serve(t, { env: await cluster.wrap('sbatch', script) });
    const submit = () => daemon.post('/jobs', tinyCase(), { 'idempotency-key': 'once' });
    await Promise.allSettled([submit()]);
    await until(() => !daemon.running, 'the daemon to be killed');
    await daemon.start();
    const job = await daemon.finished((await submit()).json.id);
    assert.deepEqual([job.status, job.attempts], ['succeeded', 1]);
    assert.equal((await cluster.tasks()).length, 1);
  });
}

scenario('a controller that is down delays work and loses none', async (t) => {
  const daemon = await cluster.serve(t);
  const running = await daemon.submit(endlessCase());
  await progressed(daemon, running.id);
  await cluster.stopController();
  const delayed = await daemon.submit(tinyCase());
  await until(async () => /Unable to contact/.test(await health(daemon)), 'the trouble to show');
  await progressed(daemon, running.id, (await daemon.json(`/jobs/${running.id}`)).progress);
  assert.equal((await daemon.post(`/jobs/${running.id}/cancel`)).json.status, 'cancelled');
  assert.equal((await daemon.json(`/jobs/${delayed.id}`)).status, 'queued');

  await cluster.startController();
  const job = await daemon.finished(delayed.id);
  assert.deepEqual([job.status, job.attempts], ['succeeded', 1]);
  await allEnded();
  assert.equal((await states()).length, 2);
  assert.deepEqual(workersOf(daemon), []);
  await until(async () => !/Unable to contact/.test(await health(daemon)), 'the trouble to pass');
});

scenario('an ensemble has the same statistics locally and through Slurm, despite kills', async () => {
  const { tasks } = await compareEnsembles(cluster, 12, { mesh: grid(32), time: { end: 3600, step: 18 } });
  // A kill that comes just after the outcome is written fails a task but needs no other.
  assert.ok(tasks.filter((task) => task.state === 'FAILED').length >= tasks.length - 12);
});
