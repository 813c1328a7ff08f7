// `make install` and `make deb`, used from outside the checkout by an ordinary user.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';

import * as support from '../wire/support/index.js';
import { deadLinks } from './links.js';

const { assertNear, execute, output, root } = support;
const isRoot = process.getuid() === 0;
const NOBODY = 65534;

const make = (...args) => output(...support.make(...args));

/** Options that start a program as an ordinary user, in a new folder of theirs. */
function ordinaryUser() {
  const cwd = support.tempDir();
  if (!isRoot) return { cwd };
  fs.chownSync(cwd, NOBODY, NOBODY);
  return { cwd, uid: NOBODY, gid: NOBODY };
}

function publicFolder() {
  const path = support.tempDir();
  fs.chmodSync(path, 0o755);
  return path;
}

describe('make install', () => {
  const stage = publicFolder();
  const prefix = join(stage, 'opt/gemflow');
  const places = [`DESTDIR=${stage}`, 'PREFIX=/opt/gemflow'];
  const env = { PKG_CONFIG_PATH: `${prefix}/lib/pkgconfig`, PKG_CONFIG_SYSROOT_DIR: stage };
  const flags = async (...args) =>
    (await output('pkg-config', [...args, '--cflags', '--libs', 'gemflow'], { env })).trim();

  async function recoveryOfUser(linking, environment) {
    const program = join(support.tempDir(), 'user');
    const source = join(root, 'tests/deploy/library_user.c');
    await output('cc', [
      '-std=c99',
      '-Wall',
      '-Werror',
      source,
      '-o',
      program,
      ...linking.split(/ +/),
    ]);
    return Number(await output(program, [], { env: environment }));
  }

  before(() => make('install', ...places));

  // A flux of 0.5 for a time of 2 fills 1 of the column's pore volume of 2.5.
  it('gives a shared library that a program finds through pkg-config', async () => {
    assertNear(
      await recoveryOfUser(await flags(), { LD_LIBRARY_PATH: `${prefix}/lib` }),
      0.4,
      1e-12,
    );
  });

  it('runs a program that was compiled against the header of release 1.0', async () => {
    const program = join(support.tempDir(), 'released');
    const old = ['-I', join(root, 'tests/fixtures/include-1.0'), join(root, 'tests/deploy/released_user.c')];
    await output('cc', ['-std=c99', '-Wall', '-Werror', ...old, '-o', program, `-L${prefix}/lib`, '-lgemflow']);
    const { numbers, ...rest } = JSON.parse(await output(program, [], { env: { LD_LIBRARY_PATH: `${prefix}/lib` } }));
    // What it prints with that release's library.
    assert.deepEqual(rest, {
      ...{ length: 2, area: 2, method: 'upwind', libraries: 1, faults: 1, key: '/time/step' },
      ...{ chosen: 'ellam-exact', cells: [4, 16], steps: 11 },
    });
    [0.06900748712203061, 2.0366822961680797, 20.622606135306828, 0.08485692896842888, 204.89798838446848].forEach(
      (released, i) => assertNear(numbers[i], released, 1e-12 * released, `number ${i}`),
    );
  });

  it('gives a static library too', async () => {
    const linking = (await flags('--static')).replace('-lgemflow', '-l:libgemflow.a');
    assertNear(await recoveryOfUser(linking), 0.4, 1e-12);
  });

  it('exports the functions of the header, and nothing else', async () => {
    const header = fs.readFileSync(`${prefix}/include/gemflow.h`, 'utf8');
    const declared = [...header.matchAll(/^\w.*?\b(gf_\w+)\(/gm)].map((match) => match[1]).sort();
    for (const [option, name] of [
      ['-D', 'libgemflow.so'],
      ['-g', 'libgemflow.a'],
    ]) {
      const symbols = await output('nm', [option, '--defined-only', `${prefix}/lib/${name}`]);
      const names = [...symbols.matchAll(/^\w+ \w (\S+)$/gm)].map((match) => match[1]);
      assert.deepEqual(names.sort(), declared, name);
    }
  });

  it('has a man page with every option of every command', async () => {
    const path = `${prefix}/share/man/man1/gemflow.1`;
    const env = { MANWIDTH: '200', LC_ALL: 'C' };
    const { stdout: manual, stderr } = await execute('man', ['--warnings', '-l', path], { env });
    assert.equal(stderr, '');
    for (const command of ['run', 'serve', 'submit', 'backup']) {
      const help = await output(`${prefix}/bin/gemflow`, [command, '--help']);
      for (const option of help.match(/--[a-z][a-z-]+/g)) {
        assert.match(manual, new RegExp(`${option}(?![a-z-])`), `${command} ${option}`);
      }
    }
  });

  it('has a manual whose links all lead somewhere', () => {
    const manual = `${prefix}/share/doc/gemflow`;
    assert.deepEqual(deadLinks(manual), []);
    const links = '[a](absent.md) [b](api.md#absent) [c](api.md#limits) [d][e] `[f](g)`\n\n[e]: ../..';
    fs.writeFileSync(`${manual}/docs/trial.md`, links);
    assert.deepEqual(
      deadLinks(manual),
      ['absent.md', 'api.md#absent', '../..'].map((link) => `docs/trial.md: ${link}`),
    );
  });

  const needsSystemd = fs.existsSync('/usr/bin/systemd-analyze')
    ? {}
    : { skip: 'systemd is absent' };
  it('has a unit that systemd accepts and rates as well confined', needsSystemd, async () => {
    const unit = join(support.tempDir(), 'gemflow.service');
    const text = fs.readFileSync(`${prefix}/lib/systemd/system/gemflow.service`, 'utf8');
    assert.match(text, /^ExecStart=\/opt\/gemflow\/bin\/gemflow serve /m);
    fs.writeFileSync(unit, text.replace('/opt/gemflow', prefix));
    const verified = await execute('systemd-analyze', ['verify', '--man=no', unit]);
    assert.equal(verified.status, 0, verified.stderr);
    assert.doesNotMatch(verified.stderr, /gemflow/);
    const rating = await execute('systemd-analyze', ['security', '--offline=true', unit]);
    if (/unrecognized option/.test(rating.stderr)) return; // before systemd 250
    assert.ok(Number(/exposure level.*: ([\d.]+)/.exec(rating.stdout)[1]) < 2, rating.stdout);
  });

  it('is undone by make uninstall', async () => {
    await make('uninstall', ...places);
    assert.equal(await output('find', [stage, '!', '-type', 'd']), '');
  });
});

const needsDpkg = fs.existsSync('/usr/bin/dpkg-deb') ? {} : { skip: 'this system has no dpkg' };
describe('make deb', needsDpkg, () => {
  const tree = publicFolder();
  const program = join(tree, 'usr/bin/gemflow');
  const example = join(tree, 'usr/share/gemflow/examples/five-spot.json');
  let deb;

  before(async () => {
    deb = (await make('deb')).trim().split('\n').pop();
    await output('dpkg-deb', ['--extract', deb, tree]);
  });

  it('depends on the libraries that the program links or loads', async () => {
    const depends = await output('dpkg-deb', ['--field', deb, 'Depends']);
    for (const name of ['cholmod', 'openblas', 'microhttpd', 'sqlite3', 'curl4', 'pangocairo']) {
      assert.match(depends, new RegExp(`lib${name}`));
    }
    assert.doesNotMatch(depends, /-dev|nodejs|python/);
  });

  it('names a maintainer, and not the account that built it', async () => {
    const maintainer = () => output('dpkg-deb', ['--field', deb, 'Maintainer']);
    assert.match(await maintainer(), /^\S.* <[^@\s]+@[^@\s]+\.[^@\s]+>\n$/);
    await make('deb', 'DEBFULLNAME=A & B', 'DEBEMAIL=ab@example.org');
    assert.equal(await maintainer(), 'A & B <ab@example.org>\n');
  });

  it('runs, serves and submits a job for an ordinary user', async (t) => {
    const user = ordinaryUser();
    const local = JSON.parse(await output(program, ['run', example], user));
    const data = join(user.cwd, 'data');
    const daemon = await support.startDaemon(t, { command: [program], data, ...user });
    const remote = await output(program, ['submit', example, '--server', daemon.url], user);
    assertNear(local.mass_error, 0, 1e-12);
    assert.equal(JSON.parse(remote).recovery, local.recovery);
    assert.match((await daemon.get(`${daemon.url}/`)).text, /<html/);
    assert.match((await daemon.get(`${daemon.url}/chart.js`)).text, /Chart\.js v/);
    assert.notEqual(fs.statSync(data).uid, 0);
  });
});
