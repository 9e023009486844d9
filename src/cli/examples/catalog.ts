// What `sluice examples` lists. Each command works in the folder that holds `testbenches`.

import type { Example } from '../help.js';

export const CATALOG: readonly Example[] = [
  [
    'sluice run -F testbenches/rv32/soc.f --elf testbenches/rv32/images/hello.elf',
    'a five-stage RISC-V core in Verilog draws the Mandelbrot set',
  ],
  ['sluice run testbenches/crc/testbench.ts', 'a testbench in TypeScript, with a model of a memory'],
  [
    'sluice run testbenches/fluid/c5_fwd.prp --elf testbenches/fluid/images/rv32i/mixed.elf',
    'a fluid RISC-V core in Pyrope',
  ],
  ['sluice run testbenches/mesh/mesh.prp -G WIDTH=2 -G HEIGHT=2', 'a network of those cores'],
  ['sluice run -F testbenches/cluster/cluster.f -G CORES=16 +cycles=100000', 'sixteen busy cores in Verilog'],
  ['sluice run -F testbenches/hub/hub.f +ticks=10', 'four microcontrollers that mostly sleep'],
  ['sluice run -F testbenches/hash/hash.f +cycles=100000', 'a SHA-256 pipeline of 65 stages'],
  [
    'sluice live -F testbenches/rv32/soc.f --elf testbenches/live/mean.elf',
    'debug at a prompt, while edits take effect at once',
  ],
  ['sluice regress testbenches/examples.regress', 'many runs of these designs, in parallel'],
];
