// Each design prints what its `.out` file holds. Its folder names the source of that text: a simulator,
// which the last tests here run again, or the standard and the rules for two-state values.

import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare } from '../../src/compare/index.js';
import { lacks, runIcarus, tempFolder } from '../support/oracles.js';
import { simulate } from './simulate.js';

function designsIn(source: string) {
  const folder = join(import.meta.dirname, source);
  return readdirSync(folder)
    .filter((file) => /\.s?v$/.test(file))
    .map((file) => {
      const { name } = parse(file);
      return {
        name,
        path: join(folder, file),
        expected: readFileSync(join(folder, `${name}.out`), 'latin1'),
      };
    });
}

const [icarus, verilator, standard] = ['icarus', 'verilator', 'standard'].map(designsIn);

describe.each(['interp', 'js', 'wasm'] as const)('on the %s back end', (backend) => {
  test.each([...icarus, ...verilator, ...standard])(
    '$name prints what is expected',
    async ({ path, expected }) => {
      expect((await simulate(path, { backend })).output).toBe(expected);
    },
  );
});

describe.skipIf(lacks('iverilog'))('Icarus', () => {
  test.each(icarus)('prints the same for $name', ({ path, expected }) => {
    expect(runIcarus(path)).toBe(expected);
  });
});

// A build takes seconds, so all designs go into one, each starting when the one before has ended.
test.skipIf(lacks('verilator'))('Verilator prints the same', async () => {
  const instances = verilator.map(({ name }, at) => `${name} #(${100 * at + 1}) u${at} ();`);
  const folder = tempFolder({
    'all.sv': `module all; ${instances.join(' ')} initial #${100 * verilator.length} $finish; endmodule`,
  });
  const files = [join(folder, 'all.sv'), ...verilator.map(({ path }) => path)];
  const { result } = (await compare({ files, options: { top: 'all', onWarning: () => {} } })).verilator;
  expect(result.output.toString('latin1')).toBe(verilator.map(({ expected }) => expected).join(''));
});
