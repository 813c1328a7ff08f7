// No earlier result in --out passes for a new one, and nothing else there is lost.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { after, before, describe, test } from 'node:test';

import { gemflow, startDaemon, tempDir, tinyCase, writeCase } from './support/index.js';

const DATA = ['final.csv', 'final.vtu', 'runs.csv', 'series.csv'];
const passing = tinyCase({ expect: { cells: { max: 16 } } });
const study = { base: passing, vary: { '/mesh/nx': [4] } };

describe('--out', () => {
  let daemon, submit;
  const earlier = tempDir();
  before(async () => {
    daemon = await startDaemon(null);
    submit = ['submit', '--server', daemon.url];
    for (const line of [['run', '--export', writeCase(passing)], [...submit, writeCase(study)]]) {
      const out = tempDir();
      assert.equal((await gemflow([...line, '--out', out])).status, 0);
      cpSync(out, earlier, { recursive: true });
    }
    assert.equal(readdirSync(earlier).length, 10);
  });
  after(() => daemon.stop());

  /** A folder with every result that the commands write. */
  function used() {
    const out = tempDir();
    cpSync(earlier, out, { recursive: true });
    return out;
  }

  async function assertLeaves(line, status, names, out = used()) {
    const result = await gemflow([...line, '--out', out]);
    assert.deepEqual([result.status, readdirSync(out)], [status, names], `${line}: ${result.stderr}`);
  }

  test('holds only what the last command wrote', async () => {
    const path = writeCase(tinyCase());
    await assertLeaves(['run', path], 0, ['final.csv', 'series.csv', 'summary.json']);
    await assertLeaves([...submit, path], 0, ['final.csv', 'junit.xml', 'series.csv', 'summary.json']);
    const ofStudy = ['junit.xml', 'runs.csv', 'series.json', 'study.json'];
    await assertLeaves([...submit, writeCase(study)], 0, ofStudy);
  });

  test('is empty after a case or a study that is refused', async () => {
    for (const command of [['run'], submit]) {
      for (const refused of ['{', tinyCase({ units: 'si' }), { ...study, refine: 1 }]) {
        await assertLeaves([...command, writeCase(refused)], 2, []);
      }
    }
  });

  test('is empty when the daemon refuses the token', async (t) => {
    const { url } = await startDaemon(t, { token: 'a-token-that-is-not-given' });
    await assertLeaves(['submit', writeCase(study), '--server', url], 1, []);
  });

  test('keeps no verdict when the case is not even read', async () => {
    const [path, absent] = [writeCase(passing), join(tempDir(), 'absent')];
    for (const line of [
      ['run', absent],
      ['run', '--thread', '2', path],
      [...submit, absent],
      [...submit, path, '--token-file', absent],
    ]) {
      await assertLeaves(line, 2, DATA);
    }
    await assertLeaves(['run', '--help'], 0, readdirSync(earlier));
  });

  test('keeps a result that the case starts from, by whatever path', async () => {
    const from = (file, changes) => tinyCase({ initial: { file, column: 'concentration' }, ...changes });
    for (const command of [['run'], submit]) {
      const out = used();
      const final = join(out, 'final.csv');
      const linked = writeCase(from('start.csv', { units: 'si' }));
      symlinkSync(final, join(dirname(linked), 'start.csv'));
      await assertLeaves([...command, linked], 2, ['final.csv'], out);
      const broken = Buffer.from(`\ufeff${JSON.stringify(from(final))},`, 'utf16le');
      await assertLeaves([...command, writeCase(broken)], 2, ['final.csv'], out);
      const { status, stdout } = await gemflow([...command, writeCase(from(final)), '--out', out]);
      assert.equal(status, 0);
      assert.ok(JSON.parse(stdout).budget.initial > 0);
    }
    await assertLeaves(['run', writeCase(from(join(earlier, 'final.csv'), { units: 'si' }))], 2, []);
  });

  test("keeps people's own files that have the name of a study's result", async () => {
    const own = { 'study.json': JSON.stringify(study, null, 2), 'runs.csv': 'a,b\n', 'series.json': '[]' };
    const path = writeCase(tinyCase(), own);
    assert.equal((await gemflow(['run', path, '--out', dirname(path)])).status, 0);
    for (const [name, text] of Object.entries(own)) {
      assert.equal(readFileSync(join(dirname(path), name), 'utf8'), text);
    }
  });

  test('keeps a case that has the name of a result', async () => {
    const out = used();
    writeFileSync(join(out, 'junit.xml'), JSON.stringify(passing));
    await assertLeaves(['run', join(out, 'junit.xml')], 2, ['junit.xml'], out);
  });
});
