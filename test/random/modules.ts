// Random modules and their instances.

import { addClockedBlock, addLatch, addTwoClockMemory, declareDomain } from './clocking.js';
import { code, commas, optional, type Part } from './code.js';
import type { Dice } from './dice.js';
import { Draft } from './draft.js';
import { constant, sharedCondition, source } from './expressions.js';
import { addFunction, addLogic } from './logic.js';
import { addDigest, addRareState } from './rare.js';
import { declare, type Signal } from './scope.js';

/** Outputs that depend, within a cycle, only on these inputs and on those of earlier groups. */
interface PortGroup {
  readonly inputs: readonly Signal[];
  readonly outputs: readonly Signal[];
}

export interface Module {
  readonly name: string;
  readonly text: Part;
  readonly groups: readonly PortGroup[];
  /** All that can be read from outside, by name. */
  readonly signals: readonly Signal[];
}

export interface Plan {
  readonly dice: Dice;
  readonly guarded: boolean;
  /** Everything is on the rising edge of `clk`, which is the case that the simulator has its fastest code for. */
  readonly singleClock: boolean;
  /** The most pieces of logic for each group of ports. At 1, all else is kept small too. */
  readonly size: number;
  /** It has rare events, and the ports `above` and `digest`. So have its children. */
  readonly rare: boolean;
  /** The modules to instantiate, once for each time they are listed. */
  readonly children: readonly Module[];
}

/** Later inputs may read earlier outputs, which is a loop only between whole instances. */
function addInstance(draft: Draft, { name, groups }: Module, rare: boolean): void {
  const { dice } = draft.scope;
  const declarations: Part[] = [];
  const connections: Part[] = ['.clk(clk)'];
  const override = dice.chance(0.2) ? `#(.P(${constant(draft.scope)})) ` : '';
  if (rare) {
    const digest = draft.name('h');
    draft.items.push(`wire [31:0] ${digest};\n`);
    draft.digests.push(digest);
    connections.push('.above(rare)', `.digest(${digest})`);
  }
  for (const { inputs, outputs } of groups) {
    // Icarus sizes a connection by itself and not by its port, so a net of the port's width stands between.
    for (const input of inputs) {
      const net = { ...input, name: draft.name('w') };
      declarations.push(code`wire ${declare(net)} = ${source(draft.scope)};`);
      connections.push(`.${input.name}(${net.name})`);
    }
    for (const output of outputs) {
      const net = { ...output, name: draft.name('w') };
      const isConnected = dice.chance(0.9);
      connections.push(`.${output.name}(${isConnected ? net.name : ''})`);
      if (!isConnected) continue;
      declarations.push(`wire ${declare(net)};`);
      draft.publish(net);
    }
  }
  draft.add(...declarations, code`${name} ${override}${draft.name('u')} (${commas(connections)});`);
}

function addGroup(draft: Draft, plan: Plan, inputCount: number, children: readonly Module[]): PortGroup {
  const { dice, size } = plan;
  const inputs = Array.from({ length: inputCount }, () => draft.signal('in'));
  draft.publish(...inputs);
  draft.scope = { ...draft.scope, conditions: [...draft.scope.conditions, sharedCondition(draft.scope)] };
  dice.some(Math.floor(size / 2), size, () => addLogic(draft));
  for (const child of children) addInstance(draft, child, plan.rare);
  const outputs = dice.some(1, Math.min(size, 2), () => draft.signal('out'));
  for (const { name } of outputs) draft.items.push(code`assign ${name} = ${source(draft.scope)};\n`);
  return { inputs, outputs };
}

export function generateModule(name: string, plan: Plan): Module {
  const { dice, guarded, singleClock, size, rare, children } = plan;
  const draft = new Draft({ dice, guarded, signals: [], functions: [], conditions: [], counters: [] });
  const parameter = { ...draft.signal('P'), name: 'P' };
  draft.publish(parameter);
  draft.items.push(`reg live = 1'b0;\n`, optional(`always @(posedge clk) live <= 1'b1;`));
  dice.some(0, dice.pick([0, 0, Math.min(size, 2)]), () => addFunction(draft));
  const domains = dice.some(1, Math.min(size, 2) + (singleClock ? 0 : 1), () =>
    declareDomain(draft, singleClock, size),
  );

  const rareState = rare ? addRareState(draft) : [];

  const groups = dice.chance(0.3) ? [addGroup(draft, { ...plan, size: 1 }, 0, [])] : [];
  const half = dice.between(0, children.length);
  groups.push(addGroup(draft, plan, dice.between(2, 3), children.slice(0, half)));
  if (!singleClock && dice.chance(0.4)) addLatch(draft, domains);
  if (!singleClock && dice.chance(0.1)) addTwoClockMemory(draft);
  groups.push(
    addGroup(draft, { ...plan, size: Math.ceil(size / 2) }, dice.between(1, 2), children.slice(half)),
  );
  for (const domain of domains) addClockedBlock(draft, domain, domains);
  if (rare) addDigest(draft, rareState, draft.digests);

  const ports = groups.flatMap(({ inputs, outputs }) => [
    ...inputs.map((input) => `input wire ${declare(input)}`),
    ...outputs.map((output) => `output wire ${declare(output)}`),
  ]);
  if (rare) ports.push('input wire above', 'output reg [31:0] digest');
  const value = constant(draft.scope);
  const header = code`module ${name} #(parameter ${declare(parameter)} = ${value}) (input wire clk, ${commas(ports)});`;
  const signals = draft.scope.signals.filter((signal) => signal !== parameter);
  return { name, text: optional(header, [draft.items, 'endmodule']), groups, signals };
}
