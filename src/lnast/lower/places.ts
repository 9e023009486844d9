// Where each variable of a module lives: in an input, in wires, in storage, or in wires over storage.

import { splitsOf } from '../../../runtime/state.js';
import { fold } from '../../lgraph/fold.js';
import type { Graph, NodeId, Signal, Storage, StorageId } from '../../lgraph/graph.js';
import { Logic } from '../../lgraph/logic.js';
import { elementCount, hasStorage, subscriptsOf } from '../../lgraph/names.js';
import type { CaseTable } from '../../lgraph/ops.js';
import { errorAt } from '../../support/diagnostics.js';
import { LIMITS } from '../../support/limits.js';
import type { Module, Variable } from '../tree.js';
import type { Reader } from './expressions.js';

export function isArray(variable: Variable): boolean {
  return variable.dimensions.length > 0;
}

export function depthOf({ dimensions }: Variable): number {
  return elementCount(dimensions);
}

export function elementName({ name, dimensions }: Variable, element: number): string {
  return name + subscriptsOf(dimensions, element);
}

/** As a reader, it gives the values that all see who are not in the midst of assigning them. */
export class Places implements Reader {
  readonly logic = new Logic(fold);
  readonly storage: Storage[] = [];
  /** For each net, a wire for each element. */
  readonly wires = new Map<Variable, readonly NodeId[]>();
  private readonly inputs = new Map<Variable, NodeId>();
  private readonly stored = new Map<Variable, StorageId>();
  /** The names of storage, each with the last number that was tried to make it unique. */
  private readonly names = new Map<string, number>();
  private readonly tables = new Map<number, CaseTable>();
  /** The read of each storage that has no address. */
  private readonly reads: Record<StorageId, NodeId> = {};
  private picked = 0;

  /**
   * `driven` are driven like nets, and `kept` are written by clocked blocks and processes. `children` has the graph
   * of each instance, by its name.
   */
  constructor(
    module: Module,
    driven: ReadonlySet<Variable>,
    kept: ReadonlySet<Variable>,
    private readonly children: ReadonlyMap<string, Graph>,
  ) {
    module.inputs.forEach((input, port) => {
      this.logic.loc = input.loc;
      this.inputs.set(input, this.logic.add({ op: 'input', width: input.width, args: [], port }));
    });
    for (const variable of module.variables) {
      if (variable.kind === 'temporary' || this.inputs.has(variable)) continue;
      if (kept.has(variable) || (isArray(variable) && !driven.has(variable))) this.storageOf(variable);
      if (driven.has(variable) || !this.stored.has(variable)) this.addWires(variable);
    }
  }

  /** A measure of the effort so far. */
  get work(): number {
    return this.logic.bulk + this.picked;
  }

  /** The name gets a number if it is taken. */
  addStorage(storage: Storage): StorageId {
    let { name } = storage;
    let count = this.names.get(name) ?? 0;
    while (this.names.has(name) || this.isTakenBelow(name)) name = `${storage.name}$${++count}`;
    this.names.set(name, 0).set(storage.name, count);
    return this.storage.push({ ...storage, name }) - 1;
  }

  /** A register that the user did not declare. */
  addRegister(name: string, width: number): StorageId {
    return this.addStorage({ name, kind: 'register', width, depth: 1, init: 0n, loc: this.logic.loc });
  }

  /** Storage that takes the value of `driver`, which may read it. Gives that read and the driver. */
  addFollower(storage: Storage, driverOf: (read: NodeId) => NodeId): { read: NodeId; driver: NodeId } {
    const id = this.addStorage(storage);
    const read = this.readStorage(id);
    const driver = driverOf(read);
    this.storage[id] = { ...this.storage[id], driver };
    return { read, driver };
  }

  isStored(variable: Variable): boolean {
    return this.stored.has(variable);
  }

