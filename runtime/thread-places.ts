// Where a thread is, in terms that hold for every build of a design: a process, and one of its pauses.

import type { Model } from './model.js';
import type { Cell } from './state.js';

const PAUSES: ReadonlySet<string> = new Set(['delay', 'postpone', 'wait', 'fork', 'children']);

export function isPause({ kind }: { readonly kind: string }): boolean {
  return PAUSES.has(kind);
}

/** How one build numbers what a `Schedule` names. Processes without a pause are not counted. */
export class ThreadPlaces {
  readonly processes: Model['processes'];
  /** For each program, the steps that are pauses. */
  private readonly pauses: readonly (readonly number[])[];
  /** A program with a pause belongs to the root stage, and so to one process. */
  private readonly numbers: ReadonlyMap<number, number>;

  constructor(
    model: Model,
    readonly cells: ReadonlyMap<string, Cell>,
  ) {
    this.pauses = model.programs.map(({ steps }) => [...steps.keys()].filter((pc) => isPause(steps[pc])));
    this.processes = model.processes.filter(({ program }) => this.pauses[program].length > 0);
    this.numbers = new Map(this.processes.map(({ program }, number) => [program, number]));
  }

  processOf(program: number): number {
    return this.numbers.get(program) as number;
  }

  pauseAt(program: number, pc: number): number {
    return this.pauses[program].indexOf(pc);
  }

  pcOf(program: number, pause: number): number {
    return this.pauses[program][pause];
  }
}
