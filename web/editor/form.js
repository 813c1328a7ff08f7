// The form: built from the draft, and marked with the daemon's faults.

import { fill, h } from '../core/dom.js';
import { capitalized } from '../core/format.js';
import { sections } from './sections.js';

/** @typedef {import('../core/http.js').Fault} Fault */

export class Form {
  element = h('fieldset', { class: 'stack form' });
  #draft;
  /** @type {Fault[]} */
  #faults = [];

  /** @param {import('./draft.js').Draft} draft */
  constructor(draft) {
    this.#draft = draft;
    draft.changed.listen((source) => source === 'entry' || this.#build(), draft.signal);
  }

  #build() {
    this.element.disabled = !this.#draft.readable;
    if (!this.#draft.readable) return;
    const focused = this.element.contains(document.activeElement) ? document.activeElement : null;
    const name = focused?.getAttribute('name');
    const group = focused?.closest('section')?.getAttribute('aria-label');
    fill(this.element, sections(this.#draft));
    this.showFaults(this.#faults);
    if (!focused) return;
    // A button that removed its own item has no successor, and the focus stays in its section.
    const successor =
      this.element.querySelector(`[name="${CSS.escape(name ?? '')}"]`) ??
      this.element.querySelector(`section[aria-label="${CSS.escape(group ?? '')}"] button`);
    if (successor instanceof HTMLElement) successor.focus({ preventScroll: true });
  }

  /**
   * @param {string} pointer
   * @returns {HTMLElement | undefined} the entry for it, or for the nearest thing that holds it
   */
  #homeOf(pointer) {
    for (let at = pointer; at; at = at.slice(0, at.lastIndexOf('/'))) {
      const home = this.element.querySelector(`[data-pointer="${CSS.escape(at)}"]`);
      if (home instanceof HTMLElement) return home;
    }
    return undefined;
  }

  /** @param {Fault[]} faults */
  showFaults(faults) {
    this.#faults = faults;
    for (const old of this.element.querySelectorAll('.fault')) fill(old);
    for (const old of this.element.querySelectorAll('[aria-invalid]')) {
      old.removeAttribute('aria-invalid');
    }
    for (const { pointer, detail } of faults) {
      const home = this.#homeOf(pointer);
      if (!home) continue;
      const inner = pointer.slice(home.dataset.pointer?.length).slice(1);
      const text = inner ? `${inner}: ${detail}` : capitalized(detail);
      home.querySelector('.fault')?.append(h('span', {}, text));
      for (const control of home.querySelectorAll(':scope > .controls > :is(input, select)')) {
        control.setAttribute('aria-invalid', 'true');
      }
    }
  }

  /**
   * @param {string} pointer
   * @returns {boolean} whether the form has a place for it
   */
  reveal(pointer) {
    const home = this.#homeOf(pointer);
    const control = home?.querySelector('input, select, button');
    if (control instanceof HTMLElement) control.focus({ preventScroll: true });
    home?.querySelector('.fault')?.scrollIntoView({ block: 'center' });
    return Boolean(home);
  }
}
