// The passes, in order. Both pipelines start from a closed design (see `drive-inputs.ts`).

import { fold } from '../lgraph/fold.js';
import type { Graph } from '../lgraph/graph.js';
import type { Optimizations } from '../support/optimizations.js';
import { chooseStages } from './choose-stages.js';
import { cutLoops } from './cut-loops.js';
import { removeDeadLogic } from './dead-logic.js';
import { flatten } from './inline.js';
import { loopsOf, resolveLoops } from './loops.js';
import { mergeProcesses } from './merge-processes.js';
import { narrowUnused } from './narrow.js';
import { bottomUp, rebuild } from './rebuild.js';
import { simplify } from './simplify.js';

export interface Prepared {
  /** Has no loops and still has every signal, so any of them can be computed from the state. */
  readonly named: Graph;
  /** What runs. Its storage has the same hierarchical names. */
  readonly running: Graph;
}

export function optimize(top: Graph, keepRegisters: boolean, optimizations: Optimizations): Prepared {
  const named = bottomUp(top, resolveLoops);
  const staged = chooseStages(named, optimizations.has('inline'));
  const live = removeDeadLogic(staged, keepRegisters);
  const running = bottomUp(live, (graph) =>
    rebuild(optimizations.has('narrow') ? narrowUnused(graph) : graph, simplify),
  );
  return { named, running: mergeProcesses(running) };
}

/** The least that makes a design runnable, so that the interpreter can check the other passes. */
export function leaveUnoptimized(top: Graph): Prepared {
  const flat = flatten(top);
  const named = rebuild(cutLoops(flat, loopsOf(flat)), fold);
  return { named, running: named };
}
