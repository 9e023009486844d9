// The functions of one stage, made when a parent first needs them and then shared by all instances.
//
// Outputs that depend on the same inputs form a part, which is a function of its own. So a path may leave a stage
// and come back into it without being a loop. Parts keep nothing: the update computes again what it needs.

import { limbCount } from '../../runtime/state.js';
import { combinationalEdges, portDependencies } from '../lgraph/dependencies.js';
import type { NodeId } from '../lgraph/graph.js';
import type { Operator } from '../lgraph/ops.js';
import type { Edges } from '../lgraph/traverse.js';
import { listIn } from '../support/lists.js';
import type { Location } from '../support/source.js';
import { emitJob } from './control/emit.js';
import type { KernelBuilder } from './kernel/builder.js';
import type { Call, Code } from './kernel/ir.js';
import type { GuardedWrite, Placed, StageEntry, StagePlan, Transfer } from './plan/plan.js';
import { JobBuilder } from './words/job.js';
import type { Surroundings, ValueCall } from './words/lower.js';
import { LEAVE_MODE } from './tune/dispatch.js';
import type { Update } from './tune/tuner.js';
import { recoverSwitches } from './words/switches.js';
import { prefersWideWords } from './words/word-size.js';
import { instanceResource, Words, type Callee, type Job } from './words/word.js';

/** An output of up to this many of these operations on registers costs a parent less than a call. */
const MAX_DIRECT_NODES = 16;
const NEAR: ReadonlySet<string> = new Set([
  'const',
  'slice',
  'concat',
  'not',
  'and',
  'or',
  'xor',
  'eq',
  'mux',
]);

/** A function of a stage, and the inputs that it reads. */
interface Entry {
  readonly name: string;
  readonly ports: readonly number[];
}

interface Child {
  readonly code: StageCode;
  readonly offset: number;
}

/** For each output, all those that depend on the same inputs. */
function partsOf(dependencies: readonly (readonly number[])[]): number[][] {
  const parts = new Map<string, number[]>();
  return dependencies.map((inputs, port) => {
    const part = listIn(parts, inputs.join());
    part.push(port);
    return part;
  });
}

export class StageCode implements Surroundings {
  readonly graph: Placed['graph'];
  readonly cells: Placed['cells'];
  readonly space: 'state' | 'instance';
  private readonly wordBits: 32 | 64;
  readonly edges: Edges;
  readonly stem: string;
  /** Once it is compiled. */
  update: Update | undefined;
  private readonly inputSlots: readonly number[];
  private readonly outputSlots: readonly number[];
  /** A part is known by its first output. */
  private readonly entries = new Map<StageEntry | number, Entry>();
  private parts: readonly (readonly number[])[] | undefined;
  private readonly direct: boolean[] = [];
  /** The inputs that the function in the making has read. */
  private readonly portsRead = new Set<number>();

  constructor(
    readonly kernel: KernelBuilder,
    private readonly plan: Placed & Partial<Pick<StagePlan, StageEntry>>,
    private readonly children: readonly Child[],
    readonly hasBase: boolean,
  ) {
    this.graph = plan.graph;
    this.cells = plan.cells;
    this.space = hasBase ? 'instance' : 'state';
    this.wordBits = kernel.target.wordBits === 64 && prefersWideWords(this.graph) ? 64 : 32;
    this.edges = combinationalEdges(this.graph);
    this.stem = kernel.stemFor(this.graph.name);
    this.inputSlots = this.graph.inputs.map(({ width }) => kernel.reserve(limbCount(width)));
    this.outputSlots = hasBase ? this.graph.outputs.map(({ width }) => kernel.reserve(limbCount(width))) : [];
  }

  /** The code for what `fill` puts in a job. */
  compile(fill: (job: JobBuilder) => void): Code {
    return emitJob(this.build(fill), this.kernel);
  }

  transfer(transfer: Transfer): Code {
    return emitJob(this.jobOf(transfer), this.kernel);
  }

  /** The code of the update, which is kept for the second tier. `foreign` is the other writes in a cycle. */
  updateCode(name: string, transfer: Transfer, foreign: readonly GuardedWrite[]): Code {
    const job = this.jobOf(transfer);
    const written = new Set([
      ...foreign.map(({ storage }) => `${storage}`),
      ...this.children.map((_, instance) => instanceResource(instance)),
    ]);
    const resources = job.words.nodes.flatMap((node) => (node.op === 'load' ? [node.resource] : []));
    const isForeign = (resource: string): boolean => written.has(resource.split('.')[0]);
    const placeOf = (resource: string): Location | undefined => this.graph.storage[parseInt(resource)]?.loc;
    this.update = {
      name,
      hasBase: this.hasBase,
      job,
      foreign: new Set(resources.filter(isForeign)),
      placeOf,
    };
    return emitJob(job, this.kernel);
  }

