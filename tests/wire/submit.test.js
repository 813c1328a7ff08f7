import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import { dirname, join } from 'node:path';
import { after, before, describe, it, test } from 'node:test';

import * as support from './support/index.js';

const { binary, endlessCase, gemflow, startDaemon, tinyCase, until, writeCase } = support;

const TWO_CELLS = 'vertices\n4\n0 0\n1 0\n1 1\n0 1\ncells\n2\n3 1 2 3\n3 1 3 4\n';
const files = { 'rock/a & é.txt': '0.1 0.2', 'rock/b.txt': '0.3 0.3', 'mesh.typ2': TWO_CELLS };
const caseWithFiles = tinyCase({
  mesh: { file: 'mesh.typ2', scale: 1000 },
  rock: { porosity: { file: 'rock/a & é.txt' }, permeability: { file: 'rock/a & é.txt' } },
});

const withoutTimes = ({ seconds, phase_seconds, ...rest }) => rest;

async function submit(server, request, { files, args = [], ...options } = {}) {
  const path = writeCase(request, files);
  const out = join(dirname(path), 'deep/out');
  const result = await gemflow(
    ['submit', path, '--server', server, '--out', out, ...args],
    options,
  );
  return { ...result, out, printed: result.stdout ? JSON.parse(result.stdout) : null };
}

