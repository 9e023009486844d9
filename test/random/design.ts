// A whole random design: modules, the inputs for each cycle, and a testbench that applies them.

import { Code, code, commas, optional } from './code.js';
import { Dice } from './dice.js';
import { generateModule, type Module, type Plan } from './modules.js';
import { declare, hex, type Signal } from './scope.js';

export interface RandomDesign {
  /** Module `top`, the modules below it, and module `bench`, which drives `top` and prints the probes. */
  readonly text: Code;
  /** Whether it is free of X, so that Icarus can judge it. */
  readonly guarded: boolean;
  /** Whether it has rare events, which a run must be long to see. */
  readonly rare: boolean;
  /** Whether Sluice runs `bench` too, or has the clock and the inputs of `top` driven through its API. */
  readonly selfClocked: boolean;
  /** The inputs, for each cycle. */
  readonly stimulus: readonly ReadonlyMap<string, bigint>[];
  /** Printed after each cycle. */
  readonly outputs: readonly Probe[];
  /** Printed after the last cycle. Most are of no use to the design, and so are gone from optimized code. */
  readonly internals: readonly Probe[];
}

export interface Probe {
  readonly name: string;
  /** The line of `bench` that prints it; empty once it has been dropped. */
  readonly line: Code;
}

const CYCLES = 10;

function generateModules(dice: Dice, guarded: boolean, rare: boolean): Module[] {
  const base = { dice, guarded, rare, singleClock: dice.chance(rare ? 0.8 : 0.55), children: [] };
  const modules: Module[] = [];
  const add = (plan: Partial<Plan> & { size: number }, name = `part${modules.length}`): Module => {
    modules.push(generateModule(name, { ...base, ...plan }));
    return modules[modules.length - 1];
  };
  const copies = (module: Module, low: number, high: number): Module[] => dice.some(low, high, () => module);
  if (rare) {
    // A parent has modes only if it is about as large as what is below it.
    const leaves = copies(add({ size: 1 }), 2, 2);
    const children = dice.chance(0.3) ? copies(add({ size: 4, children: leaves }), 2, 2) : leaves;
    add({ size: 5, children }, 'top');
    return modules;
  }
  dice.choose(
    [70, () => add({ size: 1 }, 'top')],
    [18, () => add({ size: 3 }, 'top')],
    [6, () => add({ size: 1, children: copies(add({ size: 1 }), 1, 3) }, 'top')],
    // Too large to be inlined.
    [4, () => add({ size: 1, children: copies(add({ size: 10 }), 2, 6) }, 'top')],
    [
      1,
      () =>
        add(
          { size: 1, children: copies(add({ size: 6, children: copies(add({ size: 8 }), 2, 2) }), 2, 3) },
          'top',
        ),
    ],
    // Too large for one function.
    [1, () => add({ size: 60 }, 'top')],
  );
  return modules;
}

function probe({ name }: Pick<Signal, 'name'>): Probe {
  return { name, line: optional(`$display("${name}: %0d", $unsigned(top.${name}));`) };
}

/** With `rare`, it has modules within modules, and rare events in each. */
export function generateDesign(seed: number, guarded: boolean, rare = false): RandomDesign {
  const dice = new Dice(seed);
  const modules = generateModules(dice, guarded, rare);
  const top = modules[modules.length - 1];
  const inputs = top.groups.flatMap((group) => group.inputs);
  const outputs = top.groups.flatMap((group) => group.outputs).map(probe);
  if (rare) outputs.push(probe({ name: 'digest' }));
  const selfClocked = dice.chance(0.3);
  const internals = top.signals
    .filter(({ words }) => words.length === 0 && dice.chance(selfClocked ? 0.1 : 1))
    .map(probe);
  const stimulus = Array.from(
    { length: CYCLES },
    () => new Map(inputs.map(({ name, bits }) => [name, dice.value(bits.count)])),
  );
  const cycles = stimulus.map((values, cycle) => {
    const assignments = inputs.map(({ name, bits }) => `${name} = ${hex(bits.count, values.get(name)!)}; `);
    return code`${assignments}${cycle === 0 ? '#11' : dice.pick(['#10', '@(negedge clk) #1'])} show;\n`;
  });
  const bench = code`module bench;
reg clk = 1'b0;
always #5 clk = ~clk;
${inputs.map((input) => `reg ${declare(input)};\n`)}top top (.clk(clk), ${rare ? ".above(1'b0), " : ''}${commas(inputs.map(({ name }) => `.${name}(${name})`))});
task show; begin\n${outputs.map(({ line }) => line)}end endtask
initial begin
${cycles}${internals.map(({ line }) => line)}$finish(0);
end
endmodule
`;
  const text = new Code(['`default_nettype none\n', modules.map((module) => module.text), bench]);
  return { text, guarded, rare, selfClocked, stimulus, outputs, internals };
}
