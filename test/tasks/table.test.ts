// The tasks on their own, with a host that has no design.

import { expect, test } from 'vitest';
import type { TaskHost } from '../../runtime/task-interface.js';
import { Tasks } from '../../runtime/tasks/index.js';
import { SIGNATURES } from '../../runtime/tasks/signatures.js';

function tasksOver(words: Int32Array) {
  return new Tasks({ seed: 0, timePrecision: 0, stateWords: () => [words] } as unknown as TaskHost);
}

test.each([...SIGNATURES])('%s is implemented', (name, { parameters }) => {
  const value = { kind: 'value', type: 'signed', width: 32, read: () => 1n, write: () => {} } as const;
  const site = {
    name,
    operands: parameters.map(() => value),
    result: value,
    scope: '',
    where: '',
    timeUnit: 0,
  };
  expect(tasksOver(new Int32Array()).bind(site)).toBeTypeOf('function');
});

test('strings that no state holds are freed', () => {
  const words = new Int32Array(1);
  const { heap, state } = tasksOver(words);
  words[0] = heap.stringHandle('kept');
  for (let count = 0; count < 200_000; count++) heap.stringHandle(`string ${count}`);
  expect(state.strings.size).toBeLessThan(20_000);
  expect(heap.text(words[0])).toBe('kept');
  expect(heap.stringHandle('kept')).toBe(words[0]);
});
