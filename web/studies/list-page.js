// The live list of studies.

import { isActive, listStudies, nameOf, pathOf } from '../core/api.js';
import { fill, h, refill } from '../core/dom.js';
import { moment } from '../core/format.js';
import { keepFresh } from '../core/live.js';
import { address } from '../core/router.js';
import { endButton } from '../jobs/actions.js';
import { statusBadges } from '../jobs/status.js';
import { emptyState, pageHeader, progressBar } from '../ui/blocks.js';
import { linkButton } from '../ui/controls.js';
import { liveRows } from '../ui/live-rows.js';
import { pageQuery, pager } from '../ui/paging.js';
import { KINDS, runsDone } from './figures.js';

/** @typedef {import('../core/api.js').StudyHead} StudyHead */

/** @returns {HTMLElement} */
function headRow() {
  return h(
    'tr',
    {},
    ['Study', 'Status', 'Kind'].map((label) => h('th', { scope: 'col' }, label)),
    h('th', { scope: 'col', class: 'numeric' }, 'Runs done'),
    h('th', { scope: 'col' }, h('span', { class: 'unseen' }, 'Actions')),
  );
}

/**
 * @param {StudyHead} first
 * @returns {{element: HTMLElement, update: (study: StudyHead) => void}}
 */
function studyRow(first) {
  const link = h('a', { class: 'name', href: address(pathOf('studies', first.id)) }, nameOf(first));
  const status = h('td');
  const done = h('td', { class: 'numeric' });
  const end = h('td', { class: 'row-actions' });
  const name = h('td', {}, link, h('small', {}, moment(first.created_at)));
  return {
    element: h('tr', {}, name, status, h('td', {}, KINDS[first.kind]), done, end),
    update(study) {
      fill(status, study.status === 'running' ? progressBar(study.progress) : statusBadges(study));
      fill(done, runsDone(study));
      refill(end, isActive(study), () => endButton('studies', study));
    },
  };
}

/** @param {import('../core/router.js').Page} page */
export async function studyListPage(page) {
  page.setTitle('Studies');
  const create = () => linkButton('New study', address('/studies/new'), { icon: 'study' });
  const [results, pages, body] = [h('div'), h('div'), h('tbody')];
  page.root.append(pageHeader({ title: 'Studies', actions: create() }), results, pages);
  const list = h(
    'div',
    { class: 'card flush' },
    h('table', { class: 'studies' }, h('thead', {}, headRow()), body),
  );
  const showRows = liveRows(body, studyRow);
  const purpose =
    'One run decides nothing. A study sweeps a job’s inputs, runs it on many random rocks, or ' +
    'refines its mesh and step to see whether its answer can be trusted.';
  const nothing = emptyState('No studies yet', purpose, create());

  await keepFresh(
    page,
    () => true,
    async () => {
      const { studies, next } = await listStudies(pageQuery(), page.signal);
      showRows(studies);
      fill(results, studies.length > 0 ? list : nothing);
      refill(pages, next, () => pager(next));
    },
  );
}
