// Who is let in.
import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';

import { Client, gemflow, root, startDaemon, tempDir, tinyCase, until } from './support/index.js';
import { assertProblem } from './support/wire.js';

describe('without a token', () => {
  let daemon;
  before(async () => {
    daemon = await startDaemon(null, { args: ['--public-url', 'https://sim.test:443/'] });
  });
  after(() => daemon.stop());

  test('another site cannot drive the daemon', async () => {
    const { host, port } = new URL(daemon.url);
    for (const origin of [
      'https://other.test',
      'null',
      'http://127.0.0.1',
      `http://127.0.0.1:${Number(port) + 1}`,
      `http://${host}.other.test`,
      'http://sim.test',
    ]) {
      const headers = { origin, 'x-forwarded-host': 'other.test' };
      assertProblem(await daemon.post('/jobs', tinyCase(), headers), 403, /Origin/);
      const preflight = await daemon.request('OPTIONS', '/jobs', { headers });
      assertProblem(preflight, 403);
      assert.equal(preflight.headers['access-control-allow-origin'], undefined);
    }
    for (const name of ['other.test', 'localhost.other.test', '127.0.0.1.other.test', '[::2]']) {
      const headers = { host: `${name}:${port}`, origin: `http://${name}:${port}` };
      assertProblem(await daemon.post('/jobs', tinyCase(), headers), 403, /Host/);
      assertProblem(await daemon.get(`${daemon.url}/`, { host: name }), 403, /Host/);
    }
    assert.deepEqual((await daemon.json('/jobs')).jobs, []);
  });

  test('its own page is let in, also through a tunnel or a named proxy', async () => {
    for (const host of [new URL(daemon.url).host, 'localhost:9000', '[::1]:9000', 'LOCALHOST']) {
      assert.equal((await daemon.get('/jobs', { host, origin: `http://${host}` })).status, 200);
    }
    for (const host of ['sim.test', 'localhost']) {
      assert.equal((await daemon.get('/jobs', { host, origin: 'https://sim.test' })).status, 200);
    }
  });

  test('every answer has a strict content security policy', async () => {
    for (const path of [`${daemon.url}/`, '/jobs', '/nothing']) {
      const { headers } = await daemon.get(path);
      const policy = headers['content-security-policy'];
      assert.match(policy, /default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
      assert.doesNotMatch(policy, /unsafe|\*/);
      assert.equal(headers['x-content-type-options'], 'nosniff');
    }
  });

  test('it does not start beyond loopback, nor with a token file of no use', async () => {
    const folder = tempDir();
    // The data folder cannot be made, so that not even a broken check gets as far as listening.
    writeFileSync(join(folder, 'file'), '');
    const serve = (...args) => gemflow(['serve', '--data', join(folder, 'file/data'), ...args]);
    for (const address of ['0.0.0.0:0', '[::]:0']) {
      const { status, stderr } = await serve('--listen', address);
      assert.match(stderr, /needs --token-file/);
      assert.equal(status, 2);
    }
    for (const [content, message] of [
      [null, /cannot read the token file/],
      [' \r\n', /is empty/],
      ['first-secret\nsecond-secret\n', /one line/],
    ]) {
      const path = join(folder, 'token');
      if (content) writeFileSync(path, content);
      const { status, stderr } = await serve('--token-file', path);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /secret/);
      assert.equal(status, 2);
    }
    assert.ok(!existsSync(join(folder, 'file/data')));
  });
});

