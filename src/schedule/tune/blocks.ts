// Lets parts of a job sleep while the rest works. A block is a set of registers whose next values depend only on
// state that seldom changes. After a cycle in which neither they nor that state changed, they would not change again,
// so one flag skips their logic. Blocks meet only at registers, so none waits for another within a cycle.

import type { NodeId } from '../../lgraph/graph.js';
import { anyOf } from '../../passes/fluid/extension.js';
import type { Place } from '../kernel/ir.js';
import { usersIn, type Job, type NextValue, type Resource, type Words } from '../words/word.js';
import { Demand } from './demand.js';
import type { Profile } from './profile.js';
import { addRows, both, countOf, noRows, without, type Rows } from './rows.js';

/** The shares of the cycles in which a register's inputs may change. Each is tried on what the one before left. */
const THRESHOLDS = [0.7, 0.3, 0.08];
/** The operations that it takes to see whether a register changes. */
const WATCH_COST = 3;
const MIN_SAVING = 12;
/** Only the largest groups are weighed, as each takes a walk of the job. */
const MAX_GROUPS = 200;

interface Block {
  readonly registers: readonly NextValue[];
  /** What it reads, its own registers aside. */
  readonly inputs: ReadonlySet<Resource>;
  readonly saving: number;
}

class Partitioner {
  private readonly words: Words;
  /** The rows in which each resource that the job writes changes. */
  private readonly changes = new Map<Resource, Rows>();
  /** For each word, the rows after which it may have another value. */
  private readonly stirred: Rows[] = [];
  private readonly users: Int32Array;

  constructor(
    private readonly job: Job,
    private readonly profile: Profile,
    private readonly rows: Rows,
    private readonly foreign: ReadonlySet<Resource>,
  ) {
    this.words = job.words;
    this.users = usersIn(job);
    const none = noRows(profile.count);
    const note = (resource: Resource, changed = rows): void => {
      this.changes.set(resource, this.changes.get(resource) ?? none.slice());
      addRows(this.changes.get(resource) as Rows, both(changed, rows));
    };
    for (const { site, value, held } of job.registers)
      note(site.resource, held === undefined ? rows : profile.differences(value, held));
    for (const write of job.memoryWrites)
      if (write.kind === 'write') note(write.site.resource, profile.truth(write.enable));
    this.words.nodes.forEach((node, id) => {
      const isUnknown =
        node.op === 'call' || (node.op === 'load' && (node.resource === '' || foreign.has(node.resource)));
      const own = isUnknown ? rows : (node.op === 'load' && this.changes.get(node.resource)) || none;
      this.stirred[id] = node.args.length > 0 && this.users[id] > 0 ? own.slice() : own;
      if (this.users[id] > 0) for (const arg of node.args) addRows(this.stirred[id], this.stirred[arg]);
    });
  }

  blocks(): Block[] {
    const found: Block[] = [];
    let left = this.job.registers.filter(
      ({ site, held }) =>
        !this.foreign.has(site.resource) && held !== undefined && this.words.nodes[held].op === 'load',
    );
    for (const threshold of THRESHOLDS) {
      const limit = threshold * countOf(this.rows);
      const groups = this.connected(left.filter(({ value }) => countOf(this.stirred[value]) <= limit));
      const blocks = groups
        .sort((a, b) => b.length - a.length)
        .slice(0, MAX_GROUPS)
        .map((group) => this.weigh(group))
        .filter(({ saving }) => saving >= MIN_SAVING);
      const taken = new Set(blocks.flatMap(({ registers }) => registers));
      left = left.filter((register) => !taken.has(register));
      found.push(...blocks);
    }
    return found.sort((a, b) => b.saving - a.saving);
  }

  /** Registers go together if one reads another, or if they share logic on state that changes. */
  private connected(registers: readonly NextValue[]): NextValue[][] {
    const leaders = [...registers.keys()];
    const leaderOf = (index: number): number => {
      while (leaders[index] !== index) index = leaders[index] = leaders[leaders[index]];
      return index;
    };
    const owners = new Map(registers.map(({ held = 0 }, index) => [held, index]));
    registers.forEach(({ value }, index) => {
      const stack = [value];
      for (const id of stack) {
        const owner = owners.get(id);
        if (owner !== undefined) leaders[leaderOf(owner)] = leaderOf(index);
        else if (this.words.nodes[id].args.length > 0 && countOf(this.stirred[id]) > 0) {
          owners.set(id, index);
          for (const arg of this.words.nodes[id].args) stack.push(arg);
        }
      }
    });
    const groups: NextValue[][] = [];
    registers.forEach((register, index) => (groups[leaderOf(index)] ??= []).push(register));
    return groups.filter(Boolean);
  }

