// Compares trees of plain data, such as syntax trees and graphs, leaving their places in the source aside.

import type { Location } from './source.js';

/** Gives false to refuse a pair of places. */
type MeetPlaces = (a: Location, b: Location) => boolean;

function isLocation(value: object): value is Location {
  return 'offset' in value && 'file' in value;
}

/** Fields named `skipped` are not looked into. */
export function areAlike(first: unknown, second: unknown, skipped?: string, meet?: MeetPlaces): boolean {
  const stack: unknown[] = [first, second];
  while (stack.length > 0) {
    const b = stack.pop();
    const a = stack.pop();
    if (Object.is(a, b)) continue;
    if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
    if (Array.isArray(a)) {
      if (!Array.isArray(b) || a.length !== b.length) return false;
      for (let at = 0; at < a.length; at++) stack.push(a[at], b[at]);
    } else if (isLocation(a)) {
      if (!isLocation(b) || meet?.(a, b) === false) return false;
    } else if (a instanceof Map || a instanceof Set) {
      if (a.constructor !== b.constructor) return false;
      stack.push([...a], [...(b as Iterable<unknown>)]);
    } else {
      const [left, right] = [a, b] as Record<string, unknown>[];
      for (const key in left) if (key !== skipped) stack.push(left[key], right[key]);
      for (const key in right) if (!(key in left) && right[key] !== undefined) return false;
    }
  }
  return true;
}

/**
 * Gives the old syntax tree if the fresh one differs only in layout, and else the fresh one. The old tree's places
 * then move to the new text, and with them those of everything that was compiled from it.
 */
export function adopt<Tree>(old: Tree | undefined, fresh: Tree): Tree {
  const moves = new Map<Location, Location>();
  // All the text of a macro has one place, which cannot move to several.
  const meet: MeetPlaces = (from, to) => {
    const { file, offset } = moves.get(from) ?? to;
    moves.set(from, to);
    return file === to.file && offset === to.offset;
  };
  if (old === undefined || !areAlike(old, fresh, undefined, meet)) return fresh;
  for (const [from, to] of moves) Object.assign(from, to);
  return old;
}
