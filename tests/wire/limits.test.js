// Each limit is named when it is passed, and together they keep the daemon within its memory.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { deflateSync } from 'node:zlib';

import { binary, endlessCase, grid, startDaemon, tinyCase, until } from './support/index.js';
import { assertProblem, metric, peakMemory, sendRaw, stalledReader } from './support/wire.js';

const post = (path, headers) => `POST /api/v1${path} HTTP/1.1\r\nHost: localhost\r\n${headers}\r\n\r\n`;

describe('tight limits', () => {
  let daemon;
  before(async () => {
    const limits = {
      body: '64K',
      parsed: '512K',
      upload: '1M',
      'unpacked-bytes': '1M',
      cells: 10_000,
      steps: 100_000,
      'snapshot-bytes': '20M',
      study: 10,
      queue: 3,
      streams: 2,
      'idle-seconds': 2,
    };
    const args = Object.entries(limits).map(([name, value]) => `--max-${name}=${value}`);
    daemon = await startDaemon(null, { workers: 1, args });
  });
  after(() => daemon.stop());

  test('bodies and uploads: announced, sent regardless, or chunked', async () => {
    const padded = (size) => JSON.stringify(tinyCase()).padEnd(size);
    assert.equal((await daemon.post('/validate', padded(65536))).status, 200);
    assertProblem(await daemon.post('/jobs', padded(65537)), 413, /65536 bytes \(--max-body\)/);
    assertProblem(await daemon.post('/jobs', Buffer.alloc(50e6)), 413, /--max-body/);
    assertProblem(await daemon.post('/files', Buffer.alloc(2 ** 20 + 1)), 413, /--max-upload/);
    assertProblem(await daemon.post('/jobs', `[${'{},'.repeat(9000)}0]`), 413, /--max-parsed/);

    const announced = post('/files', 'Content-Length: 99999999999\r\nExpect: 100-continue');
    assert.match(await sendRaw(daemon, announced).closed, /^HTTP\/1.1 413.*--max-upload/s);
    const chunk = `100000\r\n${' '.repeat(2 ** 20)}\r\n`;
    for (const [path, flag] of [
      ['/jobs', /^HTTP\/1.1 413.*--max-body/s],
      ['/files', /^HTTP\/1.1 413.*--max-upload/s],
    ]) {
      const endless = post(path, 'Transfer-Encoding: chunked') + chunk.repeat(2);
      assert.match(await sendRaw(daemon, endless).closed, flag);
    }
  });

  test('cells, steps, snapshots and study size', async () => {
    const time = { end: 1000, step: 1 };
    for (const [path, body, flag] of [
      ['/jobs', tinyCase({ mesh: grid(101) }), /10000 cells.*--max-cells/],
      ['/jobs', tinyCase({ mesh: { ...grid(4), refine: 5 } }), /10000 cells/],
      ['/jobs', tinyCase({ time: { end: 1e6, step: 1 } }), /100000 steps.*--max-steps/],
      ['/jobs', tinyCase({ mesh: grid(100), time, output: { snapshots: 999 } }), /--max-snapshot/],
      ['/studies', { base: tinyCase(), vary: { '/time/end': { from: 1, to: 1e15 } } }, /--max-study/],
      ['/studies', { base: tinyCase(), refine: 11 }, /--max-study/],
      ['/studies', { base: tinyCase(), refine: 6 }, /level 6.*10000 cells/],
    ]) {
      assertProblem(await daemon.post(path, body), 422, flag);
    }
    assert.deepEqual((await daemon.json('/jobs')).jobs, []);
  });

  test('the limits reach the child that opens a file', async () => {
    const packed = deflateSync(Buffer.alloc(24 * 200_000));
    const sizes = Buffer.from(new Uint32Array([1, 24 * 200_000, 0, packed.length]).buffer);
    const file = await daemon.upload(`<VTKFile type="UnstructuredGrid" byte_order="LittleEndian"
      compressor="vtkZLibDataCompressor"><UnstructuredGrid>
      <Piece NumberOfPoints="200000" NumberOfCells="1"><Points>
      <DataArray type="Float64" NumberOfComponents="3" format="binary">
      ${sizes.toString('base64')}${packed.toString('base64')}</DataArray></Points><Cells>
      <DataArray type="Int32" Name="connectivity" format="ascii">0 1 2</DataArray>
      <DataArray type="Int32" Name="offsets" format="ascii">3</DataArray>
      <DataArray type="UInt8" Name="types" format="ascii">5</DataArray>
      </Cells></Piece></UnstructuredGrid></VTKFile>`);
    assertProblem(await daemon.post('/validate', tinyCase({ mesh: { file } })), 422, /limit/);
  });

  test('the queue, streams and waits; and a wait is not idle time', async () => {
    const running = await daemon.submit(endlessCase({ mesh: grid(100), time: { end: 1e4, step: 1 }, output: { snapshots: 2 } }));
    await until(async () => (await daemon.json(running.links.self)).status === 'running');
    const queued = await daemon.submit(tinyCase());
    const waiting = daemon.get(`/jobs/${queued.id}?wait=3`);
    const stream = await daemon.events(queued.links.events);
    assert.equal((await waiting).json.status, 'queued');

    await until(async () => (await metric(daemon, 'gemflow_streams')) === 1);
    const second = await daemon.events('/events');
    assertProblem(await daemon.get('/events'), 429, /--max-streams/);
    assertProblem(await daemon.post('/jobs?wait=1', tinyCase()), 429, /--max-streams/);
    second.close();

    assertProblem(await daemon.post('/studies', { base: tinyCase(), refine: 3 }), 429, /--max-queue/);
    await daemon.submit(tinyCase());
    const last = await daemon.submit(tinyCase());
    const full = await daemon.post('/jobs', tinyCase());
    assertProblem(full, 429, /--max-queue/);
    assert.ok(Number(full.headers['retry-after']) > 0);
    assert.equal((await daemon.json('/jobs')).jobs.length, 4);
    await daemon.post(running.links.cancel);
    assert.equal((await stream.all()).at(-1).data.status, 'succeeded');
    await until(async () => (await metric(daemon, 'gemflow_streams')) === 0); // a wait needs a place
    await daemon.finished(last.id);
  });

  test('clients that fall silent or stop reading are dropped', async () => {
    const { id } = await daemon.run(tinyCase({ time: { end: 3000, step: 1 } }));
    const stalled = stalledReader(daemon, `/jobs/${id}/events`);
    const silent = ['', 'GET /', post('/jobs', 'Content-Length: 9')];
    await Promise.all(silent.map((text) => sendRaw(daemon, text).closed));
    await until(() => daemon.stderr.includes(`${id}/events`));
    await until(async () => (await metric(daemon, 'gemflow_streams')) === 0);
    stalled.destroy();
  });
});

