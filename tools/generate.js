// node tools/generate.js DESCRIBE [--check]
//
// Writes the schemas, the dashboard's wording and the manual's tables from the engine's own tables,
// which the program DESCRIBE prints. With --check it only names the files that are out of date.
import { execFileSync } from 'node:child_process';

import { Copies } from './generate/copies.js';
import { generateKeys } from './generate/keys.js';
import { results } from './generate/results.js';

/** @type {((tables: any, copies: Copies) => void)[]} */
const PARTS = [generateKeys, results];

const [describe, option] = process.argv.slice(2);
const tables = JSON.parse(execFileSync(describe, { encoding: 'utf8' }));
const copies = new Copies();
for (const part of PARTS) part(tables, copies);
if (option === '--check') process.stdout.write(copies.stale().join('\n'));
else copies.write();
