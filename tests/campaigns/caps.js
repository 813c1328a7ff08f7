// Every use of `gemflow run` under ever larger caps on address space, until the case fits.
import { MB, METHODS, cappedCase, leastCap, sweep } from '../wire/support/caps.js';

const least = await leastCap();
console.log(`The program loads in ${(least / MB).toFixed(1)} MB.`);
let runs = 0;

async function report(n, method, step, options) {
  const refused = await sweep(cappedCase(n, method), least, step, options);
  runs += refused + 1;
  const cap = ((least + refused * step) / MB).toFixed(0);
  console.log(`${n} × ${n}, ${method}, ${options.mode}, ${options.threads} threads: fits in ${cap} MB`);
}

for (const mode of ['run', 'export', 'check', 'worker']) {
  await report(4, METHODS[0], MB / 20, { mode, threads: 1 });
  await report(80, METHODS[0], MB, { mode, threads: 2 });
}
for (const method of METHODS) {
  await report(32, method, MB, { mode: 'run', threads: 1 });
  for (const threads of [1, 2]) await report(256, method, 7 * MB, { mode: 'run', threads });
}
console.log(`${runs} runs: each gave the uncapped answer or said "out of memory".`);
