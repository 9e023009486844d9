// Finds neighbouring stores that do the same to neighbouring limbs, which one 128-bit operation can do at once.

import type { Code, Expr, Place, Statement } from '../../schedule/kernel/ir.js';

/** The same operation in each of four lanes of 32 bits, or two of 64. */
export type Vector =
  | { readonly kind: 'load'; readonly place: Place }
  | { readonly kind: 'splat'; readonly value: Expr }
  | {
      readonly kind: 'binary';
      readonly op: 'and' | 'or' | 'xor' | 'add' | 'sub';
      readonly a: Vector;
      readonly b: Vector;
    };

export interface VectorStore {
  /** How many statements it stands for. */
  readonly lanes: 2 | 4;
  readonly place: Place;
  readonly value: Vector;
}

type Store = Statement & { kind: 'store' };

function areNeighbours(places: readonly Place[]): boolean {
  const [{ space, offset }] = places;
  const step = 4 / places.length;
  return places.every(
    (place, lane) =>
      place.space === space &&
      place.bytes === 4 &&
      !place.index &&
      (place.wide ? 2 : 1) === step &&
      place.offset === offset + lane * step,
  );
}

function vectorOf(lanes: readonly Expr[], reads: Place[]): Vector | undefined {
  const [first] = lanes;
  if (lanes.every((lane) => lane.kind === 'load')) {
    const places = lanes.map((lane) => lane.place);
    reads.push(places[0]);
    return areNeighbours(places) ? { kind: 'load', place: places[0] } : undefined;
  }
  if (first.kind === 'const' || first.kind === 'long')
    return lanes.every((lane) => lane.kind === first.kind && lane.value === first.value)
      ? { kind: 'splat', value: first }
      : undefined;
  if (first.kind !== 'binary' || !lanes.every((lane) => lane.kind === 'binary' && lane.op === first.op))
    return undefined;
  const { op } = first;
  if (op !== 'and' && op !== 'or' && op !== 'xor' && op !== 'add' && op !== 'sub') return undefined;
  const [a, b] = (['a', 'b'] as const).map((side) =>
    vectorOf(
      lanes.map((lane) => (lane as typeof first)[side]),
      reads,
    ),
  );
  return a && b && { kind: 'binary', op, a, b };
}

/** The statements from `at` on as one store, if they can be. */
export function vectorStoreAt(code: Code, at: number): VectorStore | undefined {
  const head = code[at];
  if (head.kind !== 'store' || code[at + 1]?.kind !== 'store') return undefined;
  const lanes = head.place.wide ? 2 : 4;
  const stores = code.slice(at, at + lanes).filter((step): step is Store => step.kind === 'store');
  if (stores.length < lanes) return undefined;
  const ascends = head.place.offset < stores[1].place.offset;
  if (!ascends) stores.reverse();
  if (!areNeighbours(stores.map(({ place }) => place))) return undefined;
  const { place } = stores[0];
  const reads: Place[] = [];
  const value = vectorOf(
    stores.map((step) => step.value),
    reads,
  );
  // One by one, a later store could read what an earlier one wrote.
  const seesWrites = reads.some(({ space, offset }) => {
    const ahead = ascends ? place.offset - offset : offset - place.offset;
    return space === place.space && ahead > 0 && ahead < 4;
  });
  return value && !seesWrites ? { lanes, place, value } : undefined;
}
