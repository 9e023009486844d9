// Word-level cells that compute: operators, shifts and adders. Their operands extend as in Verilog.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import type { ArithmeticOp } from '../../lgraph/ops.js';
import { giving, type Cell, type CellTable, type Translate } from './cell.js';
import { valueOf } from './netlist.js';

const bothSigned = (cell: Cell): boolean => cell.flag('A_SIGNED') && cell.flag('B_SIGNED');
const firstOperand = (cell: Cell, width: number): NodeId => cell.resized('A', width, cell.flag('A_SIGNED'));
const widest = (cell: Cell, ...ports: string[]): number =>
  Math.max(1, ...ports.map((port) => cell.width(port)));

const nonZero = (logic: Logic, a: NodeId): NodeId => logic.not(logic.equals(a, 0));
const signOf = (logic: Logic, a: NodeId): NodeId => logic.slice(a, logic.width(a) - 1, 1);
const negate = (logic: Logic, a: NodeId): NodeId => logic.binary('sub', logic.constant(logic.width(a), 0), a);
const parity = (cell: Cell): NodeId => cell.logic.add({ op: 'parity', width: 1, args: [cell.input('A')] });
const truth = (cell: Cell, port: string): NodeId => nonZero(cell.logic, cell.input(port));

function operands(cell: Cell, width: number): [NodeId, NodeId] {
  return [cell.resized('A', width, bothSigned(cell)), cell.resized('B', width, bothSigned(cell))];
}

function wrapping(op: ArithmeticOp): Translate {
  return giving((cell, width) => cell.logic.binary(op, ...operands(cell, width)));
}

function comparison(relation: 'eq' | 'lt' | 'gt', inverted: boolean): Translate {
  return giving((cell) => {
    const [a, b] = operands(cell, widest(cell, 'A', 'B'));
    const op = relation === 'eq' ? 'eq' : bothSigned(cell) ? 'slt' : 'ult';
    const holds = relation === 'gt' ? cell.logic.binary(op, b, a) : cell.logic.binary(op, a, b);
    return inverted ? cell.logic.not(holds) : holds;
  });
}

function division(kind: 'div' | 'rem', rounding: 'zero' | 'floor'): Translate {
  return giving((cell) => {
    const { logic } = cell;
    const width = widest(cell, 'A', 'B', 'Y');
    const [a, b] = operands(cell, width);
    if (!bothSigned(cell)) return logic.binary(`u${kind}`, a, b);
    const truncated = logic.binary(`s${kind}`, a, b);
    if (rounding === 'zero') return truncated;
    const negative = logic.binary('xor', signOf(logic, a), signOf(logic, b));
    const roundedUp = logic.binary('and', negative, nonZero(logic, logic.binary('srem', a, b)));
    const correction = kind === 'div' ? logic.constant(width, -1) : b;
    return logic.mux(roundedUp, logic.binary('add', truncated, correction), truncated);
  });
}

function power(cell: Cell): NodeId {
  const { logic } = cell;
  const width = widest(cell, 'A', 'Y');
  const [base, exponent] = [firstOperand(cell, width), cell.input('B')];
  const result = logic.binary('pow', base, exponent);
  if (!cell.flag('B_SIGNED')) return result;
  // With a negative exponent only 1 and -1 give anything but 0, and for them just its lowest bit matters.
  const isUnit = logic.binary(
    'or',
    logic.equals(base, 1),
    logic.equals(base, cell.flag('A_SIGNED') ? -1 : 1),
  );
  const vanishes = logic.binary('and', signOf(logic, exponent), logic.not(isUnit));
  return logic.mux(vanishes, logic.constant(width, 0), result);
}

function shift(cell: Cell, op: 'shl' | 'lshr' | 'ashr'): NodeId {
  return cell.logic.binary(op, firstOperand(cell, widest(cell, 'A', 'Y')), cell.input('B'));
}

/** To the right, or by a negative amount to the left. */
function shiftEitherWay(cell: Cell, signed: boolean): NodeId {
  const { logic } = cell;
  const [value, amount] = [cell.resized('A', widest(cell, 'A', 'Y'), signed), cell.input('B')];
  const right = logic.binary('lshr', value, amount);
  if (!cell.flag('B_SIGNED')) return right;
  return logic.mux(signOf(logic, amount), logic.binary('shl', value, negate(logic, amount)), right);
}

/** The sum of two words and a bit, and the carry out of each of its bits. */
function addWithCarries(
  logic: Logic,
  a: NodeId,
  b: NodeId,
  carryIn: NodeId,
): { sum: NodeId; carries: NodeId } {
  const width = logic.width(a);
  const [x, y, carry] = [a, b, carryIn].map((term) => logic.resize(term, width + 1));
  const sum = logic.binary('add', logic.binary('add', x, y), carry);
  return { sum, carries: logic.slice(logic.binary('xor', sum, logic.binary('xor', x, y)), 1, width) };
}

function alu(cell: Cell): void {
  const { logic } = cell;
  const [a, b] = operands(cell, widest(cell, 'Y'));
  const addend = logic.mux(cell.input('BI', 1), logic.not(b), b);
  const { sum, carries } = addWithCarries(logic, a, addend, cell.input('CI', 1));
  cell.output('X', logic.binary('xor', a, addend));
  cell.output('Y', sum);
  cell.output('CO', carries);
}

/** Adding `P | G` to `G` generates a carry where G is 1, and passes one on where P is. */
function lookahead(cell: Cell): void {
  const [p, g] = ['P', 'G'].map((port) => cell.input(port, cell.width('CO')));
  cell.output(
    'CO',
    addWithCarries(cell.logic, cell.logic.binary('or', p, g), g, cell.input('CI', 1)).carries,
  );
}

