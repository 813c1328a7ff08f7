import { endlessCase } from '../wire/support/index.js';
import { IMPATIENT } from '../wire/support/stalls.js';
import { signal, workerOf } from '../wire/support/workers.js';
import { statusShown } from './support/page.js';
import { browserSuite } from './support/suite.js';

browserSuite('a job whose worker stalls', (test) => {
  test('says so on its open page', { args: IMPATIENT }, async ({ daemon, open }) => {
    const { id } = await daemon.submit(endlessCase());
    const page = await open(`/jobs/${id}`);
    await statusShown(page, 'running');
    signal(await workerOf(daemon, id), 'SIGSTOP');
    await page.getByText(/restarted \(attempt 2\), because its worker stalled/).waitFor();
  });
});
