// Snapshots as PNG, SVG and PDF. Poppler reads the PDFs.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { ARROW, still } from './results/cases.js';
import { decodePng, readBack } from './results/decode.js';
import { assertNear, output, runCase, startDaemon, tempDir, tinyCase } from './support/index.js';

const DARK = [68, 1, 84, 255];
const MIDDLE = [33, 145, 140, 255];
const BRIGHT = [253, 231, 37, 255];

/** The folder of a new file. */
function folderWith(name, content) {
  const folder = tempDir();
  writeFileSync(join(folder, name), content);
  return folder;
}

async function readPdf(bytes) {
  const cwd = folderWith('in.pdf', bytes);
  await output('pdftoppm', ['-r', '72', '-png', '-singlefile', 'in.pdf', 'page'], { cwd });
  const text = await output('pdftotext', ['-enc', 'UTF-8', 'in.pdf', '-'], { cwd });
  return { text, ...decodePng(readFileSync(join(cwd, 'page.png'))) };
}

const svgLabels = (svg) => [...svg.matchAll(/<text [^>]*>([^<]*)</g)].map(([, label]) => label);

/** Every colour of a picture, once. */
function coloursOf({ width, height, at }) {
  const all = Array.from({ length: width * height }, (_, k) => at(k % width, Math.floor(k / width)));
  return [...new Set(all.map(String))].map((colour) => colour.split(',').map(Number));
}

