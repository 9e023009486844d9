// Runs a plan with the reference interpreter. Slow, and simple enough to be believed.

import { Field } from '../../../runtime/field.js';
import { Header, SLICE, type Engine, type EngineHost } from '../../../runtime/model.js';
import { Block, limbCount } from '../../../runtime/state.js';
import type { NodeId } from '../../lgraph/graph.js';
import { Interpreter } from '../../lgraph/interpreter.js';
import { operandCells } from '../../schedule/plan/layout.js';
import type { Placed, Plan, ProgramPlan, Transfer } from '../../schedule/plan/plan.js';
import type { Backend } from '../backend.js';

/** So that an endless loop is found in seconds here too. */
const SLOWNESS = 400;

function interpreterOn({ graph, cells }: Placed, state: Block): Interpreter {
  const fields = cells.map((cell) => new Field(state, cell));
  const time = new Field(state, { offset: Header.time, width: 64, depth: 1 });
  return new Interpreter(graph, {
    read: (storage, word) => fields[storage].read(word),
    write: (storage, word, value) => fields[storage].write(value, word),
    time: () => time.read(),
  });
}

function leave(values: readonly NodeId[], { graph }: Placed, interpreter: Interpreter, scratch: Block): void {
  operandCells(values.map((id) => graph.nodes[id].width)).forEach((cell, index) => {
    new Field(scratch, cell).write(interpreter.value(values[index]));
  });
}

function interpret(plan: Plan, host: EngineHost): Engine {
  const { root } = plan;
  const state = new Block(plan.model.layout.limbs);
  const scratch = new Block(plan.operandLimbs);
  const interpreter = interpreterOn(root, state);
  const isEnabled = ({ enable }: { readonly enable: NodeId }): boolean => interpreter.value(enable) === 1n;

  const transfer = ({ calls, writes }: Transfer): void => {
    interpreter.forget();
    const prepared = writes.filter(isEnabled).map((write) => interpreter.prepare(write));
    for (const call of calls.filter(isEnabled)) {
      if (call.kind !== 'task') throw new Error('the interpreter runs flat graphs');
      leave(call.operands, root, interpreter, scratch);
      host.task(call.site, 0);
    }
    for (const write of prepared) write();
  };

  const resume = ({ code, operands }: ProgramPlan, pc: number): number => {
    for (let jumps = 0; pc < code.length; pc++) {
      const step = code[pc];
      interpreter.forget();
      if (step.kind === 'write') interpreter.prepare(step)();
      else if (step.kind !== 'jump') {
        leave(operands[pc], root, interpreter, scratch);
        break;
      } else if (step.unless === undefined || interpreter.value(step.unless) === 0n) {
        if (++jumps === SLICE) return ~step.to;
        pc = step.to - 1;
      }
    }
    return pc;
  };

  return {
    state,
    scratch,
    slowness: SLOWNESS,
    iterate: () => transfer(plan.iterate),
    latch: () => transfer(root.latch),
    detects: plan.detects.map((section) => () => transfer(section)),
    samples: plan.samples.map((section) => () => transfer(section)),
    update: () => transfer(root.update),
    resume: (program, _base, pc) => resume(root.programs[program], pc),
    cycles: undefined,
  };
}

export const interpreterBackend: Backend = {
  engine: interpret,
  probe(plan, state) {
    const scratch = new Block(
      plan.values.reduce((sum, id) => sum + limbCount(plan.graph.nodes[id].width), 1),
    );
    const interpreter = interpreterOn(plan, state);
    const run = (): number => {
      interpreter.forget();
      leave(plan.values, plan, interpreter, scratch);
      return scratch.limbs[0];
    };
    return { scratch, run };
  },
  condition: (plan, state) => interpreterBackend.probe(plan, state).run,
};
