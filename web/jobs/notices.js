// What a job's page must say before its numbers: why it failed, and why not to trust it.

import { isActive } from '../core/api.js';
import { h } from '../core/dom.js';
import { percent } from '../core/format.js';
import { address } from '../core/router.js';
import { UNSTABLE } from '../studies/ladder.js';
import { offerRefinement } from '../studies/refinement.js';
import { faultList, notice } from '../ui/blocks.js';
import { linkButton } from '../ui/controls.js';

/**
 * @param {import('../core/api.js').Job} job
 * @returns {HTMLElement}
 */
function failure({ id, error, errors }) {
  const faults = errors?.length ? errors : [{ pointer: '', detail: error ?? '' }];
  const fixable = faults.some(({ pointer }) => pointer);
  return notice(
    'bad',
    [
      h('strong', {}, fixable ? 'This job failed. Change this:' : 'This job failed.'),
      faultList(faults),
    ],
    linkButton('Fix and run again', address('/new', { from: id }), { icon: 'edit' }),
  );
}

/**
 * @param {import('./run.js').Run} run
 * @returns {HTMLElement[]}
 */
function warnings(run) {
  const { summary } = run.job;
  if (!summary) return [];
  return summary.warnings.map((text, k) => {
    if (summary.warning_codes[k] !== UNSTABLE) return notice('warning', text);
    const { cost, action } = offerRefinement(run, summary);
    return notice('warning', [text, cost], action);
  });
}

/**
 * @param {import('./run.js').Run} run
 * @returns {import('../core/dom.js').Leaf[]}
 */
export function notices(run) {
  const { job } = run;
  return [
    job.status === 'failed' && failure(job),
    job.status === 'cancelled' &&
      notice('info', `Cancelled at ${percent(job.progress, 0)}. What it had done by then is kept.`),
    job.restart_reason &&
      notice(
        isActive(job) ? 'warning' : 'info',
        `This job was restarted (attempt ${job.attempts}), because ${job.restart_reason}. A restart does not change the results.`,
      ),
    ...warnings(run),
  ];
}
