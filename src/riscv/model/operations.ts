// The instructions of RV32IM and RV64IM, with Zicsr and Zifencei: how each is encoded, and what it computes.

import type { Isa } from './isa.js';

/** Takes two unsigned values of `bits` bits. Only that many bits of its result count. */
type Compute = (a: bigint, b: bigint, bits: number) => bigint;

export type Operation = {
  readonly name: string;
  /** Its encoding with 0 in each operand. */
  readonly match: number;
  readonly needs64?: boolean;
  readonly needsM?: boolean;
} & (
  | {
      readonly form: 'register' | 'immediate' | 'shift';
      readonly compute: Compute;
      /** It works on the low 32 bits, and extends the sign of its result. */
      readonly onWords?: boolean;
    }
  /** It is taken unless `compute` gives 0. */
  | { readonly form: 'branch'; readonly compute: Compute }
  /** `compute` takes the register's old value, and the operand. */
  | { readonly form: 'csr' | 'csri'; readonly compute: Compute }
  | { readonly form: 'load' | 'store'; readonly bytes: number; readonly signed: boolean }
  | { readonly form: 'lui' | 'auipc' | 'jal' | 'jalr' | 'fence' | 'system' }
);

export type Form = Operation['form'];

// prettier-ignore
const Opcode = {
  load: 0x03, fence: 0x0f, immediate: 0x13, auipc: 0x17, store: 0x23, register: 0x33, lui: 0x37,
  branch: 0x63, jalr: 0x67, jal: 0x6f, system: 0x73,
} as const;

/** The bit of the opcode that makes `addw` of `add`. */
const ON_WORDS = 0x08;

const signed = (value: bigint, bits: number): bigint => BigInt.asIntN(bits, value);
const distance = (value: bigint, bits: number): bigint => value & (bits === 32 ? 31n : 63n);
const less: Compute = (a, b, bits) => (signed(a, bits) < signed(b, bits) ? 1n : 0n);
const below: Compute = (a, b) => (a < b ? 1n : 0n);

type Row = readonly [
  name: string,
  funct3: number,
  funct7: number,
  compute: Compute,
  hasWordForm: boolean,
  withImmediate?: string,
];

// prettier-ignore
const ARITHMETIC: readonly Row[] = [
  ['add',    0, 0x00, (a, b) => a + b,                                                   true,  'addi'],
  ['sub',    0, 0x20, (a, b) => a - b,                                                   true],
  ['sll',    1, 0x00, (a, b, n) => a << distance(b, n),                                  true,  'slli'],
  ['slt',    2, 0x00, less,                                                              false, 'slti'],
  ['sltu',   3, 0x00, below,                                                             false, 'sltiu'],
  ['xor',    4, 0x00, (a, b) => a ^ b,                                                   false, 'xori'],
  ['srl',    5, 0x00, (a, b, n) => a >> distance(b, n),                                  true,  'srli'],
  ['sra',    5, 0x20, (a, b, n) => signed(a, n) >> distance(b, n),                       true,  'srai'],
  ['or',     6, 0x00, (a, b) => a | b,                                                   false, 'ori'],
  ['and',    7, 0x00, (a, b) => a & b,                                                   false, 'andi'],
  ['mul',    0, 0x01, (a, b) => a * b,                                                   true],
  ['mulh',   1, 0x01, (a, b, n) => (signed(a, n) * signed(b, n)) >> BigInt(n),           false],
  ['mulhsu', 2, 0x01, (a, b, n) => (signed(a, n) * b) >> BigInt(n),                      false],
  ['mulhu',  3, 0x01, (a, b, n) => (a * b) >> BigInt(n),                                 false],
  ['div',    4, 0x01, (a, b, n) => (b === 0n ? -1n : signed(a, n) / signed(b, n)),       true],
  ['divu',   5, 0x01, (a, b) => (b === 0n ? -1n : a / b),                                true],
  ['rem',    6, 0x01, (a, b, n) => (b === 0n ? a : signed(a, n) % signed(b, n)),         true],
  ['remu',   7, 0x01, (a, b) => (b === 0n ? a : a % b),                                  true],
];

const BRANCHES: readonly (readonly [name: string, funct3: number, compute: Compute])[] = [
  ['beq', 0, (a, b): bigint => (a === b ? 1n : 0n)],
  ['bne', 1, (a, b): bigint => a ^ b],
  ['blt', 4, less],
  ['bge', 5, (a, b, bits): bigint => 1n - less(a, b, bits)],
  ['bltu', 6, below],
  ['bgeu', 7, (a, b, bits): bigint => 1n - below(a, b, bits)],
];

const CSR_UPDATES: typeof BRANCHES = [
  ['csrrw', 1, (_, operand): bigint => operand],
  ['csrrs', 2, (old, operand): bigint => old | operand],
  ['csrrc', 3, (old, operand): bigint => old & ~operand],
];

const code = (opcode: number, funct3 = 0, funct7 = 0): number => opcode | (funct3 << 12) | (funct7 << 25);

function arithmetic([name, funct3, funct7, compute, hasWordForm, withImmediate]: Row): Operation[] {
  const needsM = funct7 === 0x01;
  const full: Extract<Operation, { onWords?: boolean }>[] = [
    { name, form: 'register', match: code(Opcode.register, funct3, funct7), compute, needsM },
  ];
  if (withImmediate) {
    const form = funct3 % 4 === 1 ? 'shift' : 'immediate';
    full.push({ name: withImmediate, form, match: code(Opcode.immediate, funct3, funct7), compute });
  }
  return full.flatMap((op) =>
    hasWordForm
      ? [op, { ...op, name: `${op.name}w`, match: op.match | ON_WORDS, onWords: true, needs64: true }]
      : [op],
  );
}

function access(form: 'load' | 'store', name: string, funct3: number): Operation {
  const needs64 = funct3 === 3 || funct3 === 6;
  const match = code(Opcode[form], funct3);
  return { name, form, match, bytes: 1 << (funct3 % 4), signed: funct3 < 4, needs64 };
}

const OPERATIONS: readonly Operation[] = [
  ...ARITHMETIC.flatMap(arithmetic),
  ...['lb', 'lh', 'lw', 'ld', 'lbu', 'lhu', 'lwu'].map((name, funct3) => access('load', name, funct3)),
  ...['sb', 'sh', 'sw', 'sd'].map((name, funct3) => access('store', name, funct3)),
  ...BRANCHES.map(([name, funct3, compute]): Operation => ({
    name,
    form: 'branch',
    match: code(Opcode.branch, funct3),
    compute,
  })),
  ...CSR_UPDATES.flatMap(([name, funct3, compute]): Operation[] => [
    { name, form: 'csr', match: code(Opcode.system, funct3), compute },
    { name: `${name}i`, form: 'csri', match: code(Opcode.system, funct3 + 4), compute },
  ]),
  ...(['lui', 'auipc', 'jal', 'jalr'] as const).map((form) => ({ name: form, form, match: Opcode[form] })),
  { name: 'fence', form: 'fence', match: code(Opcode.fence, 0) },
  { name: 'fence.i', form: 'fence', match: code(Opcode.fence, 1) },
  { name: 'ecall', form: 'system', match: 0x0000_0073 },
  { name: 'ebreak', form: 'system', match: 0x0010_0073 },
  { name: 'wfi', form: 'system', match: 0x1050_0073 },
  { name: 'mret', form: 'system', match: 0x3020_0073 },
];

export function operationsOf({ xlen, hasM }: Isa): Operation[] {
  return OPERATIONS.filter(({ needs64, needsM }) => (xlen === 64 || !needs64) && (hasM || !needsM));
}
