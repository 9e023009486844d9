// An instruction as assembly text, with the ABI's register names and no aliases.

import { decoderFor, type Instruction } from './encoding.js';
import type { Xlen } from './isa.js';

// prettier-ignore
export const REGISTER_NAMES: readonly string[] = [
  'zero', 'ra', 'sp', 'gp', 'tp', 't0', 't1', 't2', 's0', 's1', 'a0', 'a1', 'a2', 'a3', 'a4', 'a5',
  'a6', 'a7', 's2', 's3', 's4', 's5', 's6', 's7', 's8', 's9', 's10', 's11', 't3', 't4', 't5', 't6',
];

// prettier-ignore
export const Csr = {
  mstatus: 0x300, misa: 0x301, mie: 0x304, mtvec: 0x305, mscratch: 0x340, mepc: 0x341, mcause: 0x342, mtval: 0x343,
  mip: 0x344, mcycle: 0xb00, minstret: 0xb02, mcycleh: 0xb80, minstreth: 0xb82, cycle: 0xc00, time: 0xc01,
  instret: 0xc02, cycleh: 0xc80, timeh: 0xc81, instreth: 0xc82, mhartid: 0xf14,
} as const;

const CSR_NAMES = new Map<number, string>(Object.entries(Csr).map(([name, number]) => [number, name]));

const decoders: Partial<Record<Xlen, ReturnType<typeof decoderFor>>> = {};

export const hex = (value: number | bigint, digits = 0): string =>
  `0x${value.toString(16).padStart(digits, '0')}`;

function fenceSet(bits: number): string {
  return [...'iorw'].filter((_, index) => bits & (8 >> index)).join('') || '0';
}

function operandTexts(instruction: Instruction, xlen: Xlen, pc: bigint | undefined): (string | number)[] {
  const { operation, immediate } = instruction;
  const [rd, rs1, rs2] = [instruction.rd, instruction.rs1, instruction.rs2].map((x) => REGISTER_NAMES[x]);
  const target =
    pc === undefined
      ? `.${immediate < 0 ? '' : '+'}${immediate}`
      : hex(BigInt.asUintN(xlen, pc + BigInt(immediate)));
  const csr = CSR_NAMES.get(immediate & 0xfff) ?? hex(immediate & 0xfff);
  switch (operation.form) {
    case 'register':
      return [rd, rs1, rs2];
    case 'immediate':
    case 'shift':
      return [rd, rs1, immediate];
    case 'load':
    case 'jalr':
      return [rd, `${immediate}(${rs1})`];
    case 'store':
      return [rs2, `${immediate}(${rs1})`];
    case 'branch':
      return [rs1, rs2, target];
    case 'jal':
      return [rd, target];
    case 'lui':
    case 'auipc':
      return [rd, hex(immediate >>> 12)];
    case 'csr':
      return [rd, csr, rs1];
    case 'csri':
      return [rd, csr, immediate >> 12];
    case 'fence':
      return operation.name === 'fence' ? [fenceSet(immediate >> 4), fenceSet(immediate)] : [];
    case 'system':
      return [];
  }
}

/** Such as `addi a0, a1, -4`, or `.word 0x...` outside IM. Without `pc`, a branch's target is written `.+8`. */
export function disassemble(word: number, xlen: Xlen = 32, pc?: bigint): string {
  const instruction = (decoders[xlen] ??= decoderFor({ xlen, hasM: true }))(word);
  if (!instruction) return `.word ${hex(word >>> 0, 8)}`;
  return `${instruction.operation.name} ${operandTexts(instruction, xlen, pc).join(', ')}`.trimEnd();
}
