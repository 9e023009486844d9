// Shifts by an amount that is not known until run time.

import type { NodeId } from '../../lgraph/graph.js';
import type { CaseTable } from '../../lgraph/ops.js';
import { saturated, signLimb, type Limbs } from './limbs.js';
import type { Words } from './word.js';

export type Shift = 'shl' | 'lshr' | 'ashr';

/** The bits of an amount that count within a limb of this value. */
function fineBits(words: Words, [first]: Limbs): number {
  return words.width(first) > 32 ? 6 : 5;
}

/** The `fine` low bits of an amount, and the rest of it as one word that saturates. */
function splitAmount(words: Words, amount: Limbs, fine: number): { bits: NodeId; limbs: NodeId } {
  const low = saturated(words, amount);
  const width = words.width(low);
  if (width <= fine) return { bits: low, limbs: words.constant(1, 0) };
  return { bits: words.slice(low, 0, fine), limbs: words.slice(low, fine, width - fine) };
}

/** A word of `into` shifted by `bits`, with the bits that come in taken from `from`. */
function funnel(words: Words, op: 'shl' | 'lshr', into: NodeId, from: NodeId, bits: NodeId): NodeId {
  const back = op === 'shl' ? 'lshr' : 'shl';
  // In two steps, because one shift by the limb's size less `bits` would go wrong for 0.
  const incoming = words.binary(
    back,
    words.binary(back, from, words.constant(1, 1)),
    words.not(words.resize(bits, fineBits(words, [into]))),
  );
  return words.binary('or', words.binary(op, into, bits), incoming);
}

/** The arms of all the multi-way muxes that shifting this value would take. */
export function shiftCost(words: Words, value: Limbs, amount: Limbs, wanted: number): number {
  const reach =
    amount.length > 1 ? Infinity : 2 ** Math.max(0, words.width(amount[0]) - fineBits(words, value));
  return wanted * Math.min(reach, value.filter((limb) => words.value(limb) !== 0n).length);
}

/** The first `wanted` limbs of the result. */
export function shiftLimbs(words: Words, op: Shift, value: Limbs, amount: Limbs, wanted: number): Limbs {
  const fine = fineBits(words, value);
  const { bits, limbs } = splitAmount(words, amount, fine);
  if (value.length === 1) {
    const inRange = words.equals(limbs, 0);
    if (op === 'ashr')
      return [
        words.binary(op, value[0], words.mux(inRange, words.resize(bits, fine), words.constant(fine, -1))),
      ];
    return [words.mux(inRange, words.binary(op, value[0], bits), words.constant(words.width(value[0]), 0))];
  }

  const full = value.map((limb) => words.resize(limb, words.size, op === 'ashr'));
  const fill = op === 'ashr' ? signLimb(words, value) : words.constant(words.size, 0);
  const steps = Math.min(full.length, 2 ** words.width(limbs));
  const table: CaseTable = { labels: Array.from({ length: steps }, (_, step) => [BigInt(step)]) };
  const sources = [...full.keys()].filter((limb) => full[limb] !== fill);
  if (op === 'shl') sources.reverse();
  /** The limb that whole-limb shifting brings to this place. */
  const moved = (place: number): NodeId => {
    const direction = op === 'shl' ? -1 : 1;
    const reached =
      steps < sources.length ? table.labels.map((_, step) => place + direction * step) : sources;
    const arms = reached
      .map((limb) => [direction * (limb - place), full[limb] ?? fill] as const)
      .filter(([step, word]) => step >= 0 && step < steps && word !== fill);
    return words.select(limbs, table, new Map(arms), fill);
  };
  return value.slice(0, wanted).map((limb, place) => {
    const word =
      op === 'shl'
        ? funnel(words, op, moved(place), moved(place - 1), bits)
        : funnel(words, 'lshr', moved(place), moved(place + 1), bits);
    return words.resize(word, words.width(limb));
  });
}