  private build(fill: (job: JobBuilder) => void): Job {
    const { optimizations } = this.kernel.target;
    const builder = new JobBuilder(this, new Words(this.wordBits, optimizations.has('words')));
    fill(builder);
    return optimizations.has('switches') ? recoverSwitches(builder.finish()) : builder.finish();
  }

  private jobOf({ calls, writes }: Transfer): Job {
    return this.build((job) => {
      for (const call of calls) {
        if (call.kind === 'task') {
          const callee: Callee = {
            call: { kind: 'task', site: call.site },
            slots: this.slotsOf(0, this.widthsOf(call.operands)),
          };
          job.invoke(call.enable, callee, call.operands);
        } else {
          const entry = this.children[call.instance].code.entry(call.entry);
          job.invoke(
            call.enable,
            this.calleeIn(call.instance, entry),
            entry.ports.map((port) => call.inputs[port]),
          );
        }
      }
      for (const write of writes) job.write(write);
    });
  }

  inputSlot(port: number): number {
    this.portsRead.add(port);
    return this.inputSlots[port];
  }

  childAt(instance: number): Child {
    return this.children[instance];
  }

  isDirect(port: number): boolean {
    if (this.direct[port] !== undefined) return this.direct[port];
    const { nodes, outputs } = this.graph;
    const cone = new Set([outputs[port].node]);
    for (const id of cone) {
      const node = nodes[id];
      const isNear =
        node.op === 'output'
          ? this.children[node.instance].code.isDirect(node.port)
          : node.op === 'read'
            ? node.args.length === 0
            : NEAR.has(node.op);
      if (!isNear || cone.size > MAX_DIRECT_NODES) return (this.direct[port] = false);
      for (const arg of node.args) cone.add(arg);
    }
    return (this.direct[port] = this.kernel.target.optimizations.has('inline'));
  }

  outputCall(instance: number, port: number): ValueCall {
    const { code } = this.children[instance];
    const { graph, inputs } = this.graph.instances[instance];
    const part = code.partFor(port, portDependencies(graph));
    const operands = part.ports.map((input) => inputs[input]);
    return { callee: this.calleeIn(instance, part), operands, result: code.outputSlots[port] };
  }

  routineCall(operator: Operator, operands: readonly NodeId[]): ValueCall {
    const widths = this.widthsOf(operands);
    const { number, offset } = this.kernel.routineFor(operator, widths);
    const slots = this.slotsOf(offset, widths);
    return {
      callee: { call: { kind: 'routine', routine: number }, slots },
      operands,
      result: widths.reduce((end, width) => end + limbCount(width), offset),
    };
  }

  private widthsOf(values: readonly NodeId[]): number[] {
    return values.map((id) => this.graph.nodes[id].width);
  }

  /** Where each word starts, of values that lie one after another in the scratch limbs. */
  private slotsOf(first: number, widths: readonly number[]): number[] {
    const slots: number[] = [];
    for (const width of widths) {
      for (let bit = 0; bit < width; bit += this.wordBits) slots.push(first + limbCount(bit));
      first += limbCount(width);
    }
    return slots;
  }

  private calleeIn(instance: number, { name, ports }: Entry): Callee {
    const { code, offset } = this.children[instance];
    const call: Call = { kind: 'call', name, base: { space: this.space, offset } };
    const slots = ports.flatMap((port) =>
      this.slotsOf(code.inputSlots[port], [code.graph.inputs[port].width]),
    );
    return { call, slots, resource: instanceResource(instance) };
  }

  private entry(entry: StageEntry): Entry {
    const transfer = this.plan[entry] ?? { calls: [], writes: [] };
    return this.define(entry, entry, (name) =>
      entry === 'update'
        ? [LEAVE_MODE, ...this.updateCode(name, transfer, this.plan.latch?.writes ?? [])]
        : this.transfer(transfer),
    );
  }

  private partFor(port: number, dependencies: readonly (readonly number[])[]): Entry {
    const ports = (this.parts ??= partsOf(dependencies))[port];
    return this.define(ports[0], `outputs${this.entries.size}`, () =>
      this.compile((job) => {
        for (const index of ports)
          if (!this.isDirect(index)) job.leave([this.graph.outputs[index].node], this.outputSlots[index]);
      }),
    );
  }

  private define(key: StageEntry | number, suffix: string, generate: (name: string) => Code): Entry {
    let entry = this.entries.get(key);
    if (!entry) {
      const name = `${this.stem}_${suffix}`;
      this.portsRead.clear();
      this.kernel.addSplit(name, this.hasBase, generate(name));
      this.kernel.export(name);
      this.entries.set(key, (entry = { name, ports: [...this.portsRead] }));
    }
    return entry;
  }
}
