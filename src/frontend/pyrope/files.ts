// Runs Pyrope files, each once, and finds the files that they name.

import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { Statement as Effect } from '../../lnast/tree.js';
import { readSource } from '../../support/diagnostics.js';
import type { Reuse } from '../../support/reuse.js';
import type { Location } from '../../support/source.js';
import { Context, type Interpreter } from './program/context.js';
import { evaluate } from './program/expressions.js';
import { runStatements } from './program/sequences.js';
import { execute } from './program/statements.js';
import { Unit, type Progress } from './program/unit.js';
import { parseAgain } from './syntax/again.js';
import { parseFile, parseValue } from './syntax/statements.js';
import { spend } from './values/effort.js';
import { expectKind, Fault, pathOf, tuple, type Value } from './values/value.js';

/** What it costs to ask the file system. */
const SEARCH_STEPS = 200;

export interface LoadedFile {
  /** What it declares at its root, in order. */
  readonly definitions: ReadonlyMap<string, Value>;
  /** Whether it prints or asserts at its root. */
  readonly isScript: boolean;
  readonly context: Context;
}

export class Files implements Interpreter {
  readonly evaluate = evaluate;
  readonly execute = execute;
  /** The code at the roots of all files is one unit, with no logic. */
  readonly unit = new Unit();
  /** By real path. A file that is still running has no entry yet. */
  private readonly loaded = new Map<string, LoadedFile | undefined>();

  constructor(
    readonly progress: Progress,
    private readonly includeDirs: readonly string[],
    private readonly reuse: Reuse | undefined,
  ) {}

  /** The prints and assertions at the roots of the files. */
  get effects(): readonly Effect[] {
    return this.unit.netlist.domain().statements;
  }

  load(path: string, from?: Location): LoadedFile {
    const key = existsSync(path) ? realpathSync(path) : path;
    const known = this.loaded.get(key);
    if (known) return known;
    if (this.loaded.has(key))
      throw new Fault(`'${basename(path)}' imports itself, directly or through other files`, from);
    this.loaded.set(key, undefined);
    const body = this.reuse ? parseAgain(this.reuse, path, from) : parseFile(readSource(path, from));
    const { unit } = this;
    const context = new Context(this, undefined, {
      routine: 'file',
      unit,
      domain: unit.netlist.domain(),
      closers: [],
      prefix: '',
      isStatic: true,
    });
    const effects = this.effects.length;
    runStatements(context, body);
    const definitions = new Map<string, Value>();
    for (const [name, { place }] of context.home.bindings) {
      const { holder, steps } = place;
      if (steps.length === 0 && (!holder.current || holder.current())) definitions.set(name, holder.read());
    }
    const asserts = body.some(
      (statement) => statement.kind === 'command' && statement.name.endsWith('assert'),
    );
    const file = { definitions, isScript: asserts || this.effects.length > effects, context };
    this.loaded.set(key, file);
    return file;
  }

  /** What the files that have been run declare at their roots, the last file first. */
  definitions(): [string, Value][] {
    return [...this.loaded.values()].reverse().flatMap((file) => [...(file?.definitions ?? [])]);
  }

  /** The value of an expression, as at the end of a file. */
  valueIn(
    { context }: LoadedFile,
    path: string,
    text: string,
  ): { readonly value: Value; readonly loc: Location } {
    const expression = parseValue({ path, text });
    return { value: context.value(expression), loc: expression.loc };
  }

  importFile(name: Value, from: Location): Value {
    this.reuse?.spoil();
    const found = this.findFile(name, from);
    const { definitions } = this.progress.inside('this import', from, () => this.load(found, from));
    return tuple([...definitions.values()], [...definitions.keys()]);
  }

  findFile(name: Value, from: Location): string {
    spend(SEARCH_STEPS);
    const path = pathOf(name);
    const folders = [dirname((expectKind(name, 'string').loc ?? from).file.path), ...this.includeDirs, '.'];
    const candidates = isAbsolute(path) ? [path] : folders.map((folder) => join(folder, path));
    const search = (): string | undefined => candidates.find((file) => existsSync(file));
    const found = search();
    if (found === undefined) throw new Fault(`cannot find '${path}'`, from);
    this.reuse?.whileTrue(() => search() === found);
    return found;
  }
}
