// From a plan to the kernel IR.

import { limbCount } from '../../runtime/state.js';
import { compileCycles } from './cycle-code.js';
import { KernelBuilder } from './kernel/builder.js';
import { limbAt, load } from './kernel/expr.js';
import type { Code, Kernel, Target } from './kernel/ir.js';
import type { Plan, ProbePlan, StagePlan, Transfer } from './plan/plan.js';
import { compileProgram, type ProgramEntries } from './program-code.js';
import { StageCode } from './stage-code.js';
import { Tuner } from './tune/tuner.js';

/** Exports `iterate`, `latch`, `update`, perhaps `cycles`, and the functions that it names. */
export interface DesignKernel extends Kernel {
  /** By section. */
  readonly detects: readonly string[];
  readonly samples: readonly string[];
  /** By program number. */
  readonly programs: readonly ProgramEntries[];
  readonly tuner: Tuner;
}

/** For each process, where `disable` can send its threads. */
function landingsIn({ programs }: StagePlan): number[][] {
  const landings = programs.map((): number[] => []);
  for (const step of programs.flatMap(({ code }) => code)) {
    if (step.kind === 'disable') for (const { process, to } of step.ranges) landings[process].push(to);
  }
  return landings;
}

export function compilePlan(plan: Plan, target: Target): DesignKernel {
  const kernel = new KernelBuilder(plan.operandLimbs, target);
  const codes = new Map<StagePlan, StageCode>();
  const programs: ProgramEntries[] = [];
  const codeOf = (stage: StagePlan): StageCode => {
    let code = codes.get(stage);
    if (code) return code;
    const children = stage.children.map(({ stage: child, offset }) => ({ code: codeOf(child), offset }));
    codes.set(stage, (code = new StageCode(kernel, stage, children, stage !== plan.root)));
    const landings = landingsIn(stage);
    for (const [index, program] of stage.programs.entries()) {
      programs[program.number] = compileProgram(code, program, landings[index]);
    }
    return code;
  };

  const root = codeOf(plan.root);
  const { latch, update } = plan.root;
  const { cycle } = plan;
  const edges = cycle ? [cycle.rise, cycle.fall].flatMap((edge) => [edge.toggle, edge.detect]) : [];
  const foreign = [...edges, cycle?.redetect].flatMap((transfer) => transfer?.writes ?? []);
  kernel.addSplit('update', false, root.updateCode('update', update, foreign));
  kernel.export('update');
  const addEntry = (name: string, transfer: Transfer): string => {
    kernel.addSplit(name, false, root.transfer(transfer));
    kernel.export(name);
    return name;
  };
  addEntry('latch', latch);
  const detects = plan.detects.map((transfer, section) => addEntry(`detect${section || ''}`, transfer));
  const samples = plan.samples.map((transfer, section) => addEntry(`sample${section || ''}`, transfer));
  addEntry('iterate', plan.iterate);
  const addLoop = (code: Code, condition?: ProbePlan): void => {
    if (!cycle) return;
    kernel.add(compileCycles(root, cycle, code, update.calls.length > 0, condition));
    kernel.export('cycles');
  };
  addLoop([{ kind: 'call', name: 'update' }]);
  const updates = [...codes.values()].flatMap((code) => code.update ?? []);
  const tuner = new Tuner(kernel, updates, addLoop);
  return { ...kernel.finish(), detects, samples, programs, tuner };
}

/** Exports `probe`, which gives the first limb of the values. */
export function compileProbe(plan: ProbePlan, target: Target): Kernel {
  const kernel = new KernelBuilder(
    plan.values.reduce((sum, id) => sum + limbCount(plan.graph.nodes[id].width), 1),
    target,
  );
  const code = new StageCode(kernel, plan, [], false).compile((job) => job.leave(plan.values, 0));
  const body = [
    ...kernel.fitted('compute', code),
    { kind: 'return', value: load(limbAt('scratch', 0)) } as const,
  ];
  kernel.add({ name: 'probe', hasBase: false, body });
  kernel.export('probe');
  return kernel.finish();
}
