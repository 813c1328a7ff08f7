// The generated parts of committed files, changed in memory and then written or compared.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const WIDTH = 120;

/**
 * JSON in which all that fits a line takes one.
 * @param {unknown} value
 * @param {string} [indent] of the line on which it starts
 * @param {number} [taken] how much of that line is used
 * @returns {string}
 */
export function pretty(value, indent = '', taken = 0) {
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const isArray = Array.isArray(value);
  const [open, close] = isArray ? '[]' : '{}';
  const inner = `${indent}  `;
  const parts = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => {
      const label = isArray ? '' : `${JSON.stringify(name)}: `;
      return label + pretty(member, inner, inner.length + label.length);
    });
  const line = open + parts.join(', ') + close;
  if (!line.includes('\n') && taken + line.length < WIDTH) return line;
  return `${open}\n${parts.map((part) => inner + part).join(',\n')}\n${indent}${close}`;
}

/**
 * @param {string[]} headings
 * @param {string[][]} rows
 * @returns {string} a Markdown table
 */
export function table(headings, rows) {
  /** @type {(cells: string[]) => string} */
  const line = (cells) => `|${cells.map((cell) => ` ${cell}`.trimEnd()).join(' |')} |`;
  return [line(headings), `|${'---|'.repeat(headings.length)}`, ...rows.map(line)].join('\n');
}

export class Copies {
  /** @type {Map<string, string>} by path from the root */
  #texts = new Map();

  /** @param {string} path */
  #stored(path) {
    return fs.existsSync(ROOT + path) ? fs.readFileSync(ROOT + path, 'utf8') : '';
  }

  /**
   * @param {string} path
   * @param {RegExp} pattern whose first group stays
   * @param {string} text
   */
  #replace(path, pattern, text) {
    const before = this.#texts.get(path) ?? this.#stored(path);
    if (!pattern.test(before)) throw new Error(`${path} has nothing like ${pattern}`);
    this.#texts.set(path, before.replace(pattern, (_, kept) => kept + text));
  }

  /**
   * Replaces the table under the line `<!-- generated: NAME -->` of a page.
   * @param {string} path
   * @param {string} name
   * @param {string} text
   */
  block(path, name, text) {
    this.#replace(path, new RegExp(`(<!-- generated: ${name} -->\n)(?:\\|.*\n)*`), `${text}\n`);
  }

  /**
   * Replaces schemas of openapi.json. A new one goes last.
   * @param {Record<string, object>} schemas
   */
  schemas(schemas) {
    const path = 'api/openapi.json';
    const known = JSON.parse(this.#stored(path)).components.schemas;
    const indent = ' '.repeat(6);
    for (const [name, schema] of Object.entries(schemas)) {
      const label = `${indent}"${name}": `;
      const text = pretty(schema, indent, label.length);
      const old = `(\n {4}"schemas": {[^]*?\n${label})(?:{.*}|{\n[^]*?\n${indent}})`;
      if (name in known) this.#replace(path, new RegExp(old), text);
      else this.#replace(path, /(})(?=\n {4}}\n {2}}\n}\n$)/, `,\n${label}${text}`);
    }
  }

  /**
   * Replaces a module of the dashboard.
   * @param {string} path
   * @param {string} source the file that it is made from
   * @param {Record<string, unknown>} constants
   */
  module(path, source, constants) {
    const exports = Object.entries(constants).map(
      ([name, value]) => `\nexport const ${name} = ${pretty(value)};\n`,
    );
    this.#texts.set(path, `// Made by \`make generate\` from ${source}.\n${exports.join('')}`);
  }

  /** @returns {string[]} the files that differ from what they should hold */
  stale() {
    return [...this.#texts].filter(([path, text]) => text !== this.#stored(path)).map(([path]) => path);
  }

  write() {
    for (const path of this.stale()) fs.writeFileSync(ROOT + path, this.#texts.get(path) ?? '');
  }
}
