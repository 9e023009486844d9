// How runs come to share generated code.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Session } from '../../src/api/session.js';
import { CompiledDesign } from '../../src/regress/compiled-design.js';
import type { Job } from '../../src/regress/job.js';
import { Queue } from '../../src/regress/queue.js';
import { ROOT } from '../support/command.js';

test('each run gets the code of the last, and a second simulation within a run does not', async () => {
  const design = await CompiledDesign.of({
    files: [join(ROOT, 'test/regress/designs/faults.v')],
    options: {},
  });
  const first = new Session(design.nextRecipe(), {});
  const beside = new Session(first.recipe, {});
  const next = new Session(design.nextRecipe(), {});
  const isShared = ({ build }: Session): boolean => build.machine.engine === first.build.machine.engine;
  expect([beside, next].map(isShared)).toEqual([false, true]);
});

test("a worker stays with its design, then takes a new one, and only then joins another's", () => {
  const jobs = [0, 1, 2, 0, 1, 1].map((design, index): Job => {
    const rest = { args: [], folder: '', needsOwnProcess: false, after: undefined, timeout: 1 };
    return { name: String(index), design, ...rest };
  });
  const queue = new Queue(jobs);
  const turns = [[], [], [0], [0], [0, 2], [1], [1]];
  expect(turns.map((held) => queue.take(new Set(held))?.design)).toEqual([0, 1, 0, 2, 1, 1, undefined]);
});
