// The entry for a field of the rock, in each of its forms.

import { fill, h } from '../core/dom.js';
import { isNumber, plural } from '../core/format.js';
import { asText, getAt, isObject, typed } from '../core/json.js';
import { button, select } from '../ui/controls.js';
import { entry, textInput } from '../ui/entry.js';
import { value, valueInput, wording } from './entries.js';
import { fileEntry } from './files.js';

/** @typedef {import('./draft.js').Draft} Draft */
/** @typedef {import('./entries.js').Spec} Spec */

const FORMS = {
  value: 'Number or formula',
  file: 'From a file',
  lognormal: 'Random, log-normal',
  regions: 'By mesh region',
  tensor: 'Tensor',
  array: 'A value a cell',
};

/** @typedef {keyof FORMS} Form */

/**
 * @param {unknown} field
 * @returns {Form}
 */
function formOf(field) {
  if (Array.isArray(field)) return 'array';
  if (!isObject(field)) return 'value';
  if ('xx' in field || 'yy' in field) return 'tensor';
  if ('regions' in field) return 'regions';
  return 'lognormal' in field ? 'lognormal' : 'file';
}

/**
 * A log-normal field about a present one, with features a tenth of the domain's size.
 * @param {import('../core/json.js').JsonObject} request
 * @param {unknown} field
 * @returns {import('../core/json.js').JsonObject}
 */
export function lognormalAbout(request, field) {
  const width = getAt(request, '/mesh/size/0');
  return {
    median: isNumber(field) ? field : undefined,
    sigma: 1,
    correlation_length: isNumber(width) ? width / 10 : undefined,
    seed: 1,
  };
}

/**
 * The field in another form, with its typical value kept.
 * @param {Draft} draft
 * @param {unknown} field
 * @param {Form} form
 * @returns {unknown}
 */
function converted(draft, field, form) {
  const typical = [field, getAt(field, '/lognormal/median'), getAt(field, '/xx')].find(isNumber);
  if (form === 'value') return typical;
  if (form === 'tensor') return { xx: field ?? 1, xy: 0, yy: field ?? 1 };
  if (form === 'regions') return { regions: {} };
  if (form === 'file') return { file: '' };
  return JSON.parse(JSON.stringify({ lognormal: lognormalAbout(draft.request, typical) }));
}

/**
 * @param {Draft} draft
 * @param {string} pointer of the object of regions
 * @returns {HTMLElement}
 */
function regionRows(draft, pointer) {
  /** @type {HTMLInputElement[][]} */
  const rows = [];
  const list = h('div', { class: 'regions full', 'data-pointer': pointer });
  const clash = h('p', { class: 'error-text' });
  const write = () => {
    const pairs = rows.map(([name, amount]) => [name.value, typed(amount.value) ?? null]);
    const named = pairs.filter(([name]) => name);
    const regions = Object.fromEntries(named);
    fill(
      clash,
      Object.keys(regions).length < named.length && 'A name is there twice: its last value counts.',
    );
    draft.set({ [pointer]: regions }, 'entry');
  };
  /** @type {(name: string, amount: unknown) => void} */
  const addRow = (name, amount) => {
    const row = [
      textInput(name, write, {
        'aria-label': 'Region',
        placeholder: 'Region, as the mesh names it',
      }),
      textInput(asText(amount), write, { 'aria-label': 'Value', placeholder: 'Value' }),
    ];
    rows.push(row);
    clash.before(h('div', { class: 'controls' }, row));
  };
  const more = button('Add a region', () => addRow('', undefined), { icon: 'plus', kind: 'quiet' });
  list.append(h('p', { class: 'fault' }), clash, more);
  const given = Object.entries(draft.get(pointer) ?? {});
  for (const [name, amount] of given) addRow(name, amount);
  if (given.length === 0) addRow('', undefined);
  return list;
}

/**
 * @param {Draft} draft
 * @param {Spec} spec
 * @param {Form} form
 * @returns {HTMLElement[]} the entries that only this form has
 */
function parts(draft, { pointer, dimension }, form) {
  /** @type {(key: string, label: string, more?: Partial<Spec>) => HTMLElement} */
  const part = (key, label, more) => value(draft, { pointer: `${pointer}/${key}`, label, ...more });
  switch (form) {
    case 'file':
      return [
        fileEntry(draft, {
          pointer: `${pointer}/file`,
          label: 'File',
          help: 'ESRI or Surfer grid, CSV, XYZ, GRDECL, MODFLOW or CMG',
        }),
        part('keyword', 'Keyword', { isText: true, help: 'Of an array, as PERMX' }),
        part('column', 'Column', { help: 'Of a CSV: heading or number' }),
        part('layer', 'Layer', { help: 'Counted from 1' }),
      ];
    case 'lognormal':
      return [
        part('lognormal/median', 'Median', { dimension }),
        part('lognormal/sigma', 'Sigma', { help: 'Of the natural logarithm' }),
        part('lognormal/correlation_length', 'Correlation length', { dimension: 'length' }),
        part('lognormal/seed', 'Seed', { fallback: '1' }),
      ];
    case 'regions':
      return [regionRows(draft, `${pointer}/regions`)];
    case 'tensor':
      return ['xx', 'xy', 'yy'].map((key) =>
        fieldEntry(draft, { pointer: `${pointer}/${key}`, label: key, dimension }),
      );
    default:
      return [];
  }
}

/**
 * @param {Draft} draft
 * @param {Spec} spec
 * @param {boolean} [mayBeTensor]
 * @returns {HTMLElement}
 */
export function fieldEntry(draft, spec, mayBeTensor = false) {
  const { pointer } = spec;
  const field = draft.get(pointer);
  const form = formOf(field);
  const offered = Object.entries(FORMS).filter(
    ([key]) => key === form || (key !== 'array' && (key !== 'tensor' || mayBeTensor)),
  );
  const chooser = select(form === 'value' ? 'Given as' : undefined, offered, form, (next) =>
    draft.set({ [pointer]: converted(draft, draft.get(pointer), /** @type {Form} */ (next)) }),
  );
  chooser.name = `${pointer} form`;
  const words = wording(draft, spec);
  if (form === 'value') return entry({ ...words, span: 'wide' }, valueInput(draft, spec), chooser);
  words.help = Array.isArray(field) ? `${plural(field.length, 'value')}, in the JSON` : undefined;
  return h(
    'div',
    { class: 'compound full' },
    h('div', { class: 'entries' }, entry({ ...words, span: 'wide' }, chooser)),
    form !== 'array' && h('div', { class: 'entries nested' }, parts(draft, spec, form)),
  );
}
