// A study shows what its members found: in its answer, its CSV, its report and `submit`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';

import { readBack } from './results/decode.js';
import { endlessCase, gemflow, startDaemon, tempDir, tinyCase, writeCase } from './support/index.js';

const UNSTABLE = 'unstable-displacement';
const bounded = tinyCase({ name: '<a & "b">', expect: { cells: { max: 16 }, steps: { min: 5 } } });
const mixed = { base: bounded, vary: { '/mesh/nx': [4, 5], '/fluid/mobility_ratio': [1, 41] } };

describe("a study's findings", () => {
  let daemon;
  before(async () => (daemon = await startDaemon(null)));
  after(() => daemon.stop());
  const finish = async (study) =>
    daemon.finished((await daemon.submit(study, 'studies')).id, 'studies');
  const report = async ({ links }) => readBack((await daemon.get(links.junit)).body, 'xml');
  const totals = ([{ tests, failures, errors }]) => [tests, failures, errors].map(Number);
  const tagged = (nodes, wanted) => nodes.filter(({ tag }) => tag === wanted);

  test('each warning comes once, with how many members have it', async () => {
    const { warnings, warning_codes: codes, jobs } = await finish(mixed);
    assert.deepEqual(codes, [...new Set(jobs.flatMap(({ summary }) => summary.warning_codes))]);
    const { summary } = jobs[1];
    assert.equal(
      warnings[codes.indexOf(UNSTABLE)],
      `2 of 4 members, such as member 2: ${summary.warnings[summary.warning_codes.indexOf(UNSTABLE)]}`,
    );
  });

  test('a member that has a code twice counts once', async () => {
    const twice = { method: 'upwind', order: 1, points_per_edge: 3 };
    const study = await finish({ base: tinyCase(), vary: { '/scheme': [{}, twice] } });
    const unused = study.jobs[1].summary.warning_codes.filter((code) => code === 'unused-key');
    assert.equal(unused.length, 2);
    assert.match(study.warnings[study.warning_codes.indexOf('unused-key')], /^member 2 of 2: /);
  });

  test('the verdict is that of the worst member, wherever the study is shown', async () => {
    for (const [plan, verdict, counts] of [
      [mixed, 'failed', [12, 2, 0]],
      [{ base: bounded, refine: 2 }, 'failed', [6, 1, 0]],
      [{ base: bounded, vary: { '/mesh/nx': [3, 4] } }, 'passed', [6, 0, 0]],
      [{ base: bounded, vary: { '/rock/porosity': [0.1, 'x'] } }, 'failed', [4, 0, 1]],
      [{ base: tinyCase(), vary: { '/name': ['"verdict":"passed"'] } }, null, [1, 0, 0]],
    ]) {
      const study = await finish(plan);
      const [listed] = (await daemon.json('/studies')).studies;
      const streamed = (await (await daemon.events(study.links.events)).all()).at(-1).data;
      assert.deepEqual([study, listed, streamed].map((each) => each.verdict), Array(3).fill(verdict));
      assert.deepEqual(totals(await report(study)), counts);
    }
  });

  test('a study that has not run to its end does not pass', async () => {
    const base = endlessCase({ expect: { cells: { min: 1 } } });
    const study = await daemon.submit({ base, vary: { '/name': ['a', 'b'] } }, 'studies');
    assert.equal(study.verdict, null);
    assert.deepEqual(totals(await report(study)), [2, 0, 2]);
    assert.equal((await daemon.post(study.links.cancel)).json.verdict, 'failed');
    assert.match(tagged(await report(study), 'error')[0].message, /cancelled/);
  });

  test('the report and the CSV say which member it was', async () => {
    const study = await finish(mixed);
    const nodes = await report(study);
    assert.deepEqual(
      tagged(nodes, 'testsuite').map(({ name, failures }) => [name, failures]),
      study.jobs.map(({ name }, k) => [`member ${k + 1}: ${name}`, k < 2 ? '0' : '1']),
    );
    assert.equal(tagged(nodes, 'failure')[0].message, 'cells is 20, expected at most 16');
    assert.match((await daemon.get(study.links.junit)).text, /unstable-displacement: \w/);

    const [headings, ...rows] = await readBack((await daemon.get(study.links.runs)).body, 'csv');
    assert.deepEqual(headings.slice(-3), ['verdict', 'warning_codes', 'error']);
    assert.deepEqual(
      rows.map((row) => row.slice(-3)),
      study.jobs.map(({ summary }) => [summary.verdict, summary.warning_codes.join(' '), '']),
    );
  });

  test('submit warns, and replaces a passing report', async () => {
    const out = tempDir();
    const submit = (plan) => gemflow(['submit', writeCase(plan), '--server', daemon.url, '--out', out]);
    assert.equal((await submit(bounded)).status, 0);
    const { status, stdout, stderr } = await submit(mixed);
    assert.deepEqual([status, JSON.parse(stdout).verdict], [3, 'failed']);
    assert.match(stderr, /warning \(unstable-displacement\): 2 of 4 members/);
    assert.deepEqual(totals(await readBack(readFileSync(join(out, 'junit.xml')), 'xml')), [12, 2, 0]);
  });
});