function fullAdder(cell: Cell): void {
  const { logic } = cell;
  const [a, b, c] = ['A', 'B', 'C'].map((port) => cell.input(port, cell.width('Y')));
  const half = logic.binary('xor', a, b);
  cell.output('Y', logic.binary('xor', half, c));
  cell.output('X', logic.binary('or', logic.binary('and', a, b), logic.binary('and', half, c)));
}

/** Takes operands from a port one after another, as words of `width` bits. */
function operandsOf(cell: Cell, port: string, width: number): (size: number, signed: boolean) => NodeId {
  let next = 0;
  return (size, signed) => cell.logic.resize(cell.slice(port, (next += size) - size, size), width, signed);
}

/** CONFIG has the size of a length field, then for each term: signed, subtracted, and its factors' lengths. */
function multiplyAccumulate(cell: Cell, width: number): NodeId {
  const { logic } = cell;
  const field = (offset: number, size: number): number =>
    Number(valueOf(cell.digits('CONFIG', offset, size)));
  const size = field(0, 4) || 1;
  const end = Math.min(cell.number('CONFIG_WIDTH'), cell.parameter('CONFIG').length);
  const [factor, bit] = [operandsOf(cell, 'A', width), operandsOf(cell, 'B', width)];
  let sum = logic.constant(width, 0);
  for (let at = 4; at + 2 + 2 * size <= end; at += 2 + 2 * size) {
    const [signed, second] = [cell.flag('CONFIG', at), field(at + 2 + size, size)];
    const first = factor(field(at + 2, size), signed);
    const term = second > 0 ? logic.binary('mul', first, factor(second, signed)) : first;
    sum = logic.binary(cell.flag('CONFIG', at + 1) ? 'sub' : 'add', sum, term);
  }
  return cell.bits('B').reduce((total: NodeId) => logic.binary('add', total, bit(1, false)), sum);
}

/** Products of the parts of A and B, and the parts of C. Each part's width is a field of 16 bits. */
function sumOfProducts(cell: Cell, width: number): NodeId {
  const { logic } = cell;
  const [a, b, c] = ['A', 'B', 'C'].map((port) => {
    const take = operandsOf(cell, port, width);
    return (index: number): NodeId =>
      take(
        Number(valueOf(cell.digits(`${port}_WIDTHS`, 16 * index, 16))),
        cell.flag(`${port}_SIGNED`, index),
      );
  });
  let sum = logic.constant(width, 0);
  const accumulate = (kind: string, term: (index: number) => NodeId): void => {
    const count = Math.min(cell.number(`N${kind}S`), cell.parameter(`${kind}_NEGATED`).length);
    for (let index = 0; index < count; index++) {
      sum = logic.binary(cell.flag(`${kind}_NEGATED`, index) ? 'sub' : 'add', sum, term(index));
    }
  };
  accumulate('PRODUCT', (index) => logic.binary('mul', a(index), b(index)));
  accumulate('ADDEND', c);
  return sum;
}

export const ARITHMETIC_CELLS: CellTable = {
  $pos: giving(firstOperand),
  $not: giving((cell, width) => cell.logic.not(firstOperand(cell, width))),
  $neg: giving((cell, width) => negate(cell.logic, firstOperand(cell, width))),
  $and: wrapping('and'),
  $or: wrapping('or'),
  $xor: wrapping('xor'),
  $xnor: giving((cell, width) => cell.logic.not(cell.logic.binary('xor', ...operands(cell, width)))),
  $add: wrapping('add'),
  $sub: wrapping('sub'),
  $mul: wrapping('mul'),
  $div: division('div', 'zero'),
  $mod: division('rem', 'zero'),
  $divfloor: division('div', 'floor'),
  $modfloor: division('rem', 'floor'),
  $pow: giving(power),

  $reduce_and: giving((cell) => cell.logic.equals(cell.input('A'), cell.width('A') > 0 ? -1 : 0)),
  $reduce_or: giving((cell) => truth(cell, 'A')),
  $reduce_bool: giving((cell) => truth(cell, 'A')),
  $reduce_xor: giving(parity),
  $reduce_xnor: giving((cell) => cell.logic.not(parity(cell))),
  $logic_not: giving((cell) => cell.logic.not(truth(cell, 'A'))),
  $logic_and: giving((cell) => cell.logic.binary('and', truth(cell, 'A'), truth(cell, 'B'))),
  $logic_or: giving((cell) => cell.logic.binary('or', truth(cell, 'A'), truth(cell, 'B'))),

  $eq: comparison('eq', false),
  $eqx: comparison('eq', false),
  $ne: comparison('eq', true),
  $nex: comparison('eq', true),
  $lt: comparison('lt', false),
  $ge: comparison('lt', true),
  $gt: comparison('gt', false),
  $le: comparison('gt', true),

  $shl: giving((cell) => shift(cell, 'shl')),
  $sshl: giving((cell) => shift(cell, 'shl')),
  $shr: giving((cell) => shift(cell, 'lshr')),
  $sshr: giving((cell) => shift(cell, cell.flag('A_SIGNED') ? 'ashr' : 'lshr')),
  $shift: giving((cell) => shiftEitherWay(cell, cell.flag('A_SIGNED'))),
  $shiftx: giving((cell) => shiftEitherWay(cell, false)),

  $alu: alu,
  $lcu: lookahead,
  $fa: fullAdder,
  $macc: giving(multiplyAccumulate),
  $macc_v2: giving(sumOfProducts),
};
