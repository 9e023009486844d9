// Numbers the task calls and processes of all stages, and describes them for the runtime.

import type { Program, Reach, Site, SiteOperand, Step } from '../../../runtime/model.js';
import { limbCount, type Cell } from '../../../runtime/state.js';
import type { Instruction, NodeId, Process, StorageId, TaskCall, Trigger } from '../../lgraph/graph.js';
import { EMPTY_GRAPH, referencesOf } from '../../lgraph/renumber.js';
import { formatLocation } from '../../support/source.js';
import { clampAddress, type Draft } from './draft.js';
import { operandCells } from './layout.js';
import type { ProgramPlan } from './plan.js';
import { readsOf } from './sections.js';

export function valuesOf(call: TaskCall): NodeId[] {
  return call.args.flatMap((arg) => (arg.kind === 'value' ? [arg.value] : []));
}

function operandsOf({ logic, graph }: Draft, step: Instruction): NodeId[] {
  switch (step.kind) {
    case 'call':
      return valuesOf(step.call);
    case 'defer':
      return [
        step.delay ?? logic.constant(64, 0),
        step.address === undefined ? logic.constant(1, 0) : clampAddress(logic, step.address),
        step.value,
        step.mask ?? logic.constant(graph.storage[step.storage].width, -1),
      ];
    case 'delay':
      return [step.ticks];
    case 'wait':
      return [step.count ?? logic.constant(1, 1)];
    default:
      return [];
  }
}

function writtenBy(step: Instruction): StorageId[] {
  if (step.kind === 'write') return [step.storage];
  if (step.kind !== 'call') return [];
  const { args, result } = step.call;
  return [...args.flatMap((arg) => ('place' in arg ? [arg.place] : [])), ...(result ? [result.place] : [])];
}

/** What a stage knows that its entries in the catalogue need. */
export interface StageFacts {
  readonly draft: Draft;
  /** Complete only after planning, so the catalogue asks for it last. */
  cells(): readonly Cell[];
  eventOf(trigger: Trigger): number;
  /** What may change when this storage is written. */
  reachOf(written: readonly StorageId[]): Reach;
  /** The sections of the samples among this storage. */
  samplesAmong(read: readonly StorageId[]): number[];
}

export class Catalogue {
  operandLimbs = 1;
  private readonly sites: (() => Site)[] = [];
  private readonly programs: (() => Program)[] = [];

  /** `reserved` numbers are kept for the root's programs, whose instructions refer to each other. */
  constructor(private reserved: number) {}

  addSite(stage: StageFacts, call: TaskCall): number {
    const cells = this.operandCells(stage.draft, valuesOf(call));
    return (
      this.sites.push(() => {
        const variable = ({
          place,
          type,
        }: NonNullable<TaskCall['result']>): SiteOperand & { kind: 'value' } => ({
          kind: 'value',
          type,
          cell: stage.cells()[place],
          scratch: false,
        });
        let values = 0;
        const operands = call.args.map((arg): SiteOperand => {
          if (arg.kind === 'value')
            return { kind: 'value', type: arg.type, cell: cells[values++], scratch: true };
          if (arg.kind === 'memory')
            return { kind: 'memory', cell: stage.cells()[arg.place], dimensions: arg.dimensions };
          return arg.kind === 'variable' ? variable(arg) : arg;
        });
        const { name, scope, timeUnit, result, loc } = call;
        return {
          name,
          operands,
          result: result && variable(result),
          scope,
          where: formatLocation(loc),
          timeUnit,
        };
      }) - 1
    );
  }

  addPrograms(stage: StageFacts, isRoot: boolean): ProgramPlan[] {
    return stage.draft.graph.processes.map((process, index) => {
      const number = isRoot ? index : this.reserved++;
      const operands = process.code.map((step) => operandsOf(stage.draft, step));
      for (const values of operands) this.operandCells(stage.draft, values);
      const steps = process.code.map((step) => this.stepOf(stage, step));
      this.programs[number] = () => describe(stage, process, steps);
      return { number, code: process.code, operands };
    });
  }

  /** Once every stage is laid out. */
  describe(): { sites: Site[]; programs: Program[] } {
    return { sites: this.sites.map((site) => site()), programs: this.programs.map((program) => program()) };
  }

  private operandCells({ logic }: Draft, values: readonly NodeId[]): Cell[] {
    const widths = values.map((value) => logic.width(value));
    const limbs = widths.reduce((sum, width) => sum + limbCount(width), 0);
    this.operandLimbs = Math.max(this.operandLimbs, limbs);
    return operandCells(widths);
  }

  private stepOf(stage: StageFacts, step: Instruction): Step | (() => Step) {
    switch (step.kind) {
      case 'write':
      case 'jump':
        return { kind: 'inline' };
      case 'call':
        return { kind: 'call', site: this.addSite(stage, step.call) };
      case 'defer':
        return () => ({ kind: 'defer', cell: stage.cells()[step.storage] });
      case 'wait': {
        const events = (lagging: boolean): number[] =>
          step.triggers
            .filter(({ lags }) => (lags ?? false) === lagging)
            .map((trigger) => stage.eventOf(trigger));
        return { kind: 'wait', events: events(false), lagging: events(true) };
      }
      default:
        return step;
    }
  }
}

function describe(stage: StageFacts, process: Process, steps: readonly (Step | (() => Step))[]): Program {
  const { draft } = stage;
  const written = process.code.flatMap(writtenBy);
  const code = process.code.map((step) => (step.kind === 'wait' ? { ...step, triggers: [] } : step));
  const operands = referencesOf({ ...EMPTY_GRAPH, processes: [{ ...process, code }] }).nodes;
  return {
    start: process.start,
    steps: steps.map((step) => (typeof step === 'function' ? step() : step)),
    exclusive: process.exclusive ?? false,
    samples: stage.samplesAmong(readsOf(draft, draft.cone(operands))),
    writes: written.length > 0,
    reach: stage.reachOf(written),
    where: formatLocation(process.loc),
  };
}
