// export.zip holds the files that its request names, so that the request runs as it is.
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';

import { gemflow, output, runCase, startDaemon, tempDir, tinyCase } from './support/index.js';
import { assertProblem } from './support/wire.js';

const MESH = 'Vertices\n4\n0 0\n1 0\n1 1\n0 1\ncells\n2\n3 1 2 3\n3 1 3 4\n';
const ROCK = 'phi,k\n0.1,80\n0.2,40\n';
const read = (...path) => readFileSync(join(...path), 'utf8');

const withFiles = (mesh, rock, initial) =>
  tinyCase({
    mesh: { file: mesh, scale: 1000, refine: 1 },
    rock: {
      porosity: { file: rock, column: 'phi' },
      permeability: { xx: { file: rock, column: 'k' }, yy: 10 },
    },
    initial: { file: initial },
  });

/** Unpacks an archive, runs its request, and gives the names of its inputs and the last state. */
async function repeat(bytes) {
  const [archive, folder] = [join(tempDir(), 'export.zip'), tempDir()];
  writeFileSync(archive, bytes);
  await output('/usr/bin/python3', ['-m', 'zipfile', '-e', archive, folder]);
  const out = tempDir();
  const { status, stderr } = await gemflow(['run', join(folder, 'request.json'), '--out', out]);
  assert.equal(status, 0, stderr);
  assert.equal(read(out, 'series.csv'), read(folder, 'series.csv'));
  return { inputs: readdirSync(join(folder, 'files')).sort(), final: read(out, 'final.csv') };
}

test("the daemon's export runs again, whatever its uploads are called", async (t) => {
  const daemon = await startDaemon(t);
  for (const [names, expected] of [
    [['square.typ2', 'rock.csv', 'c.txt'], ['c.txt', 'rock.csv', 'square.typ2']],
    [['3-a', 'a', 'A'], ['3-a', '4-A', 'a']],
    [['../../request.json', 'C:\\data\\ré s?.csv', '..'], ['__', 'r___s_.csv', 'request.json']],
    [['', 'x/', `${'n'.repeat(250)}.txt`], ['2-input', 'input', `${'n'.repeat(96)}.txt`]],
  ]) {
    const ids = await Promise.all([MESH, ROCK, '0 0.5'].map((text, k) => daemon.upload(text, names[k])));
    const { id, links } = await daemon.run(withFiles(...ids));
    const { inputs, final } = await repeat((await daemon.get(links.export)).body);
    assert.deepEqual(inputs, expected);
    assert.equal(final, (await daemon.get(`/jobs/${id}/snapshots/last.csv`)).text);
    assert.equal((await daemon.json(links.request)).mesh.file, ids[0]);
  }
});

test('an upload that is gone is an error, not an export without it', async (t) => {
  const daemon = await startDaemon(t);
  const file = await daemon.upload(MESH);
  const { links } = await daemon.run(tinyCase({ mesh: { file, scale: 1000 } }));
  rmSync(join(daemon.data, 'uploads', file));
  assertProblem(await daemon.get(links.export), 500, /export.zip: .*No such file/);
});

test('the export of `run` runs again, wherever its files were', async () => {
  const mesh = join(tempDir(), 'square.typ2');
  writeFileSync(mesh, MESH);
  const files = { 'a/values': ROCK, 'b/values': '0 0.5' };
  const { out } = await runCase(withFiles(mesh, 'b/../a/values', 'b/values'), { files, args: ['--export'] });
  rmSync(mesh);
  const { inputs, final } = await repeat(readFileSync(join(out, 'export.zip')));
  assert.deepEqual(inputs, ['3-values', 'square.typ2', 'values']);
  assert.equal(final, read(out, 'final.csv'));
});

test('a run that starts from its own final.csv exports the one that it read', async () => {
  const { out } = await runCase(tinyCase());
  const path = join(out, 'case.json');
  writeFileSync(path, JSON.stringify(tinyCase({ initial: { file: 'final.csv', column: 'concentration' } })));
  copyFileSync(join(out, 'final.csv'), join(out, 'before.csv'));
  assert.equal((await gemflow(['run', path, '--out', out, '--export'])).status, 0);
  assert.notEqual(read(out, 'final.csv'), read(out, 'before.csv'));
  assert.equal((await repeat(readFileSync(join(out, 'export.zip')))).final, read(out, 'final.csv'));
});
