// From the 32 bits of an instruction to its operation and operands, and back.

import type { Isa, Xlen } from './isa.js';
import { operationsOf, type Form, type Operation } from './operations.js';

/** A register that the instruction does not use is x0. */
export interface Operands {
  readonly rd: number;
  readonly rs1: number;
  readonly rs2: number;
  /** Signed. For a CSR instruction it is the CSR's number, and above those 12 bits the operand of `csrrwi`. */
  readonly immediate: number;
}

export interface Instruction extends Operands {
  readonly operation: Operation;
}

/** A run of an immediate's bits: where it is in the word, where in the value, and how long. */
type Piece = readonly [inWord: number, inValue: number, length: number];

interface Format {
  readonly registers: readonly ('rd' | 'rs1' | 'rs2')[];
  /** If it is signed, the first is the sign. */
  readonly pieces: readonly Piece[];
  readonly signed?: boolean;
}

const REGISTER_PLACES = { rd: 7, rs1: 15, rs2: 20 } as const;

const I_TYPE: Format = { registers: ['rd', 'rs1'], pieces: [[20, 0, 12]], signed: true };
const U_TYPE: Format = { registers: ['rd'], pieces: [[12, 12, 20]], signed: true };

// prettier-ignore
const FORMATS: Readonly<Record<Form, Format>> = {
  register:  { registers: ['rd', 'rs1', 'rs2'], pieces: [] },
  shift:     { registers: ['rd', 'rs1'],        pieces: [[20, 0, 6]] },
  store:     { registers: ['rs1', 'rs2'],       pieces: [[25, 5, 7], [7, 0, 5]], signed: true },
  branch:    { registers: ['rs1', 'rs2'],       pieces: [[31, 12, 1], [7, 11, 1], [25, 5, 6], [8, 1, 4]], signed: true },
  jal:       { registers: ['rd'],               pieces: [[31, 20, 1], [12, 12, 8], [20, 11, 1], [21, 1, 10]], signed: true },
  csr:       { registers: ['rd', 'rs1'],        pieces: [[20, 0, 12]] },
  csri:      { registers: ['rd'],               pieces: [[20, 0, 12], [15, 12, 5]] },
  // Its register fields are reserved, and must be ignored.
  fence:     { registers: [],                   pieces: [[20, 0, 12], [15, 12, 5], [7, 17, 5]] },
  system:    { registers: [],                   pieces: [] },
  immediate: I_TYPE, load: I_TYPE, jalr: I_TYPE, lui: U_TYPE, auipc: U_TYPE,
};

const ones = (length: number): number => 2 ** length - 1;

export function encode({ form, match }: Operation, operands: Partial<Operands>): number {
  const { registers, pieces } = FORMATS[form];
  let word = match;
  for (const register of registers) word |= (operands[register] ?? 0) << REGISTER_PLACES[register];
  for (const [inWord, inValue, length] of pieces)
    word |= (((operands.immediate ?? 0) >> inValue) & ones(length)) << inWord;
  return word >>> 0;
}

/** How many bits an operation works on. */
export function widthOf(operation: Operation, xlen: Xlen): number {
  return 'onWords' in operation && operation.onWords ? 32 : xlen;
}

function operandsOf(word: number, { registers, pieces, signed }: Format): Operands {
  const operands = { rd: 0, rs1: 0, rs2: 0, immediate: 0 };
  for (const register of registers) operands[register] = (word >>> REGISTER_PLACES[register]) & 31;
  for (const [inWord, inValue, length] of pieces)
    operands.immediate |= ((word >>> inWord) & ones(length)) << inValue;
  const unused = signed ? 32 - pieces[0][1] - pieces[0][2] : 0;
  operands.immediate = (operands.immediate << unused) >> unused;
  return operands;
}

/** Words whose decoding is kept, at most. */
const MAX_KNOWN = 2 ** 16;

/** Gives a function that decodes a word, or gives nothing if it is illegal. */
export function decoderFor(isa: Isa): (word: number) => Instruction | undefined {
  const candidates = operationsOf(isa).map((operation) => {
    const immediate = operation.form === 'shift' ? widthOf(operation, isa.xlen) - 1 : -1;
    const free = encode({ ...operation, match: 0 }, { rd: 31, rs1: 31, rs2: 31, immediate });
    return { operation, fixed: ~free };
  });
  const known = new Map<number, Instruction>();
  return (word) => {
    let instruction = known.get(word | 0);
    if (instruction) return instruction;
    const found = candidates.find(({ operation, fixed }) => (word & fixed) === operation.match);
    if (!found) return undefined;
    instruction = { operation: found.operation, ...operandsOf(word, FORMATS[found.operation.form]) };
    if (known.size >= MAX_KNOWN) known.clear();
    known.set(word | 0, instruction);
    return instruction;
  };
}