test('pictures', async (t) => {
  const daemon = await startDaemon(t);
  const get = async (path, id) => {
    const answer = await daemon.get(`/jobs/${id}/${path}`);
    assert.equal(answer.status, 200, answer.text);
    return answer;
  };

  await t.test('a bare picture shows the true polygons, the right way up', async () => {
    const arrow = await daemon.run(still(ARROW, [1, 0]));
    const { width, height, at } = decodePng((await get('snapshots/0.png?bare=1&width=40', arrow.id)).body);
    assert.deepEqual([width, height], [40, 40]);
    assert.deepEqual([at(15, 20), at(5, 5), at(30, 20)[3], at(5, 35)[3]], [BRIGHT, DARK, 0, 0]);
  });

  await t.test('a picture has its values in colour, and a colour bar with labels', async () => {
    const { id } = await daemon.run(still({ nx: 3, ny: 1, size: [3, 2] }, [0, 4, 8]));
    const { width, height, at } = decodePng((await get('snapshots/0.png', id)).body);
    const middle = height >> 1;
    assert.deepEqual([width, at(150, middle), at(700, middle)], [900, DARK, BRIGHT]);
    at(430, middle).forEach((channel, i) => assertNear(channel, MIDDLE[i], 2));

    const isColour = ([red, green, blue]) => red !== green || green !== blue;
    const barEnd = [...Array(width).keys()].findLast((x) => isColour(at(x, middle)));
    const bar = [...Array(height).keys()].map((y) => at(barEnd, y)).filter(isColour);
    assert.deepEqual([bar[0], bar.at(-1)], [BRIGHT, DARK]);
    assert.ok(bar.every((colour, y) => y === 0 || colour[1] <= bar[y - 1][1]));
    const inked = (y) => [...Array(width - barEnd - 9).keys()].some((x) => at(barEnd + 9 + x, y)[0] < 200);
    const labels = [...Array(height).keys()].filter((y) => y > 0 && inked(y) && !inked(y - 1));
    assert.equal(labels.length, 5, '0, 2, 4, 6 and 8');
  });

  await t.test("any of the job's arrays can be drawn, with its unit", async () => {
    const { id } = await daemon.run(tinyCase({ units: 'metric' }));
    const titles = { area: 'area (m²)', cell: 'cell', pressure: 'pressure (bar)', speed: 'speed (m/day)' };
    const { fixed, state } = (await get('arrays', id)).json;
    for (const field of [...fixed, ...state, 'speed', 'permeability']) {
      const labels = svgLabels((await get(`snapshots/0.svg?field=${field}`, id)).text);
      assert.ok(labels.some((label) => label.startsWith(`${titles[field] ?? field} `)), field);
    }
    for (const [field, detail] of [['alpha', /has no field "alpha"/], ['x,y', /must be one of speed, .*area/]]) {
      const answer = await daemon.get(`/jobs/${id}/snapshots/0.svg?field=${field}`);
      assert.equal(answer.status, 400);
      assert.match(answer.json.detail, detail);
    }
  });

  await t.test('no seams show between cells, be they larger or smaller than a pixel', async () => {
    for (const [type, nx] of [['hexagonal', 23], ['kershaw', 24], ['triangular', 107]]) {
      const { id } = await daemon.run(still({ type, nx, ny: nx, size: [5, 4] }, 'x*y'));
      for (const width of [45, 250]) {
        const picture = decodePng((await get(`snapshots/0.png?bare=1&width=${width}`, id)).body);
        assert.equal(picture.height, 0.8 * width);
        assert.ok(coloursOf(picture).every((colour) => colour[3] === 255), `${type}, ${width}`);
      }
      // No colour of the scale has more blue than 142, and the paper has 255.
      const page = await readPdf((await get('snapshots/0.pdf?bare=1&width=250', id)).body);
      assert.ok(coloursOf(page).every((colour) => colour[2] < 160), type);
      const { text } = await get('snapshots/0.svg?bare=1', id);
      assert.equal(text.includes('<image'), type === 'triangular', 'only many cells become an image');
    }
  });

  await t.test('SVG and PDF show what the PNG does, with names as text', async () => {
    const name = 'Скважина φ <&>';
    const { id } = await daemon.run({ ...still({ nx: 3, ny: 1, size: [3, 2] }, [0, 4, 8]), name });
    const png = decodePng((await get('snapshots/0.png', id)).body);
    const pdf = await readPdf((await get('snapshots/0.pdf', id)).body);
    assert.deepEqual([pdf.width, pdf.height], [png.width, png.height]);
    for (const x of [150, 430, 700]) pdf.at(x, 300).forEach((c, i) => assertNear(c, png.at(x, 300)[i], 1));
    assert.ok(pdf.text.includes(name) && pdf.text.includes('concentration at time 0'), pdf.text);

    const svg = await get('snapshots/0.svg', id);
    const nodes = await readBack(svg.body, 'xml');
    assert.equal(nodes[0].viewBox, `0 0 ${png.width} ${png.height}`);
    assert.deepEqual(svgLabels(svg.text).slice(-3), ['8', 'concentration at time 0', 'Скважина φ &#60;&#38;&#62;']);
    for (const label of nodes.filter(({ tag }) => tag.endsWith('}text'))) {
      const x = Math.round(label.x) - { start: 0, middle: 5, end: 10 }[label['text-anchor']];
      const near = Array.from({ length: 100 }, (_, k) => png.at(x + (k % 10), Math.round(label.y - k / 10)));
      assert.ok(near.some(([red, , blue]) => red === blue && red < 128), `ink at ${label.x}, ${label.y}`);
    }
  });

  await t.test('a long name is cut between characters, on one line', async () => {
    const { id } = await daemon.run(tinyCase({ name: `a\n${'я'.repeat(150)}` }));
    assert.match(svgLabels((await get('snapshots/0.svg', id)).text).at(-1), /^a я{20,80}…$/);
  });

  await t.test('pictures drawn at once, by a new daemon, are the same', async (inner) => {
    const other = await startDaemon(inner);
    const { id } = await other.run(tinyCase({ name: 'بئر' }));
    const paths = Array.from({ length: 24 }, (_, k) => `0.${k % 2 ? 'pdf' : 'png'}?width=${300 + 50 * (k % 3)}`);
    const answers = await Promise.all(paths.map((path) => other.get(`/jobs/${id}/snapshots/${path}`)));
    answers.forEach(({ status, body }, k) => {
      assert.equal(status, 200);
      if (k % 2 === 0) assert.ok(body.equals(answers[k % 6].body), paths[k]);
    });
  });
});

test('without Cairo or a font, the error names the package', async (t) => {
  const noFonts = { FONTCONFIG_FILE: join(folderWith('fonts.conf', '<fontconfig/>'), 'fonts.conf') };
  const noCairo = { LD_LIBRARY_PATH: folderWith('libcairo.so.2', '') };
  for (const [env, advice, bare] of [[noFonts, /fonts-dejavu-core/, 200], [noCairo, /libpangocairo-1.0-0/, 500]]) {
    const daemon = await startDaemon(t, { env });
    const { id } = await daemon.run(tinyCase());
    const answer = await daemon.get(`/jobs/${id}/snapshots/0.pdf`);
    assert.equal(answer.status, 500);
    assert.match(answer.json.detail, advice);
    assert.equal((await daemon.get(`/jobs/${id}/snapshots/0.png?bare=1`)).status, bare);
    const run = await runCase(tinyCase(), { env, args: ['--export'] });
    assert.deepEqual([run.status, run.summary], [1, null]);
    assert.match(run.stderr, advice);
  }
});