describe('with a token', () => {
  const token = 'c2VjcmV0LXRva2VuLTEyMzQ1Njc4';
  let daemon, stranger;
  before(async () => {
    daemon = await startDaemon(null, { token });
    stranger = new Client(daemon.url);
  });
  after(() => daemon.stop());

  test('every route but health, sign-in and the page needs it', async () => {
    const table = readFileSync(join(root, 'server/http/routes/table.c'), 'utf8');
    const open = [];
    const routes = [...table.matchAll(/^ {4}\{"([A-Z]+)", "([^"]+)"/gm)];
    assert.ok(routes.length > 30);
    for (const [, method, path] of routes) {
      const answer = await stranger.request(method, daemon.url + path.replace(/\{\w+\}/g, 'x'));
      if (answer.status === 401) assert.match(answer.headers['www-authenticate'], /^Bearer/);
      else open.push(`${method} ${path}`);
    }
    assert.deepEqual(open, ['POST /api/v1/session', 'DELETE /api/v1/session', 'GET /api/v1/health']);
    assert.equal((await stranger.get(`${daemon.url}/`)).status, 200);
    const { version, ...health } = await stranger.json('/health');
    assert.deepEqual(health, { status: 'ok', token_required: true, authorized: false }, version);
    assert.equal((await daemon.json('/health')).authorized, true);
  });

  test('only the whole token will do', async () => {
    for (const offered of ['', token.slice(0, -1), `${token}x`, token.toLowerCase()]) {
      assertProblem(await stranger.get('/jobs', { authorization: `Bearer ${offered}` }), 401);
      assertProblem(await stranger.post('/session', { token: offered }), 401);
    }
    assertProblem(await stranger.get('/jobs', { authorization: `Basic ${token}` }), 401);
    assertProblem(await stranger.post('/files', Buffer.alloc(20_000_000)), 401);
    assertProblem(await stranger.post('/session', Buffer.alloc(100_000, ' ')), 413);
    assert.equal((await stranger.get('/jobs', { authorization: `bearer ${token}` })).status, 200);
  });

  test('the cookie hides the token, outlives a restart, and cannot be made up', async () => {
    const [set] = (await stranger.post('/session', { token })).headers['set-cookie'];
    assert.match(set, /; HttpOnly; SameSite=Strict$/);
    assert.ok(!set.includes(token));
    const [cookie] = set.split(';');
    await daemon.stop();
    await daemon.start();
    assert.equal((await stranger.get('/jobs', { cookie: `a=b; ${cookie}` })).status, 200);
    assertProblem(await stranger.get('/jobs', { cookie, origin: 'https://other.test' }), 403);

    const signed = (key, expiry) =>
      `gemflow_session=${expiry}.${createHmac('sha256', key).update(`${expiry}.`).digest('hex')}`;
    assert.equal((await stranger.get('/jobs', { cookie: signed(token, 9e9) })).status, 200);
    for (const forged of [signed(token, 1e9), signed('x', 9e9), cookie.replace('=', '=1')]) {
      assertProblem(await stranger.get('/jobs', { cookie: forged }), 401);
    }
    assert.match((await stranger.delete('/session')).headers['set-cookie'][0], /=; .*Max-Age=0/);
  });

  test('behind a proxy with TLS the page is let in, with a secure cookie', async () => {
    const proxy = { host: 'sim.test:8443', 'x-forwarded-proto': 'https' };
    const signIn = (origin) => stranger.post('/session', { token }, { ...proxy, origin });
    assert.match((await signIn('https://sim.test:8443')).headers['set-cookie'][0], /; Secure$/);
    assertProblem(await signIn('http://sim.test:8443'), 403);
    assertProblem(await signIn('https://sim.test'), 403);
  });

  test('the token is neither logged nor echoed, wherever it is put', async () => {
    await stranger.get(`/jobs?token=${token}`);
    await daemon.get(`/jobs/${token}`);
    await stranger.get(`/${token}`);
    await stranger.request(token.toUpperCase(), '/jobs');
    assert.ok(!(await stranger.post('/session', `{"token": ${token}}`)).text.includes('c2V'));
    await daemon.get('/examples');
    await until(() => daemon.stderr.includes('/examples 200'));
    assert.ok(!(daemon.stdout + daemon.stderr).includes(token.slice(0, 8)));
  });

  test('a token file saved on Windows works', async (t) => {
    const path = join(tempDir(), 'token');
    writeFileSync(path, Buffer.from(`\ufeff${token}\r\n`, 'utf16le'));
    const { url } = await startDaemon(t, { args: ['--token-file', path] });
    assert.equal((await new Client(url, { token }).get('/jobs')).status, 200);
    assert.equal((await new Client(url).get('/jobs')).status, 401);
  });
});
