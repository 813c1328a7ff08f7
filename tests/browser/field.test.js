import assert from 'node:assert/strict';

import { assertNear, grid, standardCase, tinyCase, until } from '../wire/support/index.js';
import { button, card, percent } from './support/page.js';
import {
  assertColour,
  drawnField,
  paintedOnLayer,
  screenPoint,
  VIRIDIS,
} from './support/pixels.js';
import { browserSuite } from './support/suite.js';

/** Nothing flows, so the field stays as it starts. */
function stillCase(mesh, initial) {
  return { mesh, initial, rock: { porosity: 0.2, permeability: 1 }, time: { end: 1, step: 1 } };
}

/** Five bands from left to right, at 0, ¼, ½, ¾ and 1. */
const BANDS = '((x > 200) + (x > 400) + (x > 600) + (x > 800)) / 4';
const BAND_MIDDLES = [0.1, 0.3, 0.5, 0.7, 0.9].map((x) => [x, 0.5]);

const readout = (page) => page.locator('.field-readout strong');
const clock = (page) => page.locator('.clock');

browserSuite('the field', (test) => {
  test('has the colours of known concentrations, in true shape and without gaps', async ({
    daemon,
    open,
  }) => {
    const page = await open('/');
    for (const type of ['hexagonal', 'kershaw', 'triangular']) {
      const { id } = await daemon.run({
        ...stillCase({ ...grid(41, type), size: [1000, 700] }, BANDS),
        name: type,
      });
      await page.goto(`${daemon.url}/#/jobs/${id}`);
      await page.getByRole('group', { name: `The field of ${type}` }).waitFor();
      const { box, holes, colours } = await drawnField(page, BAND_MIDDLES);
      colours.forEach((colour, k) => assertColour(colour, VIRIDIS[k], `${type}, band ${k}`));
      assertNear(box.height, 0.7 * box.width, 2, `the height of the ${type} mesh`);
      assert.equal(holes, 0);
    }
  });

  test('draws a cell that is not convex, on a map, at twice the pixels', async ({
    daemon,
    open,
  }) => {
    const corners = [
      [0, 0],
      [10, 0],
      [10, 7],
      [7, 7],
      [7, 10],
      [0, 10],
      [10, 10],
    ];
    const vertices = corners.map(([x, y]) => [5e5 + x, 6e6 + y]);
    const { id } = await daemon.run(
      stillCase(
        {
          vertices,
          cells: [
            [0, 1, 2, 3, 4, 5],
            [3, 2, 6, 4],
          ],
        },
        [0, 1],
      ),
    );
    const page = await open(`/jobs/${id}`, { deviceScaleFactor: 2 });
    const { colours } = await drawnField(page, [
      [0.72, 0.72],
      [0.68, 0.95],
      [0.95, 0.68],
    ]);
    [4, 0, 0].forEach((stop, k) => assertColour(colours[k], VIRIDIS[stop]));
  });

  test('gives the value under the pointer through zoom and pan', async ({ daemon, open }) => {
    const page = await open(`/jobs/${(await daemon.run(stillCase(grid(20), BANDS))).id}`);
    const { box } = await drawnField(page);
    const [x, y] = await screenPoint(page, [0.7, 0.5]);
    await page.mouse.move(x, y);
    assert.equal(await readout(page).textContent(), '0.75');

    await page.mouse.wheel(0, -400 * Math.log(2));
    await until(async () => (await drawnField(page)).box.width > box.width, 'the zoom');
    assert.equal(await readout(page).textContent(), '0.75');
    // At twice the size a band is 0.4 of the old width: drag the one before to where this one was.
    await page.mouse.move(x - 0.4 * box.width, y);
    await page.mouse.down();
    await page.mouse.move(x, y, { steps: 2 });
    await page.mouse.up();
    await until(async () => (await readout(page).textContent()) === '0.5', 'the band before');

    await page.keyboard.press('0');
    await until(async () => (await drawnField(page)).box.width === box.width, 'the whole mesh');
  });

  test('offers the quantities that the job has', async ({ daemon, open }) => {
    const { mesh, time } = tinyCase();
    const drift = { model: 'transport', mesh, time, velocity: { stream_function: 'y' } };
    const flow = ['Concentration', 'Pressure', 'Darcy speed', 'Permeability', 'Porosity'];
    for (const [request, fields, curves] of [
      [tinyCase(), flow, ['Concentration', 'Pressure (psi)']],
      [drift, ['Concentration', 'Darcy speed', 'Porosity'], ['Concentration']],
    ]) {
      const { id } = await daemon.run({ ...request, probes: [{ at: [400, 600] }] });
      const page = await open(`/jobs/${id}?field=pressure`);
      await page.locator('.legend-title', { hasText: curves.at(-1) }).waitFor();
      const options = (label) => page.getByLabel(label, { exact: true }).locator('option').allTextContents();
      assert.deepEqual(await options('Quantity'), fields);
      assert.deepEqual(await options('Quantity (probes)'), curves);
    }
  });

  test('shows each quantity with its unit, mesh lines and streamlines', async ({
    daemon,
    open,
  }) => {
    const rock = { porosity: 0.1, permeability: '80 - 60*(x > 500)' };
    const { id } = await daemon.run(
      standardCase({ rock, mesh: grid(8), scheme: { method: 'gem' } }),
    );
    const last = await daemon.json(`/jobs/${id}/snapshots/last.json`);
    const page = await open(`/jobs/${id}`);
    const valueIn = async (field, legend, point) => {
      await page.getByLabel('Quantity', { exact: true }).selectOption(field);
      await page.locator('.legend-title', { hasText: legend }).waitFor();
      await page.mouse.move(...(await screenPoint(page, point)));
      return readout(page).textContent();
    };
    const [first, injector] = [
      [0.05, 0.05],
      [0.95, 0.95],
    ];
    const speed = Math.hypot(last.velocity_x[0], last.velocity_y[0]);
    assertNear(parseFloat(await valueIn('speed', '(ft/day)', first)) / speed, 1, 1e-4);
    assertNear(parseFloat(await valueIn('pressure', '(psi)', first)) / last.pressure[0], 1, 1e-4);
    assert.equal(await valueIn('permeability', '(mD)', injector), '20 mD');
    assert.equal(await valueIn('zones', 'GEM zones', injector), 'MMOC');
    assert.equal(await valueIn('zones', 'GEM zones', first), 'ELLAM');

    assert.deepEqual([await paintedOnLayer(page, 1), await paintedOnLayer(page, 2)], [0, 0]);
    await page.getByLabel('Mesh lines').check();
    await page.getByLabel('Streamlines').check();
    await page.reload();
    await page.locator('.legend-title', { hasText: 'GEM zones' }).waitFor();
    for (const layer of [1, 2]) await until(async () => (await paintedOnLayer(page, layer)) > 1000);
  });

  test('shares its time with the curves, plays, and keeps it in the address', async ({
    daemon,
    open,
  }) => {
    const { id } = await daemon.run(tinyCase());
    const { recovery } = await daemon.json(`/jobs/${id}/series`);
    const page = await open(`/jobs/${id}`);
    await page.getByRole('slider').press('Home');
    assert.equal(await clock(page).textContent(), '0 days');
    assertColour((await drawnField(page, [[0.9, 0.9]])).colours[0], VIRIDIS[0]);

    await page.getByRole('slider').press('ArrowRight');
    assert.equal(await card(page, 'Recovery').locator('.key').textContent(), percent(recovery[1]));
    await page.waitForURL(/t=360/);
    await page.reload();
    assert.equal(await clock(page).textContent(), '360 days');

    const chart = card(page, 'Wells').locator('.plot');
    const { width } = await chart.boundingBox();
    await chart.click({ position: { x: 54 + 0.6 * (width - 62), y: 30 } });
    assert.equal(await clock(page).textContent(), '1080 days');
    await button(page, 'Play').click();
    await clock(page).getByText('1800 days').waitFor();
    await button(page, 'Play').waitFor();
  });

  test('fetches a large mesh as binary, and makes no element for a cell', async ({
    daemon,
    open,
  }) => {
    const page = await open(`/jobs/${(await daemon.run(stillCase(grid(256), BANDS))).id}`);
    const { colours } = await drawnField(page, BAND_MIDDLES);
    colours.forEach((colour, k) => assertColour(colour, VIRIDIS[k]));
    assert.ok((await page.locator('*').count()) < 1000);
    const sizes = await page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .filter(({ name }) => name.includes('/snapshots/'))
        .map((entry) => entry.decodedBodySize),
    );
    assert.ok(sizes.length > 0 && sizes.every((size) => size < 8 * 256 ** 2 + 1000), `${sizes}`);
  });
});
