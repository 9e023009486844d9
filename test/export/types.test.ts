// The TypeScript compiler checks a testbench's port names against `sluice emit types`.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { emit } from '../../src/api/emit.js';
import { tempFolder } from '../support/temp-folder.js';

// The API's types alone, which spares the compiler the whole simulator.
const api = fileURLToPath(new URL('../../src/api/types.js', import.meta.url));

const TESTBENCH = `
import type { Simulation } from ${JSON.stringify(api)};
import type { Ports } from './ports.js';
import type { Ports as NoPorts } from './no-ports.js';
declare const sim: Simulation<Ports>;
declare const closed: Simulation<NoPorts>;
const width: Ports['outputs']['sum'] = 9;
sim.poke('a', width);
sim.poke('odd"name', 1);
sim.peek('sum');
sim.peek('core.pc');
sim.peek('sun');
sim.poke('sum', 1);
closed.peek('a');
`;

test('a misspelt port and a poked output do not compile', async () => {
  const folder = tempFolder({
    'ports.v': 'module top(input [7:0] a, input \\odd"name , output [8:0] sum); assign sum = a; endmodule',
    'no-ports.v': 'module top; endmodule',
    'bench.ts': TESTBENCH,
  });
  for (const name of ['ports', 'no-ports']) {
    writeFileSync(join(folder, `${name}.ts`), await emit('types', [join(folder, `${name}.v`)], {}));
  }
  const program = ts.createProgram([join(folder, 'bench.ts')], {
    strict: true,
    lib: ['lib.es5.d.ts'],
    types: [],
  });
  const rejected = program
    .getSemanticDiagnostics(program.getSourceFile(join(folder, 'bench.ts')))
    .map(({ start, length }) => TESTBENCH.slice(start, start! + length!));
  expect(rejected).toEqual(["'sun'", "'sum'", "'a'"]);
});
