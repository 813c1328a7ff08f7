// The cluster that the tests of one file share.
import { test } from 'node:test';

import { startCluster } from './cluster.js';

const needsRoot = process.getuid() === 0 ? {} : { skip: 'slurmd must run as root' };
export const cluster = needsRoot.skip ? null : await startCluster();

/** A test that starts with an empty cluster. */
export function scenario(name, body) {
  test(name, needsRoot, async (t) => {
    await cluster.mark();
    await body(t);
  });
}

export const states = async () => (await cluster.tasks()).map((task) => task.state).sort();
