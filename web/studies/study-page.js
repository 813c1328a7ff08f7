// One study: its figures, plots and runs, filling in as the runs end.

import { SERIES_COLOURS } from '../charts/plot.js';
import { getRequest, getStudy, nameOf, urlOf } from '../core/api.js';
import { fill, h, refill } from '../core/dom.js';
import { moment } from '../core/format.js';
import { isObject } from '../core/json.js';
import { keepFresh } from '../core/live.js';
import { measure } from '../core/measures.js';
import { address, remember } from '../core/router.js';
import { unitsOf } from '../core/units.js';
import { endButton } from '../jobs/actions.js';
import { statusBadges } from '../jobs/status.js';
import { pageHeader, progressBar, tiles } from '../ui/blocks.js';
import { linkButton, select } from '../ui/controls.js';
import { convergencePlot } from './convergence-plot.js';
import { fanChart, levelsChart } from './curve-charts.js';
import { headlineFigures, KINDS } from './figures.js';
import { notices } from './notices.js';
import { responsePlot } from './response-plot.js';
import { runsTable } from './runs-table.js';

/** @typedef {import('../core/api.js').Study} Study */
/** @typedef {{element: HTMLElement, show: (study: Study, result: string) => void}} StudyPlot */
/**
 * What the page's parts are given, and does not change.
 * @typedef {object} Setting
 * @property {import('../core/json.js').JsonObject} request the study as it was posted
 * @property {import('../core/json.js').JsonObject} base
 * @property {string[]} parameters
 * @property {import('../core/units.js').Units} units
 * @property {AbortSignal} signal
 */

/**
 * @param {Study} study
 * @param {HTMLElement} progress
 * @param {import('../core/router.js').Page} page
 * @returns {HTMLElement}
 */
function header(study, progress, page) {
  const { id, status, kind, jobs } = study;
  const together = address('/compare', { jobs: jobs.map((job) => job.id).join(',') });
  const csv = linkButton('Runs as CSV', urlOf('studies', id, 'runs.csv'), { icon: 'download' });
  csv.download = `gemflow-${id}-runs.csv`;
  const junit = linkButton('Report for CI', urlOf('studies', id, 'junit.xml'), { icon: 'download' });
  junit.download = `gemflow-${id}-junit.xml`;
  return pageHeader({
    above: h('a', { href: address('/studies') }, 'Studies'),
    title: nameOf(study),
    below: [
      ...statusBadges(study),
      status === 'running' && progress,
      h('span', {}, KINDS[kind]),
      h('span', {}, moment(study.created_at)),
    ],
    actions: [
      jobs.length <= SERIES_COLOURS &&
        linkButton('Compare the fields', together, { icon: 'compare' }),
      csv,
      study.verdict !== null && junit,
      endButton('studies', study, page),
    ],
  });
}

/** @param {import('../core/router.js').Page} page */
export async function studyPage(page) {
  const { root, id, query, signal } = page;
  let study = await getStudy(id, signal);
  const request = await getRequest('studies', id, signal);
  const base = isObject(request.base) ? request.base : {};
  const units = unitsOf(base, study.statistics.c_max?.max);
  const setting = { request, base, parameters: study.parameters, units, signal };
  page.setTitle(nameOf(study));

  let result = query.get('result') ?? 'recovery';
  const refines = study.kind === 'refine';
  const plot = (refines ? convergencePlot : responsePlot)(setting);
  const curves = (refines ? levelsChart : fanChart)(setting);
  const runs = runsTable(setting);
  const [top, progress, choice, figures] = [
    h('div'),
    h('span'),
    h('span'),
    h('div', { class: 'stack' }),
  ];
  const plots = h('div', { class: 'halves tall' }, plot.element, curves.element);
  root.append(
    top,
    h('div', { class: 'toolbar' }, h('strong', {}, 'Result'), choice),
    figures,
    plots,
    runs.element,
  );

  function show() {
    const results = [...new Set([result, ...Object.keys(study.statistics)])].sort();
    refill(choice, results, () =>
      select(
        'Result',
        results.map((key) => [key, measure(key, units).label]),
        result,
        (key) => {
          result = key;
          remember({ result });
          show();
        },
      ),
    );
    fill(figures, notices(study, result, setting), tiles(headlineFigures(study, result, units)));
    plots.hidden = study.counts.succeeded === 0;
    plot.show(study, result);
    runs.show(study, result);
  }

  let [seenCounts, seenSuccesses] = ['', 0];
  const members = new Set(study.jobs.map((job) => job.id));
  await keepFresh(
    page,
    (change) => members.has(change.id),
    async () => {
      study = await getStudy(id, signal);
      refill(top, study.status, () => header(study, progress, page));
      fill(progress, progressBar(study.progress));
      if (study.counts.succeeded !== seenSuccesses) await curves.load(study);
      if (JSON.stringify(study.counts) !== seenCounts) show();
      [seenCounts, seenSuccesses] = [JSON.stringify(study.counts), study.counts.succeeded];
    },
  );
}
