// Access to one signal or memory, looked up once. A handle follows the simulation from one build to the next.

import { Field } from '../../runtime/field.js';
import { splitsOf } from '../../runtime/state.js';
import { lowestIndex } from '../lgraph/names.js';
import { joinPath } from '../lgraph/traverse.js';
import { ACTIVE } from '../passes/fluid/sleep.js';
import { errorAt } from '../support/diagnostics.js';
import type { Build } from './build.js';
import type { Session } from './session.js';
import {
  labelOf,
  namedSignal,
  scalarsNamed,
  scopeOf,
  storageNameOf,
  type Named,
  type Target,
} from './targets.js';
import type { MemoryHandle, SignalHandle, Value } from './types.js';
import { bitsOf, readNumber, writeValue } from './values.js';

/** What a handle's name stands for in each build. */
class Bindings<Binding> {
  private readonly all = new WeakMap<Build, Binding>();
  private last: { readonly build: Build; readonly binding: Binding } | undefined;

  constructor(
    private readonly session: Session,
    private readonly bind: (build: Build) => Binding,
  ) {}

  get current(): Binding {
    const { build } = this.session;
    if (this.last?.build === build) return this.last.binding;
    const binding = this.all.get(build) ?? this.bind(build);
    this.all.set(build, binding);
    this.last = { build, binding };
    return binding;
  }
}

/** Lets the design see a change to a signal. A stage that holds the signal may be asleep, and is woken. */
function reaction(session: Session, name: string): () => void {
  const find = (): Field[] => {
    const scopes = ['', ...[...splitsOf(name)].map(([scope]) => scope)];
    const flags = scalarsNamed(
      session.recipe.closed,
      scopes.map((scope) => joinPath(scope, ACTIVE)),
    );
    return flags.flatMap((flag) => session.build.field(storageNameOf(flag) ?? flag.name) ?? []);
  };
  let alarms: readonly Field[] | undefined;
  return () => {
    alarms ??= find();
    for (let index = 0; index < alarms.length; index++) alarms[index].writeNumber(1);
    session.react();
  };
}

interface SignalBinding {
  readonly target: Target;
  readonly label: string;
  readonly storage: string | undefined;
  readonly word: number;
  readonly isInput: boolean;
  readonly react: () => void;
  /** Made when first needed. `refresh` brings the field up to date, if it holds a net's value. */
  access?: { readonly field: Field; readonly refresh: (() => number) | undefined };
}

export class Signal implements SignalHandle {
  private readonly bindings: Bindings<SignalBinding>;

  constructor(
    private readonly session: Session,
    first: Target,
  ) {
    const firstLabel = labelOf(first);
    this.bindings = new Bindings(session, () => {
      const target = session.locate(firstLabel);
      const storage = storageNameOf(target);
      const isInput = session.recipe.design.top.inputs.some((port) => port.name === storage);
      const react = isInput ? (): void => session.react() : reaction(session, target.name);
      const word = 'memory' in target.signal ? target.element : 0;
      return { target, label: labelOf(target), storage, word, isInput, react };
    });
  }

  get width(): number {
    return this.bindings.current.target.signal.width;
  }

  get(): number {
    const field = this.current();
    const { word, label } = this.bindings.current;
    return readNumber(field, word, label);
  }

  getBig(): bigint {
    return this.current().read(this.bindings.current.word);
  }

  set(value: Value): void {
    const { session } = this;
    const { journal } = session;
    const { target, storage, label, word, isInput } = this.bindings.current;
    if (storage !== undefined && storage === session.recipe.drivenClock) {
      throw errorAt(
        undefined,
        `'${label}' is the clock, which the simulator drives; load with clock: false to poke it`,
      );
    }
    if (target.signal.readOnly)
      throw errorAt(undefined, `'${label}' cannot be poked: ${target.signal.readOnly}`);
    if (journal?.absorbs(label)) return;
    if (!isInput) session.start();
    else if (!session.started && target.signal.width === 1)
      session.startForEdge(label, this.access().field.read(0) !== bitsOf(value, 1, label));
    let isNews = true;
    if (storage === undefined) session.hold(label, bitsOf(value, target.signal.width, label));
    else {
      const { field } = this.access();
      // Only pokes change an input, so one that repeats its value need not be logged.
      if (journal && isInput && field.width <= 32) isNews = field.readNumber() !== Number(value);
      writeValue(field, word, value, label);
    }
    journal?.record('poke', label, value, 0, isNews);
    this.bindings.current.react();
  }

  /** Gives a net back to its drivers. Anything else keeps its value. */
  release(): void {
    const { session } = this;
    const { storage, label, react } = this.bindings.current;
    if (storage !== undefined || session.journal?.absorbs(label)) return;
    session.hold(label, undefined);
    session.journal?.record('release', label);
    react();
  }

  private current(): Field {
    this.session.start();
    const { field, refresh } = this.access();
    refresh?.();
    return field;
  }

  private access(): NonNullable<SignalBinding['access']> {
    const binding = this.bindings.current;
    if (binding.access) return binding.access;
    const { build } = this.session;
    const { storage, target } = binding;
    const stored = storage === undefined ? undefined : build.field(storage);
    if (stored) return (binding.access = { field: stored, refresh: undefined });
    const { scratch, run } = build.probe([target]);
    const field = new Field(scratch, { offset: 0, width: target.signal.width, depth: 1 });
    return (binding.access = { field, refresh: run });
  }
}

interface MemoryBinding {
  readonly name: string;
  readonly first: number;
  readonly field: Field;
  readonly react: () => void;
}

function bindMemory(session: Session, named: Named): MemoryBinding {
  const { name, signal, graph } = named;
  if (!('memory' in signal)) {
    const what = signal.dimensions.length > 0 ? 'an array of nets; peek its elements' : 'one value; peek it';
    throw errorAt(undefined, `'${name}' is not a memory but ${what} instead`);
  }
  const first = signal.dimensions.length === 1 ? lowestIndex(signal.dimensions[0]) : 0;
  const field = session.build.field(joinPath(scopeOf(named), graph.storage[signal.memory].name)) as Field;
  return { name, first, field, react: reaction(session, name) };
}

export class Memory implements MemoryHandle {
  private readonly bindings: Bindings<MemoryBinding>;

  constructor(
    private readonly session: Session,
    given: string,
  ) {
    const bind = (name: string): MemoryBinding =>
      bindMemory(session, namedSignal(session.recipe.closed, name));
    const { name } = bind(given);
    this.bindings = new Bindings(session, () => bind(session.nameNow(name)));
  }

  get name(): string {
    return this.bindings.current.name;
  }

  get width(): number {
    return this.bindings.current.field.width;
  }

  get depth(): number {
    return this.bindings.current.field.depth;
  }

  get first(): number {
    return this.bindings.current.first;
  }

  get(word: number): number {
    return readNumber(this.fieldWith(word), word, this.name);
  }

  getBig(word: number): bigint {
    return this.fieldWith(word).read(word);
  }

  set(word: number, value: Value): void {
    const { journal } = this.session;
    const { name, react } = this.bindings.current;
    if (journal?.absorbs(name)) return;
    writeValue(this.fieldWith(word), word, value, name);
    journal?.record('write', name, value, word);
    react();
  }

  private fieldWith(word: number): Field {
    if (!Number.isInteger(word) || word < 0 || word >= this.depth) {
      throw errorAt(undefined, `'${this.name}' has words 0 to ${this.depth - 1}, but no word ${word}`);
    }
    this.session.start();
    return this.bindings.current.field;
  }
}
