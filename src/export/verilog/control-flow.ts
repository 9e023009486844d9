// Recovers loops and conditions from the jumps of a process. Any other jump forward disables a named block.

import type { Instruction, NodeId, Process } from '../../lgraph/graph.js';
import { errorAt } from '../../support/diagnostics.js';
import { LIMITS } from '../../support/limits.js';

export type Step = Exclude<Instruction, { kind: 'jump' }>;

/** A stretch of code that a `disable` instruction names. */
export interface Region {
  readonly from: number;
  readonly to: number;
}

export type Flow =
  | { readonly kind: 'step'; readonly step: Step }
  | { readonly kind: 'if'; readonly test: NodeId; readonly yes: Flow[]; readonly no: Flow[] }
  | { readonly kind: 'loop'; readonly test?: NodeId; readonly body: Flow[] }
  /** `exit` leaves the nearest block that `ends` at the same instruction. */
  | { readonly kind: 'block'; readonly ends?: number; readonly region?: Region; readonly body: Flow[] }
  | { readonly kind: 'exit'; readonly to: number };

const ENDS_RUN = ['$finish', '$stop', '$fatal'];

class Recovery {
  private readonly code: readonly Instruction[];
  /** For each instruction, the jumps to it, in order. */
  private readonly sources: number[][];
  /** For each instruction, the regions that start there, the longest last. */
  private readonly regions: Region[][];
  /** The destination of each exit so far that no block has taken yet. */
  private readonly pending: number[] = [];

  constructor(
    private readonly process: Process,
    regions: readonly Region[],
  ) {
    const { code } = process;
    this.code = code;
    this.sources = Array.from({ length: code.length + 1 }, () => []);
    code.forEach(
      (step, at) =>
        step.kind === 'jump' && !this.isIdle(at) && this.sources[Math.min(step.to, code.length)].push(at),
    );
    this.regions = code.map(() => []);
    for (const region of regions.toSorted((a, b) => a.to - b.to)) this.regions[region.from].push(region);
  }

  run(): Flow[] {
    const flow = this.sequence(0, this.code.length, 0);
    if (this.pending.length > 0 || this.regions.some((left) => left.length > 0))
      this.refuse('jumps into a loop or a block');
    return flow;
  }

  private refuse(reason: string): never {
    throw errorAt(this.process.loc, `this process cannot be written as Verilog: it ${reason}`);
  }

  /** The jump that ends a thread after `$finish`, which does so by itself. */
  private isIdle(at: number): boolean {
    const [call, jump] = [this.code[at - 1], this.code[at]];
    const ends = jump.kind === 'jump' && jump.unless === undefined && jump.to >= this.code.length;
    return (
      ends && call?.kind === 'call' && ENDS_RUN.includes(call.call.name) && this.sources[at].length === 0
    );
  }

  private sequence(from: number, to: number, depth: number): Flow[] {
    if (depth > LIMITS.nesting) this.refuse(`nests more than ${LIMITS.nesting} deep`);
    const flows: Flow[] = [];
    const outer = this.pending.length;
    /** For each destination, the first of `flows` with an exit to it. */
    const starts = new Map<number, number>();
    for (let at = from; at < to;) {
      const [flow, next] = this.next(at, to, depth + 1);
      for (const target of this.pending.splice(outer))
        if (!starts.has(target)) starts.set(target, flows.length);
      if (flow) flows.push(flow);
      at = next;
      const start = starts.get(at);
      if (start === undefined) continue;
      starts.delete(at);
      if (starts.size > LIMITS.nesting) this.refuse(`nests more than ${LIMITS.nesting} deep`);
      flows.push({ kind: 'block', ends: at, body: flows.splice(start) });
      for (const [target, first] of starts) starts.set(target, Math.min(first, start));
    }
    for (const target of starts.keys()) this.pending.push(target);
    return flows;
  }

  /** The construct that starts at `at`, and where it ends. */
  private next(at: number, to: number, depth: number): [Flow | undefined, number] {
    const back = this.sources[at].findLast((source) => source >= at && source < to) ?? -1;
    const region = this.regions[at].at(-1);
    if (region && region.to <= to && region.to > back) {
      this.regions[at].pop();
      return [{ kind: 'block', region, body: this.sequence(at, region.to, depth) }, region.to];
    }
    if (back >= 0) return [this.loop(at, back, depth), back + 1];
    const step = this.code[at];
    if (step.kind !== 'jump') return [{ kind: 'step', step }, at + 1];
    const target = Math.min(step.to, this.code.length);
    if (this.isIdle(at) || target === at + 1) return [undefined, at + 1];
    if (step.unless !== undefined && target > at && target <= to && this.isClosed(at, target))
      return this.conditional(at, step.unless, target, to, depth);
    return [this.exit(target, step.unless), at + 1];
  }

  private exit(to: number, unless: NodeId | undefined): Flow {
    this.pending.push(to);
    const exit: Flow = { kind: 'exit', to };
    return unless === undefined ? exit : { kind: 'if', test: unless, yes: [], no: [exit] };
  }

  /** Whether the instructions between two places are reached only from the first on, and no region leaves them. */
  private isClosed(from: number, to: number): boolean {
    for (let at = from + 1; at < to; at++) {
      if (this.sources[at].some((source) => source < from || source >= to)) return false;
      if (this.regions[at].some((region) => region.to > to)) return false;
    }
    return true;
  }

  private loop(at: number, back: number, depth: number): Flow {
    const [first, last] = [this.code[at], this.code[back]];
    if (last.kind === 'jump' && last.unless !== undefined) this.refuse('jumps back on a condition');
    const isPlain =
      this.regions[at].length === 0 && !this.sources[at].some((source) => source >= at && source < back);
    if (isPlain && first.kind === 'jump' && first.unless !== undefined && first.to === back + 1)
      return { kind: 'loop', test: first.unless, body: this.sequence(at + 1, back, depth) };
    return { kind: 'loop', body: this.sequence(at, back, depth) };
  }

  private conditional(at: number, test: NodeId, target: number, to: number, depth: number): [Flow, number] {
    const skip = this.code[target - 1];
    const skips =
      target - 1 > at && skip.kind === 'jump' && skip.unless === undefined && !this.isIdle(target - 1);
    const end = skips ? skip.to : 0;
    const isOnlyEntry = this.sources[target].every(
      (source) => source === at || (source >= target && source < end),
    );
    const fits = (start: number, stop: number): boolean =>
      this.regions.slice(start, stop).every((regions) => regions.every((region) => region.to <= stop));
    if (
      end > target &&
      end <= to &&
      isOnlyEntry &&
      this.isClosed(target, end) &&
      fits(at + 1, target - 1) &&
      fits(target, end)
    )
      return [
        {
          kind: 'if',
          test,
          yes: this.sequence(at + 1, target - 1, depth),
          no: this.sequence(target, end, depth),
        },
        end,
      ];
    return [{ kind: 'if', test, yes: this.sequence(at + 1, target, depth), no: [] }, target];
  }
}

export function recoverFlow(process: Process, regions: readonly Region[]): Flow[] {
  return new Recovery(process, regions).run();
}
