// Lowers one module. Every block is first tried as dataflow; those that turn out not to be are made processes,
// which changes where their variables live, and the module is lowered again.

import type { Effect, Graph, Instance, Trigger } from '../../lgraph/graph.js';
import type { Warn } from '../../support/diagnostics.js';
import type { Block, Instantiation, Module } from '../tree.js';
import { ClockedBlocks } from './clocked.js';
import { CombBlock } from './comb.js';
import { NotDataflow, type GuardedCall } from './execution.js';
import { Expressions } from './expressions.js';
import { linkedPlainPorts, lowerFluid } from './fluid.js';
import { Nets } from './nets.js';
import { Places } from './places.js';
import { Plan, type Survey } from './plan.js';
import { Processes } from './processes.js';
import { variablesIn } from './usage.js';

export interface Surroundings extends Survey {
  /** The graph of a module that is instantiated. */
  graphOf(module: Module): Graph;
  readonly warn: Warn;
}

class Attempt {
  private readonly plan: Plan;
  private readonly places: Places;
  private readonly nets: Nets;
  private readonly clocked: ClockedBlocks;
  private readonly processes: Processes;
  private readonly connections: Expressions;
  private readonly effects: Effect[] = [];
  private readonly instances: Instance[] = [];

  constructor(
    private readonly module: Module,
    private readonly surroundings: Surroundings,
    private readonly demoted: Set<Block>,
  ) {
    this.plan = new Plan(module, surroundings, demoted);
    const instances = module.items.filter((item) => item.kind === 'instance');
    const children = new Map(instances.map((item) => [item.name, surroundings.graphOf(item.module)]));
    this.places = new Places(module, this.plan.driven, this.plan.kept, children);
    this.nets = new Nets(this.places, this.plan, surroundings.warn);
    this.clocked = new ClockedBlocks(this.places, this.plan, this.nets);
    this.processes = new Processes(this.places, this.plan, this.nets);
    this.connections = new Expressions(this.places.logic, this.places);
  }

  /** Nothing if more blocks were demoted. */
  run(): Graph | undefined {
    const { module, demoted, nets, plan } = this;
    const before = demoted.size;
    module.items.forEach((item, place) => {
      this.places.logic.loc = item.loc;
      if (item.kind === 'instance') this.instantiate(item, place);
      else if (plan.roleOf(item) !== 'process') this.tryDataflow(item, place);
    });
    if (demoted.size > before) return undefined;
    // Processes come last, as how they read a variable depends on which of its bits have drivers.
    module.items.forEach((item, place) => {
      if (item.kind !== 'block' || plan.roleOf(item) === 'comb') return;
      for (const variable of plan.usageOf(item).exposed) nets.observe(variable);
      this.places.logic.loc = item.loc;
      if (plan.roleOf(item) === 'process') this.processes.lower(item, place);
    });
    const linked = linkedPlainPorts(module);
    for (const output of module.outputs) if (!linked.has(output)) nets.observe(output);
    for (const { waits } of [...(module.fluid?.inputs ?? []), ...(module.fluid?.outputs ?? [])])
      if (waits) nets.observe(waits);
    nets.connect();
    for (const block of nets.contested) demoted.add(block);
    return demoted.size > before ? undefined : this.graph();
  }

  private tryDataflow(block: Block, place: number): void {
    const addEffects = (calls: readonly GuardedCall[], triggers: readonly Trigger[]): void =>
      calls.forEach((call, index) => this.effects.push({ ...call, triggers, order: [place, index] }));
    try {
      if (this.plan.roleOf(block) === 'clocked') {
        const { calls, triggers } = this.clocked.lower(block);
        addEffects(calls, triggers);
      } else {
        const comb = new CombBlock(this.places, this.plan, this.nets, block);
        comb.lower();
        if (comb.calls.length > 0) addEffects(comb.calls, comb.triggers(this.processes.started()));
      }
    } catch (error) {
      if (!(error instanceof NotDataflow)) throw error;
      this.demoted.add(block);
    }
  }

  private instantiate(source: Instantiation, place: number): void {
    const { name, module, loc } = source;
    for (const variable of source.inputs.flatMap(variablesIn)) this.nets.observe(variable);
    const inputs = source.inputs.map((input) => this.connections.lower(input));
    const instance = this.instances.length;
    this.instances.push({ name, graph: this.surroundings.graphOf(module), inputs, order: [place], loc });
    source.outputs.forEach((variable, port) => {
      if (!variable) return;
      const value = this.places.logic.add({ op: 'output', width: variable.width, args: [], instance, port });
      this.nets.drive(variable, 0, { from: 0, value, source });
    });
  }

  private graph(): Graph {
    const { module, places } = this;
    const stores = this.clocked.stores(this.surroundings.warn);
    const named = module.variables.filter(
      (variable) => variable.kind !== 'temporary' && !this.nets.inexact.has(variable),
    );
    return {
      name: module.name,
      inputs: module.inputs.map(({ name, width, loc }) => ({ name, width, loc })),
      outputs: module.outputs.map((output) => {
        const { name, width, loc } = output;
        return { name, width, loc, node: places.read(output) };
      }),
      signals: named.map((variable) => places.signalOf(variable)),
      fluid: lowerFluid(module, (variable) => places.read(variable)),
      nodes: places.logic.nodes,
      storage: places.storage,
      stores,
      effects: this.effects,
      processes: this.processes.list,
      instances: this.instances,
      loc: module.loc,
    };
  }
}

export function lowerModule(module: Module, surroundings: Surroundings): Graph {
  const demoted = new Set<Block>();
  for (;;) {
    const graph = new Attempt(module, surroundings, demoted).run();
    if (graph) return graph;
  }
}
