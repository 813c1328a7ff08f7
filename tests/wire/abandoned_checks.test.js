// A check ends with its client, whether it runs or waits for its turn.
import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';

import { output, startDaemon, tinyCase, until } from './support/index.js';
import { metric, sendRaw } from './support/wire.js';
import { findProcesses } from './support/workers.js';

test('checks stop when their clients leave', async (t) => {
  const daemon = await startDaemon(t, { args: ['--max-check-seconds', '0'] });
  // A check that never ends by itself: its mesh is a pipe that nobody writes to.
  const file = await daemon.upload('a mesh');
  const path = join(daemon.data, 'uploads', file);
  rmSync(path);
  await output('mkfifo', [path]);
  const body = JSON.stringify(tinyCase({ mesh: { file } }));
  const ask = (route) =>
    sendRaw(daemon, `POST /api/v1/${route} HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
  const checkers = () =>
    findProcesses('cmdline', (words) => words.includes('--check'))
      .filter(({ parent }) => parent === daemon.pid)
      .map(({ pid }) => pid);
  const abandoned = (count) => until(() => daemon.stderr.match(/ 499 /g)?.length === count);

  const running = ['validate', 'preview'].map(ask);
  await until(() => checkers().length === 2);
  const pids = checkers();

  const waiting = ['validate', 'preview', 'validate'].map(ask);
  await daemon.json('/health');
  for (const { socket } of waiting) socket.end();
  await abandoned(3);
  assert.deepEqual(checkers(), pids);

  const patient = daemon.post('/validate', tinyCase());
  for (const { socket } of running) socket.destroy();
  await abandoned(5);
  assert.equal((await patient).status, 200);
  assert.deepEqual([checkers(), readdirSync(join(daemon.data, 'scratch'))], [[], []]);
  assert.equal(await metric(daemon, 'gemflow_http_requests_total{code="499"}'), 5);
});
