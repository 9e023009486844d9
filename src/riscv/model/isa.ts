// The instruction sets that the model knows.

import { errorAt } from '../../support/diagnostics.js';

export type Xlen = 32 | 64;

export const ISA_NAMES = ['rv32i', 'rv32im', 'rv64i', 'rv64im'] as const;
export type IsaName = (typeof ISA_NAMES)[number];

export interface Isa {
  readonly xlen: Xlen;
  readonly hasM: boolean;
}

export function isaNamed(name: IsaName): Isa {
  if (!ISA_NAMES.includes(name))
    throw errorAt(undefined, `the instruction set is one of ${ISA_NAMES.join(', ')}, not '${name}'`);
  return { xlen: name.startsWith('rv32') ? 32 : 64, hasM: name.endsWith('m') };
}
