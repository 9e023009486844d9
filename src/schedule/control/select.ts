// Instruction selection: one word operation as a kernel expression. Every value has zeros above its width.

import type { Operation } from '../../lgraph/ops.js';
import type { NodeId } from '../../lgraph/graph.js';
import { asTest, binary, compare, constant, field, lowMask, masked, negated } from '../kernel/expr.js';
import { equalsConstant, load, merged, shiftedLeft, signExtended } from '../kernel/expr.js';
import type { Expr, Place } from '../kernel/ir.js';
import { speculationCost } from '../kernel/walk.js';
import { long } from '../kernel/wide.js';
import type { Site } from '../words/word.js';
import { flattenChoice, selectPays } from './flatten.js';
import type { Chance } from './odds.js';
import { selectWide } from './select-wide.js';

/** A word in two forms, of which code uses one. */
export interface Selected {
  readonly width: number;
  readonly value: Expr;
  /** 0 exactly when the value is. */
  readonly test: Expr;
}

export function selected(width: number, value: Expr, test?: Expr): Selected {
  return { width, value, test: test ?? (width > 32 ? compare('ne', value, long(0)) : asTest(value)) };
}

export function placeIn({ place, stride = 1 }: Site, address: Expr | undefined): Place {
  if (!address) return place;
  if (address.kind === 'const') return { ...place, offset: place.offset + address.value * stride };
  return { ...place, index: stride === 1 ? address : binary('mul', address, constant(stride)) };
}

export function selectLoad(site: Site, width: number, address: Selected | undefined): Selected {
  const { depth = 1 } = site;
  const safe = address !== undefined && 2 ** address.width <= depth;
  const place = placeIn(site, address?.value);
  const word: Expr = load(safe ? { ...place, safe } : place, lowMask(width));
  const zero = width > 32 ? long(0) : constant(0);
  if (!address || 2 ** address.width <= depth) return selected(width, word);
  if (address.value.kind === 'const') return selected(width, address.value.value >>> 0 < depth ? word : zero);
  const test = compare(address.width < 32 ? 'slt' : 'ult', address.value, constant(depth));
  return selected(width, { kind: 'choose', test, yes: word, no: zero });
}

function chanceOf(isTrue: boolean, chance: Chance): Chance {
  return isTrue ? chance : { ...chance, share: 1 - chance.share };
}

/** Computing a bit of up to this many operations costs less than a branch around it. */
const CHEAP_BIT = 4;

/** Of two bits. The second is skipped when the first decides, unless it is cheap. `chance` is the first's. */
function selectGate(op: 'and' | 'or', a: Selected, b: Selected, isLazy: boolean, chance?: Chance): Selected {
  const cost = speculationCost(b.value);
  const isCheap = chance ? selectPays(chanceOf(op === 'and', chance), cost, 0, 0) : cost <= CHEAP_BIT;
  const bitwise = binary(op, a.value, b.value);
  const logical: Expr = { kind: 'logical', op, a: a.test, b: b.test };
  const decided = constant(op === 'or' ? 1 : 0);
  const [yes, no] = op === 'and' ? [b.value, decided] : [decided, b.value];
  const value: Expr = isLazy && !isCheap ? { kind: 'choose', test: a.test, yes, no } : bitwise;
  return selected(1, value, isCheap && a.test.kind !== 'logical' ? bitwise : logical);
}

function selectNot(a: Selected): Selected {
  const flipped = binary('xor', a.value, constant(lowMask(a.width)));
  if (a.width > 1) return selected(a.width, flipped);
  return selected(1, a.value.kind === 'compare' ? negated(a.value) : flipped, negated(a.test));
}

export function selectMux(condition: Selected, yes: Selected, no: Selected, chance?: Chance): Selected {
  const when = (isTrue: boolean): Selected => (isTrue ? condition : selectNot(condition));
  if (yes.width === 1 && no.value.kind === 'const') {
    return selectGate(
      no.value.value === 0 ? 'and' : 'or',
      when(no.value.value === 0),
      yes,
      true,
      chance && chanceOf(no.value.value === 0, chance),
    );
  }
  if (yes.width === 1 && yes.value.kind === 'const') {
    return selectGate(
      yes.value.value === 0 ? 'and' : 'or',
      when(yes.value.value === 1),
      no,
      true,
      chance && chanceOf(yes.value.value === 1, chance),
    );
  }
  const choice = { kind: 'choose', test: condition.test, yes: yes.value, no: no.value } as const;
  return selected(yes.width, chance ? flattenChoice(choice, chance) : choice);
}

function selectCompare(op: 'eq' | 'ult' | 'slt', a: Selected, b: Selected): Expr {
  if (op === 'eq' && b.value.kind !== 'const') return compare(op, a.value, b.value);
  if (op === 'eq' && b.value.kind === 'const') {
    return b.value.value === 0 ? negated(a.test) : equalsConstant(a.value, b.value.value);
  }
  if (op === 'ult') return compare(a.width < 32 ? 'slt' : op, a.value, b.value);
  return compare(op, shiftedLeft(a.value, 32 - a.width), shiftedLeft(b.value, 32 - b.width));
}

function selectConcat(parts: readonly Selected[]): Expr {
  let offset = 0;
  let fixed = 0;
  const terms: Expr[] = [];
  for (const { value, width } of parts) {
    if (value.kind === 'const') fixed |= value.value << offset;
    else terms.push(shiftedLeft(value, offset));
    offset += width;
  }
  return [...terms, constant(fixed)].reduce((all, term) => merged(all, term));
}

export function selectOperation(
  node: Operation<NodeId>,
  operands: readonly Selected[],
  chance?: Chance,
): Selected {
  const { width } = node;
  const [a, b] = operands;
  if (width > 32 || a?.width > 32) return selected(width, selectWide(node, operands));
  const wrapped = (expr: Expr): Selected => selected(width, masked(expr, lowMask(width)));
  const signed = (operand: Selected): Expr => signExtended(operand.value, operand.width);
  switch (node.op) {
    case 'const':
      return selected(width, constant(Number(node.value)));
    case 'not':
      return selectNot(a);
    case 'and':
    case 'or':
      return width === 1
        ? selectGate(node.op, a, b, false, chance)
        : selected(width, binary(node.op, a.value, b.value));
    case 'xor':
    case 'lshr':
    case 'udiv':
    case 'urem':
      return selected(width, binary(node.op, a.value, b.value));
    case 'add':
    case 'sub':
    case 'mul':
    case 'shl':
      return wrapped(binary(node.op, a.value, b.value));
    case 'ashr':
      return wrapped(binary(node.op, signed(a), b.value));
    case 'sdiv':
    case 'srem':
      return wrapped(binary(node.op, signed(a), signed(b)));
    case 'eq':
    case 'ult':
    case 'slt':
      return selected(1, selectCompare(node.op, a, b));
    case 'slice':
      return selected(width, field(a.value, node.offset, width));
    case 'concat':
      return selected(width, selectConcat(operands));
    case 'sext':
      return wrapped(signed(a));
    case 'mux':
    case 'select':
    case 'parity':
    case 'pow':
    case 'real':
      throw new Error(`'${node.op}' is left in a word graph`);
  }
}
