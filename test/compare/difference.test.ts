import { expect, test } from 'vitest';
import { differences } from '../../src/compare/difference.js';

const RESULT = {
  stop: 'finish',
  cycles: 5,
  ports: new Map([['q', 1n << 70n]]),
  seconds: 1,
  output: Buffer.from('one\ntwo\nthree\n'),
  failed: false,
} as const;

test('how long a run took is no difference', () => {
  expect(differences(RESULT, { ...RESULT, seconds: 2 })).toEqual([]);
});

test.each([
  [{ output: Buffer.from('one\ntoo\nthree\n') }, /line 2, column 2\n.*"two\\n"\n.*"too\\n"$/],
  [{ output: Buffer.from('one\ntwo\nthree') }, /line 3, column 6\n.*"three\\n"\n.*"three"$/],
  [{ failed: true }, /verdict\n.*no failure\n.*a failure$/],
  [{ stop: 'idle' }, /verdict\n.*finished.*\n.*ran out of events/],
  [{ cycles: 6 }, /cycles\n.*5\n.*6$/],
  [{ ports: new Map([['q', 0n]]) }, /'q'\n.*0x400000000000000000\n.*0x0$/],
] as const)('a change of %o is reported', (change, report) => {
  expect(differences(RESULT, { ...RESULT, ...change })).toEqual([expect.stringMatching(report)]);
});
