// Builds the skeleton of a function: its calls and writes, in order, under the branches that decide them.

import type { Optimizations } from '../../support/optimizations.js';
import type { Job } from '../words/word.js';
import { Actions } from './actions.js';
import { Branches } from './branches.js';
import { orderWrites } from './order.js';
import { Registers } from './registers.js';
import { noteWrite, type Scope } from './scope.js';
import type { Usage } from './usage.js';

/** Fixes the order of the slots, and records what each writes. */
function seal(scope: Scope, reorder: (scope: Scope) => void): void {
  scope.fixOrder();
  reorder(scope);
  for (const slot of scope.slots) {
    const { item } = slot;
    if (item?.kind === 'branch') for (const arm of item.arms.values()) seal(arm, reorder);
    else if (item?.kind === 'store') noteWrite(slot, item.site.resource);
    else if (item?.kind === 'invoke' && item.callee.resource) noteWrite(slot, item.callee.resource);
  }
}

export function buildSkeleton(job: Job, usage: Usage, optimizations: Optimizations): Scope {
  const branches = new Branches(job, usage);
  const actions = new Actions(job, usage, branches);
  const registers = new Registers(job, usage, branches);
  for (const action of job.calls) actions.addCall(action);
  for (const register of job.registers) registers.add(register);
  actions.addMemoryWrites(job.memoryWrites);
  const depth = optimizations.has('order') ? branches.root.depth + 1 : -1;
  seal(branches.whole, (scope) => scope.depth <= depth && orderWrites(job.words, scope));
  return branches.whole;
}
