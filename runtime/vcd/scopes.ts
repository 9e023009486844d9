// Hierarchical names: splitting them, and choosing signals by scope.

import type { TracedSignal } from '../task-interface.js';

/** An escaped identifier runs from a backslash to a space, and may hold dots. */
export function splitName(name: string): string[] {
  return name.match(/(?:\\\S+ |[^.])+/g) ?? [];
}

/** A scope and all those above it, up to the root, whose name is empty. */
export function scopeChain(scope: string): string[] {
  const parts = splitName(scope);
  return [...parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('.')), ''];
}

/** For a list of signals, their numbers in the order of their names. Each instance may ask for its own scope. */
const sorted = new WeakMap<readonly TracedSignal[], readonly number[]>();

function startingWith(signals: readonly TracedSignal[], prefix: string): TracedSignal[] {
  const nameOf = (number: number): string => signals[number].name;
  const byName =
    sorted.get(signals) ??
    [...signals.keys()].sort((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
  sorted.set(signals, byName);
  const countBelow = (name: string): number => {
    let [low, high] = [0, byName.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (nameOf(byName[middle]) < name) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const found = byName.slice(countBelow(prefix), countBelow(`${prefix}\uffff`));
  return found.sort((a, b) => a - b).map((number) => signals[number]);
}

/** The signal or array with this full name, or the signals of this scope and of `levels - 1` levels below it. */
export function signalsIn(
  signals: readonly TracedSignal[],
  scope: string,
  levels = Infinity,
): TracedSignal[] {
  return startingWith(signals, scope).filter(({ name }) => {
    const rest = name.slice(scope.length);
    if (scope !== '' && !/^($|[.[])/.test(rest)) return false;
    return levels === Infinity || splitName(rest).length <= levels;
  });
}
