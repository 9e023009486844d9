// Sorts a module's blocks into combinational, clocked and behavioural, and its variables by who writes them.

import type { Trigger } from '../../lgraph/graph.js';
import { LIMITS } from '../../support/limits.js';
import { addTo } from '../../support/lists.js';
import type { Block, Expression, Label, Module, Variable } from '../tree.js';
import { depthOf } from './places.js';
import { variablesIn, writtenBy, type Usage } from './usage.js';

export type Role = 'comb' | 'clocked' | 'process';

/** What is known of the whole design. */
export interface Survey {
  readonly usages: ReadonlyMap<Block, Usage>;
  readonly triggerSources: ReadonlySet<Variable | Block>;
}

export function isCombinational({ runs }: Block): boolean {
  return runs === 'assign' || runs === 'comb' || runs === 'latch';
}

/** The edges that a block starts by waiting for, if it does. */
export function edgesOf({ runs, body: [first] }: Block): readonly Trigger<Expression>[] {
  const waits = runs === 'always' && first?.kind === 'wait';
  return waits && first.triggers.every(({ edge }) => edge !== 'change') ? first.triggers : [];
}

/** Marks the edges whose signals the block reads as resets, if there is one that it does not read. */
export function withResets(edges: readonly Trigger<Expression>[], { reads }: Usage): Trigger<Expression>[] {
  const isRead = edges.map(({ signal }) => variablesIn(signal).some((variable) => reads.has(variable)));
  return edges.map((edge, index) =>
    isRead[index] && isRead.includes(false) ? { ...edge, reset: true } : edge,
  );
}

/** Whether a block, as a process, drives this variable as a net instead of writing it. */
export function drivesAsNet({ runs }: Block, { kind }: Variable): boolean {
  return runs === 'assign' && (kind === 'net' || kind === 'bus');
}

export class Plan {
  readonly blocks: Record<Role, Block[]> = { comb: [], clocked: [], process: [] };
  /** Driven by instances, continuous assignments and combinational blocks. */
  readonly driven = new Set<Variable>();
  /** Written by clocked blocks and processes. */
  readonly kept = new Set<Variable>();
  private readonly roles = new Map<Block, Role>();
  private readonly writers = new Map<Variable, Block[]>();
  private readonly exposed: Set<Variable>;
  private readonly scratch = new Set<Variable>();

  /** `demoted` are blocks that turned out not to be dataflow. */
  constructor(
    module: Module,
    private readonly survey: Survey,
    demoted: ReadonlySet<Block>,
  ) {
    const blocks = module.items.filter((item) => item.kind === 'block');
    const disabled = new Set(blocks.flatMap((block) => [...this.usageOf(block).disabled]));
    this.exposed = new Set(module.outputs);
    for (const item of module.items) {
      if (item.kind === 'block')
        this.addBlock(item, demoted.has(item) ? 'process' : this.classify(item, disabled));
      else {
        for (const variable of item.inputs.flatMap(variablesIn)) this.exposed.add(variable);
        for (const output of item.outputs) if (output) this.driven.add(output);
      }
    }
    for (const [variable, writers] of this.writers) this.addVariable(variable, writers);
  }

  usageOf(block: Block): Usage {
    return this.survey.usages.get(block) as Usage;
  }

  roleOf(block: Block): Role {
    return this.roles.get(block) as Role;
  }

  writersOf(variable: Variable): readonly Block[] {
    return this.writers.get(variable) ?? [];
  }

  /** Whether a value that one block leaves in it may be read later. */
  isExposed(variable: Variable): boolean {
    return this.exposed.has(variable);
  }

  /** Whether several blocks use it, each assigning it first, as they do with a loop index. */
  isScratch(variable: Variable): boolean {
    return this.scratch.has(variable);
  }

  /** Scratch that is a register gets nothing from the combinational blocks that use it too. */
  isLocalToComb(variable: Variable): boolean {
    return this.scratch.has(variable) && this.kept.has(variable);
  }

  private classify(block: Block, disabled: ReadonlySet<Label>): Role {
    const { labels, assigned, deferred, reads, pauses } = this.usageOf(block);
    if (disabled.size > 0 && [...labels].some((label) => disabled.has(label))) return 'process';
    const isHuge = (variable: Variable): boolean => depthOf(variable) > LIMITS.netElements;
    if ([...reads].some((variable) => variable.kind === 'temporary' && isHuge(variable))) return 'process';
    if (isCombinational(block)) {
      return pauses > 0 || (block.runs !== 'assign' && [...assigned, ...deferred].some(isHuge))
        ? 'process'
        : 'comb';
    }
    if (pauses !== 1 || edgesOf(block).length === 0) return 'process';
    // A clock made with `=` must rise before this step's flops change, and only a process runs that early.
    return [...assigned].some((variable) => this.survey.triggerSources.has(variable)) ? 'process' : 'clocked';
  }

  private addBlock(block: Block, role: Role): void {
    const usage = this.usageOf(block);
    this.blocks[role].push(block);
    this.roles.set(block, role);
    for (const variable of usage.exposed) this.exposed.add(variable);
    for (const variable of writtenBy(usage)) {
      if (variable.kind !== 'temporary') addTo(this.writers, variable, block);
    }
  }

  private addVariable(variable: Variable, writers: readonly Block[]): void {
    const drives = (block: Block): boolean => this.roleOf(block) === 'comb' || drivesAsNet(block, variable);
    const reads = (block: Block): boolean => this.usageOf(block).reads.has(variable);
    const keepers = writers.filter((block) => !drives(block));
    const drivers = writers.filter(drives);
    if (keepers.length > 0) this.kept.add(variable);
    const isShared = writers.length > 1 && !this.exposed.has(variable) && !this.driven.has(variable);
    if (isShared && drivers.every(reads) && (keepers.length === 0 || keepers.some(reads))) {
      if (drivers.every(({ runs }) => runs !== 'assign')) this.scratch.add(variable);
    }
    if (drivers.length > 0 && !this.isLocalToComb(variable)) this.driven.add(variable);
  }
}
