// Which processes can be shown to synthesis.

import type { Graph, Instruction, NodeId, Process } from '../../lgraph/graph.js';
import { backward, postOrder } from '../../lgraph/traverse.js';
import type { Flow, Step } from './control-flow.js';

type Loop = Flow & { kind: 'loop' };

const SYNTHESIZED_CALLS = ['$readmemh', '$readmemb', 'memory.load'];

/** A call that fills a memory from a fixed file. */
export function isSynthesized(step: Instruction): boolean {
  return (
    step.kind === 'call' && SYNTHESIZED_CALLS.includes(step.call.name) && step.call.args[0].kind === 'text'
  );
}

function wholeWrite(flow: Flow | undefined): (Step & { kind: 'write' }) | undefined {
  const step = flow?.kind === 'step' ? flow.step : undefined;
  return step?.kind === 'write' && step.address === undefined && step.mask === undefined ? step : undefined;
}

/** The operands that decide what an instruction does to the state. */
function operandsOfStep(step: Instruction): NodeId[] {
  if (step.kind === 'jump') return step.unless === undefined ? [] : [step.unless];
  if (step.kind !== 'write' && step.kind !== 'defer') return [];
  return [step.value, step.address, step.mask].filter((id) => id !== undefined);
}

/** It assigns a user's variable, and waits at most where a flop or combinational logic would. */
export function looksLikeHardware({ storage }: Graph, { start, code }: Process): boolean {
  const pauses = code.filter(({ kind }) => kind === 'wait' || kind === 'delay' || kind === 'fork');
  const isUntimed =
    start === 'always' ? pauses.length === 1 && pauses[0].kind === 'wait' : pauses.length === 0;
  const assigns = code.some((step) => 'storage' in step && !storage[step.storage].name.includes('$'));
  return (start === 'always' || start === 'setup' || start === 'initial') && isUntimed && assigns;
}

/** Whether it gives state its first values, from constants and what it has itself assigned. */
export function fillsState({ nodes }: Graph, { start, code }: Process): boolean {
  const assigned = new Set<number>();
  const isKnown = (id: NodeId): boolean => {
    const node = nodes[id];
    return node.op !== 'read' || (assigned.has(node.storage) && node.args.length === 0);
  };
  const seen = new Set<NodeId>();
  const fresh = (id: NodeId): readonly NodeId[] => (seen.has(id) ? [] : (seen.add(id), nodes[id].args));
  const known = code.every((step) => {
    const isReady = postOrder(operandsOfStep(step), fresh).every(isKnown);
    if (step.kind === 'write' || step.kind === 'defer') assigned.add(step.storage);
    return isReady;
  });
  return start !== 'final' && known && (assigned.size > 0 || code.some(isSynthesized));
}

/** Whether a loop is between two writes of one whole register. */
export function counts(before: Flow | undefined, loop: Loop): boolean {
  const [start, step] = [before, loop.body.at(-1)].map(wholeWrite);
  return loop.test !== undefined && start !== undefined && start.storage === step?.storage;
}

/** Whether a loop that counts does so between constants. */
function isBounded(graph: Graph, before: Flow, { test, body }: Loop): boolean {
  const [start, step] = [before, body.at(-1)].map(wholeWrite);
  const roots = [test, start?.value, step?.value].filter((id) => id !== undefined);
  const cone = backward(graph, roots).map((id) => graph.nodes[id]);
  return cone.every((node) => node.op !== 'read' || node.storage === start?.storage);
}

/** No time, no reals, no task that gives a value, and no loop but one that counts. */
export function isSynthesizable(graph: Graph, { code }: Process, flows: readonly Flow[]): boolean {
  const isPlain = (flow: Flow, at: number, all: readonly Flow[]): boolean => {
    if (flow.kind === 'if') return flow.yes.every(isPlain) && flow.no.every(isPlain);
    if (flow.kind === 'loop')
      return counts(all[at - 1], flow) && isBounded(graph, all[at - 1], flow) && flow.body.every(isPlain);
    if (flow.kind !== 'step') return false;
    const { step } = flow;
    if (step.kind === 'call')
      return !step.call.result && step.call.args.every(({ kind }) => kind !== 'variable');
    return step.kind === 'write' || step.kind === 'defer';
  };
  const cone = backward(graph, code.flatMap(operandsOfStep)).map((id) => graph.nodes[id]);
  return flows.every(isPlain) && cone.every(({ op }) => op !== 'real' && op !== 'time');
}