  private weigh(registers: readonly NextValue[]): Block {
    const { nodes } = this.words;
    const awake = noRows(this.profile.count);
    const references = new Map<NodeId, number>();
    const refer = (id: NodeId): void => void references.set(id, (references.get(id) ?? 0) + 1);
    for (const { site, value } of registers) {
      addRows(awake, this.stirred[value]);
      addRows(awake, this.changes.get(site.resource) as Rows);
      refer(value);
    }
    const cone = new Set(references.keys());
    for (const id of cone) for (const arg of nodes[id].args) cone.add(arg);
    const inputs = new Set(
      [...cone].flatMap((id) =>
        nodes[id].op === 'load' && this.changes.has(nodes[id].resource) ? nodes[id].resource : [],
      ),
    );
    for (const { site } of registers) inputs.delete(site.resource);
    const watching =
      WATCH_COST * (1 + inputs.size + (registers.length * countOf(awake)) / countOf(this.rows));
    if (cone.size + registers.length < watching + MIN_SAVING) return { registers, inputs, saving: 0 };

    // What others need too is computed anyway.
    const asleep = without(this.rows, awake);
    const demand = new Demand(
      { ...this.job, guard: undefined, calls: [], memoryWrites: [], registers },
      this.profile,
      asleep,
    );
    let work = registers.filter(({ value }) => nodes[value].op !== 'mux').length;
    for (const id of [...cone].sort((a, b) => b - a)) {
      if (references.get(id) !== this.users[id]) continue;
      work += demand.work(id);
      nodes[id].args.forEach(refer);
    }
    return { registers, inputs, saving: (work * countOf(asleep)) / countOf(this.rows) - watching };
  }
}

/** A bit that is 1 if the register changes. Under an enable, it costs only that while the register holds. */
function changeOf(words: Words, value: NodeId, held: NodeId, depth = 3): NodeId {
  const { op, args } = words.nodes[value];
  if (op !== 'mux' || depth === 0 || !args.slice(1).includes(held))
    return words.not(words.binary('eq', value, held));
  return words.mux(
    args[0],
    changeOf(words, args[1], held, depth - 1),
    changeOf(words, args[2], held, depth - 1),
  );
}

/** Uses some of `flags`, which must all be 1 on entry to a run of this job. `foreign` is what changes by other means. */
export function addBlocks(
  job: Job,
  profile: Profile,
  rows: Rows,
  foreign: ReadonlySet<Resource>,
  flags: readonly Place[],
): { job: Job; flags: readonly Place[] } {
  const { words } = job;
  const blocks = new Partitioner(job, profile, rows, foreign).blocks().slice(0, flags.length);
  const gates = new Set(job.gates);
  const awake = blocks.map((_, index) => {
    const site = { place: flags[index], resource: `awake ${index}` };
    return { site, held: words.add({ op: 'load', width: 1, args: [], ...site }) };
  });
  const gateOf = new Map(
    blocks.flatMap(({ registers }, index) => registers.map((register) => [register, awake[index].held])),
  );
  const changes = (registers: readonly NextValue[]): NodeId[] =>
    registers.map(({ value, held = value }) => changeOf(words, value, held));

  const wakes = blocks.map(({ registers, inputs }, index): NextValue => {
    const gate = awake[index].held;
    gates.add(gate);
    // Another block may change whenever it is awake.
    const written = job.registers.filter(({ site }) => inputs.has(site.resource));
    const news = anyOf(words, [
      ...new Set(written.map((input) => gateOf.get(input) ?? changes([input])[0])),
      ...job.memoryWrites.flatMap((write) =>
        write.kind === 'write' && inputs.has(write.site.resource) ? write.enable : [],
      ),
    ]);
    return { ...awake[index], value: words.mux(gate, anyOf(words, [news, ...changes(registers)]), news) };
  });
  const registers = job.registers.map((register) => {
    const gate = gateOf.get(register);
    return gate === undefined
      ? register
      : { ...register, value: words.mux(gate, register.value, register.held as NodeId) };
  });
  return {
    job: { ...job, registers: [...registers, ...wakes], gates },
    flags: flags.slice(0, blocks.length),
  };
}
