// The committed copies of the engine's tables are current.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { test } from 'node:test';

import { root } from '../wire/support/index.js';

test('the schemas, the wording of the dashboard and the tables of the manual are current', () => {
  const describe = join(dirname(process.env.GEMFLOW_BIN ?? join(root, 'build/gemflow')), 'tools/describe');
  const stale = execFileSync('node', [join(root, 'tools/generate.js'), describe, '--check'], { encoding: 'utf8' });
  assert.equal(stale, '', `run \`make generate\`; these are out of date:\n${stale}`);
});
