// Cells that route bits or look them up: multiplexers, tables, wiring and single gates.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { giving, type Cell, type CellTable, type Translate } from './cell.js';

type Gate = (logic: Logic, inputs: NodeId[]) => NodeId;

/** A cell whose inputs, one letter each, have the width of its output. */
function bitwise(ports: string, gate: Gate): Translate {
  return giving((cell, width) =>
    gate(
      cell.logic,
      [...ports].map((port) => cell.input(port, width)),
    ),
  );
}

const buffer: Gate = (_, [a]) => a;
const and: Gate = (logic, [a, b]) => logic.binary('and', a, b);
const or: Gate = (logic, [a, b]) => logic.binary('or', a, b);
const xor: Gate = (logic, [a, b]) => logic.binary('xor', a, b);

function inverted(gate: Gate): Gate {
  return (logic, inputs) => logic.not(gate(logic, inputs));
}

function secondInverted(gate: Gate): Gate {
  return (logic, [a, b]) => gate(logic, [a, logic.not(b)]);
}

/** `inner` joins the first two inputs, and the last two if there are four. */
function twoLevel(inner: Gate, outer: Gate): Gate {
  return inverted((logic, [a, b, c, d]) =>
    outer(logic, [inner(logic, [a, b]), d === undefined ? c : inner(logic, [c, d])]),
  );
}

/** Each bit comes from `b` where `mask` has a 1, and from `a` elsewhere. */
export function blend(logic: Logic, a: NodeId, b: NodeId, mask: NodeId): NodeId {
  return or(logic, [and(logic, [a, logic.not(mask)]), and(logic, [b, mask])]);
}

/** The ports are one letter each; the first of `selectors` is the least significant. */
function muxTree(cell: Cell, data: string, selectors: string): NodeId {
  if (selectors === '') return cell.input(data, cell.width('Y'));
  const [low, high] = [data.slice(0, data.length / 2), data.slice(data.length / 2)];
  const rest = selectors.slice(0, -1);
  return cell.logic.mux(
    cell.input(selectors.slice(-1), 1),
    muxTree(cell, high, rest),
    muxTree(cell, low, rest),
  );
}

/** At most one bit of S should be 1. Of several, the lowest wins. */
function parallelMux(cell: Cell, width: number): NodeId {
  cell.bits('B', width * cell.width('S'));
  let value = cell.input('A', width);
  for (let index = cell.width('S') - 1; index >= 0; index--) {
    value = cell.logic.mux(cell.part('S', index, 1), cell.part('B', index, width), value);
  }
  return value;
}

function binaryMux(cell: Cell, width: number): NodeId {
  const count = 2 ** cell.width('S');
  cell.bits('A', width * count);
  const last = cell.part('A', count - 1, width);
  if (count === 1) return last;
  const labels = Array.from({ length: count - 1 }, (_, arm) => [BigInt(arm)]);
  const values = new Map(labels.map((_, arm) => [arm, cell.part('A', arm, width)]));
  return cell.logic.select(cell.input('S'), { labels }, values, last);
}

function demux(cell: Cell): NodeId {
  const { logic } = cell;
  const [width, count] = [cell.width('A'), 2 ** cell.width('S')];
  cell.bits('Y', width * count);
  const [value, selector, zero] = [cell.input('A'), cell.input('S'), logic.constant(width, 0)];
  return logic.concat(
    Array.from({ length: count }, (_, way) => logic.mux(logic.equals(selector, way), value, zero)),
  );
}

function tristate(enable: string): Translate {
  return giving((cell, width) =>
    cell.logic.mux(cell.input(enable, 1), cell.input('A', width), cell.logic.constant(width, 0)),
  );
}

function lookUp(cell: Cell): NodeId {
  const size = Math.max(1, Math.min(2 ** cell.width('A'), cell.parameter('LUT').length));
  return cell.logic.slice(cell.logic.binary('lshr', cell.constant('LUT', size), cell.input('A')), 0, 1);
}

/** For each product and input, TABLE has a bit that asks for a 0 and then one that asks for a 1. */
function sumOfTerms(cell: Cell): NodeId {
  const { logic } = cell;
  const width = cell.width('A');
  // With no inputs, all products are the same.
  const depth = width > 0 ? cell.number('DEPTH') : Math.min(cell.number('DEPTH'), 1);
  if (2 * width * depth > cell.parameter('TABLE').length)
    throw cell.error(`parameter TABLE of this $sop cell is too short for ${depth} products`);
  let sum = logic.constant(1, 0);
  for (let term = 0; term < depth; term++) {
    let product = logic.constant(1, 1);
    for (let index = 0; index < width; index++) {
      const [bit, at] = [cell.part('A', index, 1), 2 * (width * term + index)];
      if (cell.flag('TABLE', at)) product = and(logic, [product, logic.not(bit)]);
      if (cell.flag('TABLE', at + 1)) product = and(logic, [product, bit]);
    }
    sum = or(logic, [sum, product]);
  }
  return sum;
}

export const LOGIC_CELLS: CellTable = {
  $mux: giving((cell) => muxTree(cell, 'AB', 'S')),
  $pmux: giving(parallelMux),
  $bmux: giving(binaryMux),
  $bwmux: bitwise('ABS', (logic, [a, b, mask]) => blend(logic, a, b, mask)),
  $bweqx: bitwise('AB', inverted(xor)),
  $demux: giving(demux),
  $tribuf: tristate('EN'),
  $lut: giving(lookUp),
  $sop: giving(sumOfTerms),
  $buf: bitwise('A', buffer),
  $equiv: bitwise('A', buffer),
  $slice: giving((cell, width) => cell.slice('A', cell.number('OFFSET'), width)),
  $concat: giving((cell) => cell.draft.nets.read([...cell.bits('A'), ...cell.bits('B')])),

  $_BUF_: bitwise('A', buffer),
  $_NOT_: bitwise('A', inverted(buffer)),
  $_AND_: bitwise('AB', and),
  $_NAND_: bitwise('AB', inverted(and)),
  $_ANDNOT_: bitwise('AB', secondInverted(and)),
  $_OR_: bitwise('AB', or),
  $_NOR_: bitwise('AB', inverted(or)),
  $_ORNOT_: bitwise('AB', secondInverted(or)),
  $_XOR_: bitwise('AB', xor),
  $_XNOR_: bitwise('AB', inverted(xor)),
  $_AOI3_: bitwise('ABC', twoLevel(and, or)),
  $_AOI4_: bitwise('ABCD', twoLevel(and, or)),
  $_OAI3_: bitwise('ABC', twoLevel(or, and)),
  $_OAI4_: bitwise('ABCD', twoLevel(or, and)),
  $_MUX_: giving((cell) => muxTree(cell, 'AB', 'S')),
  $_NMUX_: giving((cell) => cell.logic.not(muxTree(cell, 'AB', 'S'))),
  $_MUX4_: giving((cell) => muxTree(cell, 'ABCD', 'ST')),
  $_MUX8_: giving((cell) => muxTree(cell, 'ABCDEFGH', 'STU')),
  $_MUX16_: giving((cell) => muxTree(cell, 'ABCDEFGHIJKLMNOP', 'STUV')),
  $_TBUF_: tristate('E'),
};