const capped = process.env.GEMFLOW_SANITIZED
  ? { skip: 'AddressSanitizer cannot start under a cap on address space' }
  : {};

test('with the default limits and 1.5 GB of address space', capped, async (t) => {
  const daemon = await startDaemon(t, { command: ['prlimit', '--as=1500000000', binary] });
  const objects = Buffer.from(`[${'{},'.repeat(10e6)}0]`);
  const answers = await Promise.all([1, 2, 3, 4].map(() => daemon.post('/jobs', objects)));
  for (const answer of answers) assertProblem(answer, 413, /--max-parsed/);
  assertProblem(await daemon.post('/jobs', '['.repeat(1e6)), 400, /deep|depth|nest/);
  assertProblem(await daemon.post('/jobs', tinyCase({ mesh: grid(100_000) })), 422, /5000000 cells/);
  const range = { from: 1, to: 1000 };
  const vary = { '/time/end': range, '/time/step': range, '/fluid/viscosity': range };
  assertProblem(await daemon.post('/studies', { base: tinyCase(), vary }), 422, /--max-study/);
  await daemon.upload(Buffer.alloc(150e6));
  assert.ok(peakMemory(daemon.pid) < 100e6, `the daemon took ${peakMemory(daemon.pid)} bytes`);

  const rock = { porosity: new Array(1e6).fill(0.1), permeability: 80 };
  const million = tinyCase({ mesh: grid(1000), rock, time: { end: 3600, step: 36 } });
  const vast = { base: million, vary: { '/time/end': range } };
  assertProblem(await daemon.post('/studies', vast), 422, /1000 members.*--max-body/);
  await daemon.delete((await daemon.submit(million)).links.self);
  await daemon.run(tinyCase());
});
