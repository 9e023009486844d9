// Shifts by an amount that is not known until run time.

import { LIMB_BITS } from '../../../runtime/state.js';
import type { NodeId } from '../../lgraph/graph.js';
import type { CaseTable } from '../../lgraph/ops.js';
import { signLimb, type Limbs } from './limbs.js';
import type { Words } from './word.js';

export type Shift = 'shl' | 'lshr' | 'ashr';

/** The low five bits of an amount, and the rest of it as one word that saturates. */
function splitAmount(words: Words, [low, ...high]: Limbs): { bits: NodeId; limbs: NodeId } {
  const width = words.width(low);
  if (width <= 5) return { bits: low, limbs: words.constant(1, 0) };
  const small = high.reduce(
    (all, limb) => words.binary('and', all, words.equals(limb, 0)),
    words.constant(1, 1),
  );
  const limbs = words.mux(small, words.slice(low, 5, width - 5), words.constant(width - 5, -1));
  return { bits: words.slice(low, 0, 5), limbs };
}

/** A word of `into` shifted by `bits`, with the bits that come in taken from `from`. */
function funnel(words: Words, op: 'shl' | 'lshr', into: NodeId, from: NodeId, bits: NodeId): NodeId {
  const back = op === 'shl' ? 'lshr' : 'shl';
  // In two steps, because one shift by 32 - bits would go wrong for 0.
  const incoming = words.binary(
    back,
    words.binary(back, from, words.constant(1, 1)),
    words.not(words.resize(bits, 5)),
  );
  return words.binary('or', words.binary(op, into, bits), incoming);
}

/** The arms of all the multi-way muxes that shifting this value would take. */
export function shiftCost(words: Words, value: Limbs, amount: Limbs, wanted: number): number {
  const reach = amount.length > 1 ? Infinity : 2 ** Math.max(0, words.width(amount[0]) - 5);
  return wanted * Math.min(reach, value.filter((limb) => words.value(limb) !== 0n).length);
}

/** The first `wanted` limbs of the result. */
export function shiftLimbs(words: Words, op: Shift, value: Limbs, amount: Limbs, wanted: number): Limbs {
  const { bits, limbs } = splitAmount(words, amount);
  if (value.length === 1) {
    const inRange = words.equals(limbs, 0);
    if (op === 'ashr')
      return [words.binary(op, value[0], words.mux(inRange, words.resize(bits, 5), words.constant(5, 31)))];
    return [words.mux(inRange, words.binary(op, value[0], bits), words.constant(words.width(value[0]), 0))];
  }

  const full = value.map((limb) => words.resize(limb, LIMB_BITS, op === 'ashr'));
  const fill = op === 'ashr' ? signLimb(words, value) : words.constant(LIMB_BITS, 0);
  const steps = Math.min(full.length, 2 ** words.width(limbs));
  const table: CaseTable = { labels: Array.from({ length: steps }, (_, step) => [BigInt(step)]) };
  const sources = [...full.keys()].filter((limb) => full[limb] !== fill);
  if (op === 'shl') sources.reverse();
  /** The limb that whole-limb shifting brings to this place. */
  const moved = (place: number): NodeId => {
    const arms = sources.map((limb) => [op === 'shl' ? place - limb : limb - place, full[limb]] as const);
    return words.select(limbs, table, new Map(arms.filter(([step]) => step >= 0 && step < steps)), fill);
  };
  return value.slice(0, wanted).map((limb, place) => {
    const word =
      op === 'shl'
        ? funnel(words, op, moved(place), moved(place - 1), bits)
        : funnel(words, 'lshr', moved(place), moved(place + 1), bits);
    return words.resize(word, words.width(limb));
  });
}
