import assert from 'node:assert/strict';

import { tinyCase } from '../wire/support/index.js';
import { card, link } from './support/page.js';
import { browserSuite } from './support/suite.js';

const base = tinyCase({ name: 'bounded', expect: { cells: { max: 16 } } });

browserSuite("a study's findings", (test) => {
  test('warnings and unmet expectations show, with their runs', async ({ daemon, open }) => {
    const vary = { '/mesh/nx': [4, 5], '/fluid/mobility_ratio': [1, 41] };
    const { links } = await daemon.run({ base, vary }, 'studies');
    const page = await open('/studies');
    await page.getByRole('row', { name: /bounded.*Expectation not met/ }).waitFor();
    await link(page, 'bounded').click();
    await page.getByText('2 of 4 runs missed an expectation: cells.').waitFor();
    await page.getByText(/2 of 4 runs, such as run 2: .* unstable-displacement/).waitFor();
    const runs = async (name) =>
      card(page, 'Runs').getByRole('row', { name }).getByRole('link').allTextContents();
    assert.deepEqual(await runs(/Expectation not met/), ['Run 3', 'Run 4']);
    assert.deepEqual(await runs(/unstable-displacement/), ['Run 2', 'Run 4']);
    assert.equal(`/${await link(page, 'Report for CI').getAttribute('href')}`, links.junit);
  });

  test('a study that met its expectations says so', async ({ daemon, open }) => {
    const { id } = await daemon.run({ base, vary: { '/mesh/nx': [3, 4] } }, 'studies');
    const page = await open(`/studies/${id}`);
    await page.getByText('Every run met its expectations.').waitFor();
  });
});
