// Requests for a whole URL, as a proxy sends them. Each goes to the test's own daemon.
import assert from 'node:assert/strict';
import test from 'node:test';

import { startDaemon, tinyCase } from './support/index.js';
import { sendRaw } from './support/wire.js';

async function ask(daemon, target, headers = ['Host: localhost'], body = '') {
  const head = [`${body ? 'POST' : 'GET'} ${target} HTTP/1.1`, ...headers, 'Connection: close'];
  const text = await sendRaw(daemon, `${head.join('\r\n')}\r\nContent-Length: ${body.length}\r\n\r\n${body}`).closed;
  return { status: Number(text.split(' ')[1]), body: text.slice(text.indexOf('\r\n\r\n') + 4) };
}

test('a whole URL is served as its path is', async (t) => {
  const daemon = await startDaemon(t);
  const posted = await ask(daemon, `${daemon.url}/api/v1/jobs?wait=200`, undefined, JSON.stringify(tinyCase()));
  assert.deepEqual([posted.status, JSON.parse(posted.body).status], [201, 'succeeded']);
  for (const [target, path] of [
    [`${daemon.url}/api/v1/jobs?q=five%2Dspot`, '/api/v1/jobs?q=five%2Dspot'],
    ['HTTP://LOCALHOST/api/v1/%6aobs?limit=0', '/api/v1/jobs?limit=0'],
    ['https://[::1]:8443/api/v1/absent', '/api/v1/absent'],
    ['http://localhost', '/'],
    ['http://localhost?a=/api/v1/jobs', '/'],
  ]) {
    assert.deepEqual(await ask(daemon, target), await ask(daemon, path), target);
  }
});

test("the guard judges the URL's host, in place of the header's", async (t) => {
  const daemon = await startDaemon(t, { args: ['--public-url', 'https://gemflow.example'] });
  for (const [origin, headers, status] of [
    ['http://other.example', ['Host: localhost'], 403],
    ['http://localhost.other.example', ['Host: localhost'], 403],
    ['http://localhost', ['Host: other.example'], 200],
    ['https://gemflow.example', ['Host: gemflow.example'], 200],
    ['http://localhost', ['Host: other.example', 'Origin: http://other.example'], 403],
    ['http://localhost:81', ['Host: localhost', 'Origin: http://localhost:81'], 200],
    ['http://localhost:secret@other.example', ['Host: localhost'], 400],
    ['http://localhost%2F.other.example', ['Host: localhost'], 400],
    [`http://${'a'.repeat(300)}`, ['Host: localhost'], 400],
    ['http://', ['Host: localhost'], 400],
  ]) {
    assert.equal((await ask(daemon, `${origin}/api/v1/jobs`, headers)).status, status, origin);
  }
  assert.doesNotMatch(daemon.stderr, /secret/);
});

test('a whole URL needs the token too', async (t) => {
  const daemon = await startDaemon(t, { token: 'a-token-for-whole-urls' });
  const [target, host] = ['http://gemflow.example/api/v1/jobs', 'Host: gemflow.example'];
  assert.equal((await ask(daemon, target, [host])).status, 401);
  assert.equal((await ask(daemon, target, [host, `Authorization: Bearer ${daemon.token}`])).status, 200);
});
