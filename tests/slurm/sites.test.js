// Clusters with limits of their own, and newer releases of Slurm.
import assert from 'node:assert/strict';

import { endlessCase, grid, tinyCase, until } from '../wire/support/index.js';
import { ensemble, progressed, signal, studySucceeded, workerOf } from '../wire/support/workers.js';
import { cluster, scenario } from './scenario.js';

const study = (members) => ensemble(members, { mesh: grid(4), time: tinyCase().time });

/** Runs a study, of which each member must reach Slurm once. Returns the size of each submission. */
async function submissions(daemon, members) {
  await studySucceeded(daemon, await daemon.submit(study(members), 'studies'));
  const arrays = (await cluster.tasks()).map((task) => task.array);
  assert.equal(arrays.length, members);
  assert.doesNotMatch(daemon.stderr, /held up|resumed/);
  return [...new Set(arrays)].map((id) => arrays.filter((other) => other === id).length);
}

// First, since the jobs that Slurm remembers count too.
scenario('a study larger than MaxJobCount waits for Slurm to forget its first members', async (t) => {
  await cluster.configure(t, { MaxJobCount: 8 });
  const daemon = await cluster.serve(t);
  const { id } = await daemon.submit(study(9), 'studies');
  await until(async () => /limit of the cluster/.test((await daemon.json('/health')).trouble), 'the limit to show');
  await cluster.adjust({ MinJobAge: 2 });
  const { jobs } = await studySucceeded(daemon, { id });
  for (const job of jobs) assert.equal((await daemon.json(`/jobs/${job.id}`)).attempts, 1);
  assert.equal((await daemon.json('/health')).status, 'ok');
});

const SCHEDULING = 'batch_sched_delay=0,sched_min_interval=0,sched_interval=1';
for (const [settings, largest] of [
  [{ MaxArraySize: 4 }, 4],
  [{ MaxArraySize: 0 }, 1],
  [{ SchedulerParameters: `${SCHEDULING},max_array_tasks=3` }, 3],
]) {
  scenario(`a study of 9 runs with ${JSON.stringify(settings)}`, async (t) => {
    await cluster.configure(t, settings);
    const sizes = await submissions(await cluster.serve(t), 9);
    assert.ok(Math.max(...sizes) <= largest && Math.max(...sizes) > largest / 2, String(sizes));
  });
}

scenario('a study runs within a limit on submitted jobs', async (t) => {
  // Such limits need the accounting database, so a script applies this one, in Slurm's words.
  const env = await cluster.wrap('sbatch', `
last=$(echo "$*" | sed -n 's/.*--array=0-\\([0-9]*\\).*/\\1/p')
if [ $(($(squeue --noheader --array | wc -l) + \${last:-0} + 1)) -gt 3 ]; then
  echo "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)" >&2
  exit 1
fi
exec $REAL "$@"`);
  const daemon = await cluster.serve(t, { env });
  await studySucceeded(daemon, await daemon.submit(study(9), 'studies'));
  assert.equal((await cluster.tasks()).length, 9);
  assert.doesNotMatch(daemon.stderr, /resumed/);
});

scenario('exit codes are read as Slurm 23.02 and later print them', async (t) => {
  const env = await cluster.wrap('squeue', `$REAL "$@" | awk -F'|' -v OFS='|' '$3 !~ /:/ { $3 = int($3 / 256) ":" $3 % 128 } 1'`);
  const daemon = await cluster.serve(t, { env, args: ['--max-attempts', '1'] });
  const { id } = await daemon.submit(endlessCase());
  await progressed(daemon, id);
  const first = await workerOf(daemon, id);
  signal(first, 'SIGTERM'); // it exits with 4, which costs no attempt
  signal(await workerOf(daemon, id, first), 'SIGKILL');
  assert.match((await daemon.finished(id)).error, /1 attempt.*killed by signal 9 /);
  assert.match(daemon.stderr, /will be resumed: its worker in Slurm exited with status 4/);
});