  /** A temporary gets its storage when a process first needs it. */
  storageOf(variable: Variable): StorageId {
    let id = this.stored.get(variable);
    if (id === undefined) {
      const { width, loc } = variable;
      const temporary = variable.kind === 'temporary';
      const name = temporary && !variable.name.includes('$') ? `${variable.name}$` : variable.name;
      const init = variable.init ?? (temporary ? 0n : undefined);
      const kind = isArray(variable) ? 'memory' : 'register';
      this.stored.set(
        variable,
        (id = this.addStorage({ name, kind, width, depth: depthOf(variable), init, loc })),
      );
    }
    return id;
  }

  readStorage(storage: StorageId, address?: NodeId): NodeId {
    const { logic } = this;
    const { width } = this.storage[storage];
    if (address !== undefined) return logic.add({ op: 'read', width, args: [address], storage });
    return (this.reads[storage] ??= logic.add({ op: 'read', width, args: [], storage }));
  }

  /** What storage holds for one element. */
  readElement(variable: Variable, element: number): NodeId {
    return this.readStorage(this.storageOf(variable), this.addressOf(variable, element));
  }

  addressOf(variable: Variable, element: number): NodeId | undefined {
    return isArray(variable) ? this.logic.constant(32, element) : undefined;
  }

  /** The wires of a net, or the node of an input. */
  netOf(variable: Variable): readonly NodeId[] | undefined {
    const input = this.inputs.get(variable);
    return input === undefined ? this.wires.get(variable) : [input];
  }

  read(variable: Variable, index?: NodeId, offset = 0, width = variable.width): NodeId {
    const { logic } = this;
    const net = this.netOf(variable);
    if (!net) return logic.slice(this.readStorage(this.storageOf(variable), index), offset, width);
    return this.pick(variable, index, width, (element) => logic.slice(net[element], offset, width));
  }

  varies(): boolean {
    return false;
  }

  /** How many of an array's elements an index can reach. */
  reach(variable: Variable, index: NodeId): number {
    return Math.min(depthOf(variable), 2 ** this.logic.width(index));
  }

  /** The value, of `width` bits, for the element at `index`; a scalar is element 0. */
  pick(
    variable: Variable,
    index: NodeId | undefined,
    width: number,
    valueOf: (element: number) => NodeId,
  ): NodeId {
    if (index === undefined) return valueOf(0);
    const known = this.logic.value(index);
    if (known !== undefined)
      return known < depthOf(variable) ? valueOf(Number(known)) : this.logic.constant(width, 0);
    const length = this.reach(variable, index);
    this.picked += length;
    let table = this.tables.get(length);
    if (!table)
      this.tables.set(length, (table = { labels: Array.from({ length }, (_, arm) => [BigInt(arm)]) }));
    const values = new Map(table.labels.map((_, element) => [element, valueOf(element)]));
    return this.logic.select(index, table, values, this.logic.constant(width, 0));
  }

  signalOf(variable: Variable): Signal {
    const { name, width, type, bits, dimensions, loc } = variable;
    const declaration = { name, width, type, bits, dimensions, loc };
    const net = this.netOf(variable);
    if (!net && isArray(variable)) return { ...declaration, memory: this.storageOf(variable) };
    this.logic.loc = loc;
    return { ...declaration, nodes: net ?? [this.read(variable)] };
  }

  /** As the escaped name `\u.q` is, beside an instance `u` with a register `q`. */
  private isTakenBelow(name: string): boolean {
    return [...splitsOf(name)].some(([head, rest]) => {
      const child = this.children.get(head);
      return child !== undefined && hasStorage(child, rest);
    });
  }

  private addWires(variable: Variable): void {
    const { name, width, loc } = variable;
    const length = depthOf(variable);
    if (length > LIMITS.netElements) {
      throw errorAt(
        loc,
        `'${name}' has ${length} elements; an array of nets may have at most ${LIMITS.netElements}`,
      );
    }
    this.logic.loc = loc;
    this.wires.set(
      variable,
      Array.from({ length }, () => this.logic.append({ op: 'wire', width, args: [] })),
    );
  }
}
