// Runs test programs, and ends with "N passed, N failed" and perhaps ", N skipped".
//
//     node tests/run.js build/tests/unit/mesh_test tests/wire/jobs.test.js ...
//
// cmocka programs and Node test files both report in TAP. Besides the failures that it reports, a
// program fails if it crashes, times out, runs no test or fewer than it planned, skips without a
// reason, or if a sanitizer reports on it or on any process that it started.
// JOBS programs run at once (default: one a core), each for at most TEST_SECONDS (default: 1200).
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const jobs = Number(process.env.JOBS) || availableParallelism();
const limitSeconds = Number(process.env.TEST_SECONDS) || 1200;
const falseLeaks = fileURLToPath(new URL('leaks.supp', import.meta.url));

/** @typedef {{passed: number, failures: string[], skips: string[]}} Tally */

/** The process groups of the programs that are running. @type {Set<number>} */
const groups = new Set();

/** @param {number} group @param {NodeJS.Signals} signal */
function signalGroup(group, signal) {
  try {
    process.kill(-group, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/**
 * Counts the tests in TAP. One that holds others is not counted, unless it alone failed.
 * @param {string} text
 * @returns {Tally & {complete: boolean}}
 */
function readTap(text) {
  const tally = { passed: 0, failures: [], skips: [] };
  let [planned, seen, lastDepth, printedReason] = [0, 0, 0, ''];
  const details = /^( +)---\n[^]*?^\1\.\.\.$/gm;
  for (const line of text.replace(details, '').split('\n')) {
    planned += Number(/^1\.\.(\d+)$/.exec(line)?.[1] ?? 0);
    printedReason = /^(?:# )?skipped: (.+)/.exec(line)?.[1] ?? printedReason;
    const result = /^( *)(not )?ok \d+(?: - (.*?))?( # SKIP ?(.*))?$/.exec(line);
    if (!result) continue;
    const [, { length: depth }, failed, name, skipped, remark] = result;
    const parent = depth < lastDepth;
    if (skipped) {
      // cmocka puts the name where the reason belongs, so its tests print their reason first.
      const [test, reason] = name === undefined ? [remark, printedReason] : [name, remark];
      if (reason) tally.skips.push(`${test}: ${reason}`);
      else tally.failures.push(`${test}: skipped without a reason`);
    } else if (failed && !(parent && tally.failures.length > 0)) {
      tally.failures.push(name);
    } else if (!parent) {
      tally.passed++;
    }
    if (depth === 0) seen++;
    [lastDepth, printedReason] = [depth, ''];
  }
  return { ...tally, complete: seen > 0 && seen === planned };
}

/**
 * Runs one program with its output, and any sanitizer's reports, going into `folder`.
 * @param {string} path @param {string} folder
 * @returns {Promise<string>} what went wrong with the process, or ""
 */
async function execute(path, folder) {
  const reports = `log_path=${join(folder, 'report')}`;
  const env = {
    ...process.env,
    CMOCKA_MESSAGE_OUTPUT: 'TAP',
    ASAN_OPTIONS: `${reports}:allocator_may_return_null=1`,
    UBSAN_OPTIONS: `${reports}:print_stacktrace=1`,
    LSAN_OPTIONS: `suppressions='${falseLeaks}':print_suppressions=0`,
  };
  const script = path.endsWith('.js');
  const [program, ...args] = script ? [process.execPath, '--test-reporter=tap', path] : [path];
  const log = fs.openSync(join(folder, 'log'), 'a');
  const child = spawn(program, args, { env, detached: true, stdio: ['ignore', log, log] });
  fs.closeSync(log);
  if (child.pid === undefined) return (await once(child, 'error'))[0].message;

  groups.add(child.pid);
  let late = false;
  const timer = setTimeout(() => {
    late = true;
    signalGroup(child.pid, 'SIGKILL');
  }, limitSeconds * 1000);
  const [status, signal] = await once(child, 'exit');
  clearTimeout(timer);
  signalGroup(child.pid, 'SIGKILL');
  groups.delete(child.pid);
  if (late) return `timed out after ${limitSeconds} s`;
  return status === 0 ? '' : `ended with ${signal ?? `status ${status}`}`;
}

/** @param {string} path @returns {Promise<Tally>} */
async function runProgram(path) {
  const started = Date.now();
  const folder = fs.mkdtempSync(join(tmpdir(), 'gemflow-suite-'));
  fs.chmodSync(folder, 0o1733); // a test may run the program as another user
  const trouble = await execute(path, folder);
  const read = (name) => fs.readFileSync(join(folder, name), 'utf8');
  const log = read('log');
  const reports = fs
    .readdirSync(folder)
    .filter((name) => name.startsWith('report'))
    .map(read)
    .filter((text) => /ERROR: \w+Sanitizer|runtime error:/.test(text));
  fs.rmSync(folder, { recursive: true });

  const { passed, failures, skips, complete } = readTap(log);
  if (!complete) failures.push(trouble || 'ran no test, or not all that it planned');
  else if (trouble && failures.length === 0) failures.push(trouble);
  if (reports.length > 0) failures.push(`sanitizer reports: ${reports.length}`);

  const seconds = ((Date.now() - started) / 1000).toFixed(1);
  console.log(`${failures.length ? 'FAIL' : 'ok  '} ${path} (${passed} ok, ${seconds} s)`);
  for (const skip of skips) console.log(`     skipped ${skip}`);
  if (failures.length)
    console.log([log, ...reports.slice(0, 3)].join('\n').replace(/^/gm, '   | '));
  return { passed, skips, failures: failures.map((failure) => `${path}: ${failure}`) };
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => {
    for (const group of groups) signalGroup(group, 'SIGTERM');
    process.exit(1);
  });
}

const waiting = process.argv.slice(2);
/** @type {Tally} */
const total = { passed: 0, failures: waiting.length ? [] : ['no tests were named'], skips: [] };
await Promise.all(
  Array.from({ length: jobs }, async () => {
    while (waiting.length > 0) {
      const { passed, failures, skips } = await runProgram(waiting.shift());
      total.passed += passed;
      total.failures.push(...failures);
      total.skips.push(...skips);
    }
  }),
);
for (const failure of total.failures) console.log(`failed: ${failure}`);
const skipped = total.skips.length ? `, ${total.skips.length} skipped` : '';
console.log(`${total.passed} passed, ${total.failures.length} failed${skipped}`);
process.exitCode = total.failures.length ? 1 : 0;
