// Access to one signal or memory, looked up once. A handle follows the simulation from one build to the next.

import { Field } from '../../runtime/field.js';
import { splitsOf } from '../../runtime/state.js';
import { lowestIndex, subscriptsOf } from '../lgraph/names.js';
import { joinPath } from '../lgraph/traverse.js';
import { ACTIVE } from '../passes/fluid/sleep.js';
import { forceRegisters } from '../passes/force.js';
import { errorAt } from '../support/diagnostics.js';
import type { Build } from './build.js';
import type { Session } from './session.js';
import { scopeOf, storageNameOf, type Named, type Target } from './targets.js';
import type { MemoryHandle, SignalHandle, Value } from './types.js';
import { bitsOf, readNumber, writeValue } from './values.js';

interface Access {
  readonly build: Build;
  readonly field: Field;
  /** Brings the field up to date, if it holds a net's value. */
  readonly refresh: (() => number) | undefined;
}

/** Lets the design see a change to a signal. A stage that holds the signal may be asleep, and is woken. */
function reaction(session: Session, name: string): () => void {
  const scopes = ['', ...[...splitsOf(name)].map(([scope]) => scope)];
  let alarms: { readonly build: Build; readonly fields: readonly Field[] } | undefined;
  return () => {
    const { build } = session;
    if (alarms?.build !== build)
      alarms = { build, fields: scopes.flatMap((scope) => build.field(joinPath(scope, ACTIVE)) ?? []) };
    for (const field of alarms.fields) field.writeNumber(1);
    session.react();
  };
}

export class Signal implements SignalHandle {
  readonly width: number;
  private readonly label: string;
  private readonly storage: string | undefined;
  private readonly word: number;
  private readonly isInput: boolean;
  private readonly react: () => void;
  private access: Access | undefined;

  constructor(
    private readonly session: Session,
    private readonly target: Target,
  ) {
    const { name, signal, element } = target;
    this.width = signal.width;
    this.label = name + subscriptsOf(signal.dimensions, element);
    this.storage = storageNameOf(target);
    this.word = 'memory' in signal ? element : 0;
    this.isInput = session.recipe.design.top.inputs.some((port) => port.name === this.storage);
    this.react = this.isInput ? (): void => session.react() : reaction(session, name);
  }

  get(): number {
    return readNumber(this.current(), this.word, this.label);
  }

  getBig(): bigint {
    return this.current().read(this.word);
  }

  set(value: Value): void {
    const { session, storage, label } = this;
    if (storage !== undefined && storage === session.recipe.drivenClock) {
      throw errorAt(
        undefined,
        `'${label}' is the clock, which the simulator drives; load with clock: false to poke it`,
      );
    }
    if (!this.isInput) session.start();
    if (storage === undefined) this.override(bitsOf(value, this.width, label));
    else writeValue(this.bound().field, this.word, value, label);
    this.react();
  }

  /** Gives a net back to its drivers. Anything else keeps its value. */
  release(): void {
    if (this.storage !== undefined) return;
    this.session.build.field(forceRegisters(this.label).enable)?.write(0n);
    this.react();
  }

  private override(bits: bigint): void {
    const { session, target } = this;
    const { graph, signal, element } = target;
    const net = signal.name + subscriptsOf(signal.dimensions, element);
    if ('nodes' in signal) session.allowForce(graph, net, signal.nodes[element]);
    const { enable, value } = forceRegisters(joinPath(scopeOf(target), net));
    session.build.field(enable)?.write(1n);
    session.build.field(value)?.write(bits);
  }

  private current(): Field {
    this.session.start();
    const { field, refresh } = this.bound();
    refresh?.();
    return field;
  }

  private bound(): Access {
    const { build } = this.session;
    if (this.access?.build === build) return this.access;
    const field = this.storage === undefined ? undefined : build.field(this.storage);
    if (field) return (this.access = { build, field, refresh: undefined });
    const { scratch, run } = build.probe([this.target]);
    return (this.access = {
      build,
      field: new Field(scratch, { offset: 0, width: this.width, depth: 1 }),
      refresh: run,
    });
  }
}

export class Memory implements MemoryHandle {
  readonly name: string;
  readonly width: number;
  readonly depth: number;
  readonly first: number;
  private readonly storage: string;
  private readonly react: () => void;
  private access: Pick<Access, 'build' | 'field'> | undefined;

  constructor(
    private readonly session: Session,
    named: Named,
  ) {
    const { name, signal, graph } = named;
    if (!('memory' in signal)) {
      const what =
        signal.dimensions.length > 0 ? 'an array of nets; peek its elements' : 'one value; peek it';
      throw errorAt(undefined, `'${name}' is not a memory but ${what} instead`);
    }
    const { name: storage, depth } = graph.storage[signal.memory];
    this.name = name;
    this.width = signal.width;
    this.depth = depth;
    this.first = signal.dimensions.length === 1 ? lowestIndex(signal.dimensions[0]) : 0;
    this.storage = joinPath(scopeOf(named), storage);
    this.react = reaction(session, name);
  }

  get(word: number): number {
    return readNumber(this.fieldWith(word), word, this.name);
  }

  getBig(word: number): bigint {
    return this.fieldWith(word).read(word);
  }

  set(word: number, value: Value): void {
    writeValue(this.fieldWith(word), word, value, this.name);
    this.react();
  }

  private fieldWith(word: number): Field {
    if (!Number.isInteger(word) || word < 0 || word >= this.depth) {
      throw errorAt(undefined, `'${this.name}' has words 0 to ${this.depth - 1}, but no word ${word}`);
    }
    this.session.start();
    const { build } = this.session;
    if (this.access?.build !== build) this.access = { build, field: build.field(this.storage) as Field };
    return this.access.field;
  }
}
