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

/** The signal or array with this full name, or the signals of this scope and of `levels - 1` levels below it. */
export function signalsIn(
  signals: readonly TracedSignal[],
  scope: string,
  levels = Infinity,
): TracedSignal[] {
  return signals.filter(({ name }) => {
    if (!name.startsWith(scope)) return false;
    const rest = name.slice(scope.length);
    if (scope !== '' && !/^($|[.[])/.test(rest)) return false;
    return levels === Infinity || splitName(rest).length <= levels;
  });
}
