// What ten times the input costs: `make bench-scaling`, or `make bench-scaling PARTS="wells probes"`.
// The mesh grows with the list, so a product of the two shows as a ratio of a hundred.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { judge } from '../campaigns/timing.js';

const [FEW, MANY] = [1000, 10000];
const CELLS_AN_ITEM = 25;
const GOAL = 20;

const scratch = mkdtempSync(join(tmpdir(), 'gemflow-scaling-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/**
 * @template T
 * @param {number} count
 * @param {(index: number) => T} make
 */
const list = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/**
 * Squares of 10, and `count` points spread evenly over them.
 * @param {number} count
 */
function field(count) {
  const n = Math.round(Math.sqrt(CELLS_AN_ITEM * count));
  const points = list(count, (i) => [0.7548776662, 0.569840291].map((a) => 10 * n * ((0.5 + a * i) % 1)));
  return { mesh: { nx: n, ny: n, size: [10 * n, 10 * n] }, points };
}

/**
 * @param {number} count
 * @param {(at: number[], index: number) => object} [more] what each well has besides
 */
function wells(count, more = () => ({})) {
  const { mesh, points } = field(count);
  return { mesh, wells: points.map((at, i) => ({ at, rate: i % 2 ? 1 : -1, ...more(at, i) })) };
}

/**
 * A row of `count` squares in Gmsh's format, each a region, with its top edge a group.
 * @param {number} count
 * @param {(index: number) => string} name
 * @param {BufferEncoding} encoding
 */
function rowOfGroups(count, name, encoding) {
  /** @type {(title: string, lines: string[]) => string} */
  const section = (title, lines) => `$${title}\n${lines.length}\n${lines.join('\n')}\n$End${title}\n`;
  const names = list(2 * count, (k) => `${1 + (k % 2)} ${1 + (k >> 1)} "${name(k >> 1)}"`);
  const nodes = list(2 * count + 2, (v) => `${v + 1} ${v >> 1} ${v % 2} 0`);
  const elements = list(2 * count, (k) => {
    const [tag, v] = [1 + (k >> 1), 1 + 2 * (k >> 1)];
    const corners = k % 2 ? [v, v + 2, v + 3, v + 1] : [v + 1, v + 3];
    return `${k + 1} ${k % 2 ? 3 : 1} 2 ${tag} ${tag} ${corners.join(' ')}`;
  });
  const sections = [section('PhysicalNames', names), section('Nodes', nodes), section('Elements', elements)];
  writeFileSync(join(scratch, 'row.msh'), `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${sections.join('')}`, encoding);
  return { file: 'row.msh' };
}

/**
 * @param {number} count
 * @param {string} inFile how the names begin in the file, and `asked` in the request
 * @param {string} asked
 * @param {BufferEncoding} [encoding]
 */
function regions(count, inFile, asked, encoding = 'utf8') {
  const values = Object.fromEntries(list(count, (i) => [`${asked} ${i}`, 1 + i]));
  return {
    mesh: rowOfGroups(count, (i) => `${inFile} ${i}`, encoding),
    rock: { porosity: 0.2, permeability: { regions: values } },
  };
}

/** @type {Record<string, (count: number) => object>} */
const parts = {
  wells: (count) => wells(count),
  radii: (count) => wells(count, (at) => ({ at: [10 * Math.round(at[0] / 10), at[1]], radius: 0.1 })),
  schedules: (count) =>
    wells(count, (_, i) => ({
      schedule: list(5, (k) => ({ from: 1e-4 * (1 + 5 * (i >> 1) + k) * (FEW / count), concentration: k % 2 })),
    })),
  probes(count) {
    const { mesh, points } = field(count);
    return { mesh, probes: points.map((at) => ({ at })) };
  },
  regions: (count) => regions(count, 'ZONE', 'zone'),
  accents: (count) => regions(count, 'GRÈS', 'grès'),
  'code-page': (count) => regions(count, '\xcf\xe5\xf1\xee\xea', 'Песок', 'latin1'),
  groups: (count) => ({
    mesh: rowOfGroups(count, (i) => `REACH ${i}`, 'utf8'),
    boundaries: list(count, (i) => ({ where: `reach ${i}`, pressure: i, concentration: 1 })),
  }),
  formulas: (count) => ({
    mesh: { nx: count, ny: 10, size: [count, 10] },
    boundaries: list(count, (i) => ({
      where: `y < 1e-6 && x > ${i} && x < ${i + 1}`,
      pressure: `${i} + y`,
      concentration: '1 + t',
    })),
  }),
};

/**
 * The least of three times, in seconds.
 * @param {object} changes
 * @param {string[]} flags
 */
function seconds(changes, flags) {
  const file = join(scratch, 'request.json');
  const base = { rock: { porosity: 0.2, permeability: 1e-3 }, time: { end: 1, step: 0.5 } };
  writeFileSync(file, JSON.stringify({ ...base, ...changes }));
  const times = list(3, () => {
    const start = performance.now();
    execFileSync(String(process.env.GEMFLOW_BIN), ['run', file, ...flags], { stdio: ['ignore', 'ignore', 'pipe'] });
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

/** @type {[string, string[]][]} */
const commands = [
  ['check', ['--check']],
  ['two steps and output', ['--out', join(scratch, 'out')]],
];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  // Each change of a schedule is a step of its own, so running those is rightly a product.
  for (const [what, flags] of commands.slice(0, name === 'schedules' ? 1 : 2)) {
    const [few, many] = [FEW, MANY].map((count) => seconds(parts[name](count), flags));
    const figures = `${few.toPrecision(2)} s for ${FEW}, ${many.toPrecision(2)} s for ${MANY}`;
    judge(many / few <= GOAL, `${name}, ${what}: ${figures}, ${(many / few).toFixed(1)} times, goal at most ${GOAL}`);
  }
}