describe('gemflow submit', () => {
  let daemon;
  before(async () => (daemon = await startDaemon(null, { args: ['--max-upload', '1K'] })));
  after(() => daemon.stop());
  const jobCount = async () => (await daemon.json('/jobs?limit=100')).jobs.length;

  it('uploads the files of a case, and gives what gemflow run gives', async () => {
    const remote = await submit(`${daemon.url}/api/v1/`, caseWithFiles, { files });
    const local = await support.runCase(caseWithFiles, { files });
    assert.equal(remote.status, 0, remote.stderr);
    assert.deepEqual(withoutTimes(remote.printed), withoutTimes(local.summary));
    const read = ({ out }, name) => readFileSync(join(out, name), 'utf8');
    assert.equal(read(remote, 'summary.json'), remote.stdout);
    for (const name of ['series.csv', 'final.csv'])
      assert.equal(read(remote, name), read(local, name));
    assert.deepEqual(readdirSync(remote.out), [
      'final.csv',
      'junit.xml',
      'series.csv',
      'summary.json',
    ]);

    const [job] = (await daemon.json('/jobs')).jobs;
    const { rock } = await daemon.json(job.links.request);
    assert.equal((await daemon.json(`/files/${rock.porosity.file}`)).name, 'a & é.txt');
  });

  it('takes a case on standard input, an upload id, and the server from the environment', async () => {
    const mesh = { file: await daemon.upload(TWO_CELLS), scale: 1000 };
    const input = `\ufeff${JSON.stringify(tinyCase({ mesh }))}`;
    const result = await gemflow(['submit', '-'], { input, env: { GEMFLOW_SERVER: daemon.url } });
    assert.equal(JSON.parse(result.stdout).cells, 2);
  });

  it('exits with 3 and names the bound that was missed', async () => {
    const result = await submit(daemon.url, tinyCase({ expect: { recovery: { min: 0.999 } } }));
    assert.deepEqual([result.status, result.printed.verdict], [3, 'failed']);
    assert.match(result.stderr, /recovery is 0\.\d+.*0\.999/);
  });

  it('exits with 2 on bad input, and queues nothing', async () => {
    const queued = await jobCount();
    const meshFile = (file) => tinyCase({ mesh: { file } });
    for (const [request, message, args] of [
      ['{\n "mesh": ,', /line 2, column \d+/],
      [tinyCase({ units: 'si', rock: { porosity: 10 } }), /\/units: .*\n.*\/rock\/porosity: /],
      [caseWithFiles, /\/mesh\/file: cannot read .*mesh.typ2[^]*\/rock\/permeability\/file/],
      [meshFile('.'), /\/mesh\/file: .*not a regular file/],
      [meshFile('big'), /\/mesh\/file: .*--max-upload/],
      [tinyCase(), /--retry-seconds .*"soon"/, ['--retry-seconds', 'soon']],
      [tinyCase(), /--server must be a URL/, ['--server', 'ftp://127.0.0.1']],
      [tinyCase(), /--idempotency-key/, ['--idempotency-key', 'a\nHeader: b']],
      [tinyCase(), /unknown option.*--sever/, ['--sever', 'x']],
      [tinyCase(), /one case/, ['other.json']],
    ]) {
      const result = await submit(daemon.url, request, { args, files: { big: '1 '.repeat(1000) } });
      assert.match(result.stderr, message);
      assert.deepEqual([result.status, result.stdout], [2, '']);
    }
    assert.equal(await jobCount(), queued);
  });

  it('exits as gemflow run does when only the worker finds the fault', async () => {
    const breaksDown = {
      model: 'transport',
      mesh: { nx: 4, ny: 4 },
      velocity: { x: 0, y: 0 },
      source: 'sqrt(1 - t)',
      time: { end: 3, step: 0.5 },
    };
    const badMesh = tinyCase({ mesh: { file: 'rock/b.txt' } });
    for (const [request, status] of [
      [badMesh, 2],
      [breaksDown, 1],
    ]) {
      const remote = await submit(daemon.url, request, { files });
      const local = await support.runCase(request, { files });
      assert.deepEqual([remote.status, local.status, remote.stdout], [status, status, '']);
      assert.ok(
        remote.stderr.includes((await daemon.json('/jobs')).jobs[0].errors[0]?.detail ?? 'source'),
      );
      assert.match(readFileSync(join(remote.out, 'junit.xml'), 'utf8'), /<error/);
    }
  });

  it("leaves none of an earlier run's results beside a failure", async () => {
    const { out } = await submit(daemon.url, tinyCase());
    const badMesh = tinyCase({ mesh: { file: 'rock/b.txt' } });
    await submit(daemon.url, badMesh, { files, args: ['--out', out] });
    assert.deepEqual(readdirSync(out), ['junit.xml']);
  });

  it('leaves no earlier verdict when the case is refused', async () => {
    for (const refused of ['{', tinyCase({ units: 'si' })]) {
      const { out } = await submit(daemon.url, tinyCase());
      await submit(daemon.url, refused, { args: ['--out', out] });
      assert.deepEqual(readdirSync(out), []);
    }
  });

  it('does not write the results of a study over the study', async () => {
    const out = support.tempDir();
    const path = join(out, 'study.json');
    const study = JSON.stringify({ base: tinyCase(), refine: 2 });
    writeFileSync(path, study);
    const { status, stderr } = await gemflow(['submit', path, '--server', daemon.url, '--out', out]);
    assert.equal(status, 2);
    assert.match(stderr, /study.json is the case itself/);
    assert.equal(readFileSync(path, 'utf8'), study);
  });

  it('shows progress, and exits with 1 when its job is cancelled', async () => {
    const running = support.start(binary, [
      'submit',
      writeCase(endlessCase()),
      '--server',
      daemon.url,
    ]);
    await until(() => /running, \d+%/.test(running.stderr));
    await daemon.post(`/jobs/${/\/jobs\/(\w+)/.exec(running.stderr)[1]}/cancel`);
    const { status, stderr } = await running.ended;
    assert.equal(status, 1);
    assert.match(stderr, /was cancelled/);
  });

  it('runs a study, with files in its base and among its values', async () => {
    const vary = {
      '/rock/porosity/file': ['rock/a & é.txt', 'rock/b.txt'],
      '/rock/permeability': [80, { file: 'rock/b.txt' }],
    };
    const { status, stderr, printed, out } = await submit(
      daemon.url,
      { base: caseWithFiles, vary },
      { files },
    );
    assert.equal(status, 0, stderr);
    assert.deepEqual(
      printed.jobs.map(({ summary }) => Math.round(summary.pore_volume)),
      [150_000, 150_000, 300_000, 300_000],
    );
    assert.deepEqual(readdirSync(out), ['junit.xml', 'runs.csv', 'series.json', 'study.json']);
  });

  it("exits with the worst of a study's members", async () => {
    const base = tinyCase({ expect: { cells: { max: 16 } } });
    const unmet = await submit(daemon.url, { base, vary: { '/mesh/nx': [4, 5] } });
    assert.equal(unmet.status, 3);
    const vary = { '/mesh': [support.grid(5), { file: 'rock/b.txt' }] };
    const failed = await submit(daemon.url, { base, vary }, { files });
    assert.deepEqual([failed.status, failed.printed.counts.failed], [1, 1]);
  });

  it('joins the job of an earlier submission with the same key', async () => {
    const queued = await jobCount();
    const once = () => submit(daemon.url, tinyCase(), { args: ['--idempotency-key', 'build 7'] });
    assert.deepEqual((await once()).printed, (await once()).printed);
    assert.equal(await jobCount(), queued + 1);
  });

  it('makes no second job when the answer to its submission is lost', async (t) => {
    let lost = 0;
    const relay = net.createServer((near) => {
      const far = net.connect(new URL(daemon.url).port, '127.0.0.1');
      for (const socket of [near, far]) socket.on('error', () => {});
      near.pipe(far);
      far.on('data', (bytes) => {
        if (bytes.includes('HTTP/1.1 201') && lost++ === 0) near.destroy();
        else near.write(bytes);
      });
      near.on('close', () => far.destroy());
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    t.after(() => relay.close());
    const queued = await jobCount();
    const { status, stderr } = await submit(`http://127.0.0.1:${relay.address().port}`, tinyCase());
    assert.equal(status, 0, stderr);
    assert.match(stderr, /trying again/);
    assert.equal(await jobCount(), queued + 1);
  });
});

test('submit outlasts a daemon that is killed, and gives up on one that stays down', async (t) => {
  const daemon = await startDaemon(t, { workers: 1 });
  const busy = await daemon.submit(endlessCase());
  const running = support.start(binary, ['submit', writeCase(tinyCase()), '--server', daemon.url]);
  await until(() => running.stderr.includes('/jobs/'));
  await daemon.kill();
  await until(() => running.stderr.includes('trying again'));

  const impatient = await submit(daemon.url, tinyCase(), { args: ['--retry-seconds', '0'] });
  assert.equal(impatient.status, 1);
  assert.ok(impatient.stderr.includes(`cannot reach ${daemon.url}`), impatient.stderr);

  await daemon.start();
  await daemon.post(`/jobs/${busy.id}/cancel`);
  const { status, stdout, stderr } = await running.ended;
  assert.equal(status, 0, stderr);
  const { jobs } = await daemon.json('/jobs');
  assert.deepEqual(
    jobs.map((job) => job.summary),
    [JSON.parse(stdout), null],
  );
});

test('submit sends the token from a file or the environment, and never shows it', async (t) => {
  const token = 'a-token-for-the-client';
  const { url } = await startDaemon(t, { token });
  const path = join(dirname(writeCase('', { token: `\ufeff${token}\r\n` })), 'token');
  const results = [
    await submit(url, tinyCase(), {
      args: ['--token-file', path],
      env: { GEMFLOW_TOKEN: 'other' },
    }),
    await submit(url, tinyCase(), { env: { GEMFLOW_TOKEN: token } }),
    await submit(url, tinyCase(), { env: { GEMFLOW_TOKEN: `${token}x` } }),
    await submit(url, tinyCase(), { env: { GEMFLOW_TOKEN: '' } }),
  ];
  assert.deepEqual(
    results.map(({ status }) => status),
    [0, 0, 1, 1],
  );
  assert.match(results[2].stderr, /the token is wrong/);
  assert.match(results[3].stderr, /--token-file or GEMFLOW_TOKEN/);
  assert.ok(results.every(({ stderr }) => !stderr.includes(token)));
});
