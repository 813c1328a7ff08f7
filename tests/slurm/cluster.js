// A real Slurm cluster in a temporary folder: a controller and two one-core nodes, on loopback.
import assert from 'node:assert/strict';
import { randomBytes, randomInt } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';

import { atExit, execute, output, start, startDaemon, tempDir, until } from '../wire/support/index.js';
import { findProcesses, signal } from '../wire/support/workers.js';

const NODES = ['n1', 'n2'];

/** Below the range of outgoing ports, so that it stays free while its daemon is restarted. */
async function freePort(taken) {
  for (;;) {
    const port = randomInt(16000, 30000);
    const server = createServer();
    const free = await new Promise((done) => {
      server.on('error', () => done(false)).listen(port, '127.0.0.1', () => server.close(() => done(true)));
    });
    if (free && !taken.includes(port)) return port;
  }
}

function configuration(folder, host, [port, ...nodePorts]) {
  const nodes = NODES.map(
    (name, k) =>
      `NodeName=${name} NodeHostname=${host} NodeAddr=127.0.0.1 Port=${nodePorts[k]} CPUs=1 RealMemory=1000`,
  );
  return `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=${folder}/munge.sock
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool-%n
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd-%n.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd-%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
# A node that a test takes down stays down until the test resumes it, even if it registers again.
ReturnToService=0
MinJobAge=3600
MessageTimeout=5
KillWait=5
PreemptType=preempt/partition_prio
PreemptMode=CANCEL
${nodes.join('\n')}
PartitionName=main Nodes=${NODES} Default=YES State=UP PriorityTier=1
PartitionName=other Nodes=${NODES} State=UP PriorityTier=1
PartitionName=urgent Nodes=${NODES} State=UP PriorityTier=2
`;
}

function withSettings(text, settings) {
  const kept = text.split('\n').filter((line) => !(line.split('=')[0] in settings));
  return [...Object.entries(settings).map((pair) => pair.join('=')), ...kept].join('\n');
}

class Cluster {
  #daemons = {};

  constructor(folder) {
    this.folder = folder;
    this.env = { SLURM_CONF: join(folder, 'slurm.conf'), PATH: `${process.env.PATH}:/usr/sbin` };
  }

  #launch(name, program, args) {
    const { child } = (this.#daemons[name] = start(program, args, { env: this.env }));
    for (const handle of [child, child.stdout, child.stderr]) handle.unref();
  }

  #await(probe, what) {
    return until(() => {
      for (const [name, { child, stderr }] of Object.entries(this.#daemons)) {
        assert.equal(child.exitCode, null, `${name} ended: ${stderr}`);
      }
      return probe();
    }, what);
  }

  async start() {
    const files = { socket: 'sock', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' };
    const args = Object.entries(files).map(([flag, end]) => `--${flag}=${this.folder}/munge.${end}`);
    this.#launch('munged', 'munged', ['--foreground', '--force', ...args]);
    await this.#await(() => fs.existsSync(join(this.folder, 'munge.sock')), 'munged');
    await this.startController();
    for (const node of NODES) this.#launch(node, 'slurmd', ['-D', '-N', node]);
    await this.idle();
    return this;
  }

  async startController() {
    this.#launch('slurmctld', 'slurmctld', ['-D']);
    const ping = async () => (await execute('scontrol', ['ping'], { env: this.env })).stdout;
    await this.#await(async () => /is UP/.test(await ping()), 'slurmctld');
  }

  /** Restarts the controller with these settings in place of its own, until the test `t` ends. */
  async configure(t, settings) {
    const path = this.env.SLURM_CONF;
    const usual = fs.readFileSync(path, 'utf8');
    const restart = async (text) => {
      await this.stopController();
      fs.writeFileSync(path, text);
      await this.startController();
      await this.idle();
    };
    await restart(withSettings(usual, settings));
    t.after(() => restart(usual));
  }

  /** After configure(): changes settings that need no restart, until the same test ends. */
  async adjust(settings) {
    const path = this.env.SLURM_CONF;
    fs.writeFileSync(path, withSettings(fs.readFileSync(path, 'utf8'), settings));
    await this.run('scontrol', 'reconfigure');
  }

  /** An environment in which a shell script stands before one of Slurm's commands, which is `$REAL`. */
  async wrap(command, script) {
    const bin = tempDir();
    const real = (await output('sh', ['-c', `command -v ${command}`])).trim();
    fs.writeFileSync(join(bin, command), `#!/bin/sh\nREAL=${real}\n${script}\n`, { mode: 0o755 });
    return { ...this.env, PATH: `${bin}:${this.env.PATH}` };
  }

  async stopController() {
    const { child } = this.#daemons.slurmctld;
    delete this.#daemons.slurmctld;
    child.kill('SIGTERM');
    await until(() => child.exitCode !== null || child.signalCode !== null, 'slurmctld to stop');
  }

  /** Runs one of Slurm's commands, and returns what it printed. */
  run(program, ...args) {
    return output(program, args, { env: this.env });
  }

  /** Waits until both nodes are up and have nothing to do. */
  idle() {
    const states = () => this.run('sinfo', '--noheader', '--partition=main', '--format=%T %D');
    return this.#await(async () => (await states()) === 'idle 2\n', 'idle nodes');
  }

  /** Every task that Slurm has been given since `mark()`: {id, array, state, node, ...}. */
  async tasks() {
    const fields = { id: '%i', array: '%F', state: '%T', node: '%N', partition: '%P', account: '%a', time: '%l', memory: '%m' };
    const format = `--format=${Object.values(fields).join('|')}`;
    const lines = await this.run('squeue', '--noheader', '--states=all', '--array', format);
    return lines
      .split('\n')
      .filter(Boolean)
      .map((line) => Object.fromEntries(Object.keys(fields).map((key, k) => [key, line.split('|')[k]])))
      .filter((task) => Number(task.array) > this.#mark);
  }

  #mark = 0;

  /** Ends all tasks, and hides them from tasks(). */
  async mark() {
    await this.run('scancel', '--user=root');
    await this.idle();
    this.#mark = Math.max(this.#mark, ...(await this.tasks()).map((task) => Number(task.array)));
  }

  /** Starts gemflow with this cluster as its executor. Options are those of startDaemon(). */
  serve(t, { args = [], ...options } = {}) {
    const line = ['--executor', 'slurm', '--slurm-poll', '0.2', ...args];
    return startDaemon(t, { args: line, env: this.env, ...options });
  }

  /** Kills its daemons, and the steps and tasks that they started, which leave their parents. */
  destroy() {
    const ours = (words) => words.includes(`SLURM_CONF=${this.env.SLURM_CONF}`);
    for (let left = true; left; ) {
      const found = findProcesses('environ', ours);
      for (const { pid } of found) signal(pid);
      left = found.length > 0;
    }
  }
}

/** Starts a cluster, which is destroyed when this process ends. */
export async function startCluster() {
  assert.equal(process.getuid(), 0, 'the Slurm tests must run as root, as slurmd does');
  // Slurm binds to whatever the host's name resolves to.
  for (const { address } of await lookup(hostname(), { all: true, family: 4 })) {
    assert.match(address, /^127\./, `${hostname()} must resolve to loopback: see docs/slurm.md`);
  }
  const folder = tempDir();
  const ports = [];
  while (ports.length <= NODES.length) ports.push(await freePort(ports));
  fs.writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  fs.writeFileSync(join(folder, 'slurm.conf'), configuration(folder, hostname().split('.')[0], ports));
  const cluster = new Cluster(folder);
  atExit(() => cluster.destroy());
  return cluster.start();
}
