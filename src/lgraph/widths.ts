// The rules of `ops.ts` on operands and widths, for all that checks a graph or builds one from user input.

import { LIMITS } from '../support/limits.js';
import { isCompare, type CaseTable, type Operator } from './ops.js';
import type { RealFunction } from './reals.js';

const REAL_WIDTH = 64;

/** The number of operands of each function on reals. */
// prettier-ignore
const REAL_OPERANDS: Readonly<Record<RealFunction, number>> = {
  add: 2, sub: 2, mul: 2, div: 2, mod: 2, pow: 2, atan2: 2, hypot: 2, eq: 2, lt: 2, le: 2,
  neg: 1, single: 1, ln: 1, log10: 1, exp: 1, sqrt: 1, floor: 1, ceil: 1, trunc: 1,
  sin: 1, cos: 1, tan: 1, asin: 1, acos: 1, atan: 1, sinh: 1, cosh: 1, tanh: 1, asinh: 1, acosh: 1, atanh: 1,
  fromSigned: 1, fromUnsigned: 1, round: 1,
};

export function isRealFunction(name: string): name is RealFunction {
  return Object.hasOwn(REAL_OPERANDS, name);
}

export function fits(value: bigint, width: number): boolean {
  return value >= 0n && value >> BigInt(width) === 0n;
}

/** Each `...Fault` says what is wrong, or gives nothing. */
export function widthFault(width: number): string | undefined {
  const isValid = Number.isInteger(width) && width >= 1 && width <= LIMITS.width;
  return isValid ? undefined : `a width must be from 1 to ${LIMITS.width}, not ${width}`;
}

/** The narrowest selector that each table was found right for. Many nodes share a table. */
const checkedTables = new WeakMap<CaseTable, number>();

export function tableFault(table: CaseTable, selectorWidth: number): string | undefined {
  if ((checkedTables.get(table) ?? Infinity) <= selectorWidth) return undefined;
  const seen = new Set<bigint>();
  for (const label of table.labels.flat()) {
    if (!fits(label, selectorWidth))
      return `label ${label} does not fit a selector of width ${selectorWidth}`;
    if (seen.has(label)) return `label ${label} is given twice`;
    seen.add(label);
  }
  checkedTables.set(table, selectorWidth);
  return undefined;
}

/** The widths that the operands must have, given those that are free. */
function operandWidths(node: Operator, given: readonly number[]): readonly number[] {
  const { width } = node;
  const [first = 1, second = 1] = given;
  switch (node.op) {
    case 'const':
      return [];
    case 'not':
      return [width];
    case 'parity':
    case 'slice':
    case 'sext':
      return [first];
    case 'concat':
      return given;
    case 'mux':
      return [1, width, width];
    case 'select':
      return [first, width, ...node.arms.map(() => width)];
    case 'real':
      return node.fn.startsWith('from') ? [first] : Array<number>(REAL_OPERANDS[node.fn]).fill(REAL_WIDTH);
    case 'shl':
    case 'lshr':
    case 'ashr':
    case 'pow':
      return [width, second];
    default:
      return isCompare(node.op) ? [first, first] : [width, width];
  }
}

/** The width of the result, where the operator and its operands settle it. */
function resultWidth(node: Operator, operands: readonly number[]): number {
  if (isCompare(node.op) || node.op === 'parity') return 1;
  if (node.op === 'concat') return operands.reduce((sum, width) => sum + width, 0);
  if (node.op !== 'real' || node.fn === 'round') return node.width;
  return ['eq', 'lt', 'le'].includes(node.fn) ? 1 : REAL_WIDTH;
}

function detailFault(node: Operator, [first]: readonly number[]): string | undefined {
  switch (node.op) {
    case 'const':
      return fits(node.value, node.width) ? undefined : `${node.value} does not fit a width of ${node.width}`;
    case 'slice': {
      const { offset, width } = node;
      const isInside = Number.isInteger(offset) && offset >= 0 && offset + width <= first;
      return isInside
        ? undefined
        : `bits ${offset} to ${offset + width - 1} are not all in a value of width ${first}`;
    }
    case 'sext':
      return first <= node.width ? undefined : `'sext' cannot narrow a width of ${first} to ${node.width}`;
    case 'select': {
      const { arms, table } = node;
      const ascends = arms.every((arm, index) => arm > (arms[index - 1] ?? -1) && arm <= table.labels.length);
      return ascends ? tableFault(table, first) : `the arms of a 'select' must ascend and be in its table`;
    }
    default:
      return undefined;
  }
}

export function operationFault(node: Operator, operands: readonly number[]): string | undefined {
  const fault = widthFault(node.width);
  if (fault) return fault;
  const expected = operandWidths(node, operands);
  if (expected.length !== operands.length) {
    return `'${node.op}' takes ${expected.length} operand${expected.length === 1 ? '' : 's'}, not ${operands.length}`;
  }
  const wrong = expected.findIndex((width, index) => width !== operands[index]);
  if (wrong >= 0) {
    return `operand ${wrong + 1} of '${node.op}' has width ${operands[wrong]}, not ${expected[wrong]}`;
  }
  const width = resultWidth(node, operands);
  return width === node.width
    ? detailFault(node, operands)
    : `'${node.op}' gives width ${width}, not ${node.width}`;
}
