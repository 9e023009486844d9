// A quick slice of the fuzzing that run.ts does at length.

import { afterAll, expect, test } from 'vitest';
import { lacks } from '../support/oracles.js';
import { Cage } from './cage.js';
import { inputsOf, READER_NAMES, type ReaderName } from './readers.js';

const INPUTS: Partial<Record<ReaderName, number>> = { verilog: 300, pyrope: 150 };

const cage = new Cage();
afterAll(() => cage.close());

for (const reader of READER_NAMES) {
  test.skipIf(reader === 'yosys' && lacks('yosys'))(
    `a mutated ${reader} file gives a result or a diagnostic`,
    async () => {
      const inputOf = await inputsOf(reader, cage.folder);
      const kinds = new Set<string>();
      for (let seed = 1; seed <= (INPUTS[reader] ?? 40); seed++) {
        const { kind, detail } = await cage.attempt(inputOf(seed));
        expect(detail, `npx tsx test/fuzz/run.ts ${reader} ${seed}`).toBeUndefined();
        kinds.add(kind);
      }
      expect(kinds).toEqual(new Set(['result', 'diagnostic']));
    },
  );
}
