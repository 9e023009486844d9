// Picks the top of a design, and builds its module.

import { basename, extname } from 'node:path';
import type { Module } from '../../lnast/tree.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import { noSubstitute, type Substitution } from '../substitution.js';
import { buildFunction, isParameter } from './blocks/function.js';
import type { Library } from './blocks/library.js';
import type { Files, LoadedFile } from './files.js';
import type { BlockValue, Closure, Value } from './values/value.js';

interface Top {
  readonly name: string;
  readonly value: BlockValue | Closure;
  readonly file: LoadedFile;
}

function candidatesIn(file: LoadedFile): Top[] {
  const isModule = (value: Value): value is BlockValue | Closure =>
    value.kind === 'block' || value.kind === 'function';
  return [...file.definitions]
    .flatMap(([name, value]) => (isModule(value) ? [{ name, value, file }] : []))
    .reverse();
}

function namedTop(files: readonly LoadedFile[], name: string): Top {
  const candidates = [...files].reverse().flatMap(candidatesIn);
  const top = candidates.find((candidate) => candidate.name === name);
  if (top) return top;
  const hint = suggestion(
    name,
    candidates.map((candidate) => candidate.name),
  );
  throw errorAt(undefined, `there is no stage, pipe or function '${name}' to be the top${hint}`);
}

/** Nothing, if the file's own statements are the design. */
function defaultTop(file: LoadedFile): Top | undefined {
  const candidates = candidatesIn(file);
  const used = new Set(
    candidates.flatMap(({ name, value }) =>
      value.kind === 'block' ? [...value.syntax.subjects].filter((other) => other !== name) : [],
    ),
  );
  const hasPorts = ({ value }: Top): boolean =>
    value.kind === 'function' &&
    value.syntax.inputs.every((input) => input.type ?? input.value ?? isParameter(input));
  return (
    candidates.find(({ name }) => name === 'top') ??
    candidates.find(({ name, value }) => value.kind === 'block' && !used.has(name)) ??
    candidates.find(({ value }) => value.kind === 'function' && value.syntax.isProc) ??
    (file.isScript ? undefined : candidates.slice(0, 1).find(hasPorts))
  );
}

function parameterNames({ value }: Top): string[] {
  if (value.kind === 'function') return value.syntax.inputs.filter(isParameter).map(({ name = '' }) => name);
  return [...value.syntax.header].filter(([, { flags }]) => flags.has('parameter')).map(([name]) => name);
}

export interface TopOptions {
  readonly top?: string;
  /** As source text. */
  readonly parameters?: Readonly<Record<string, string>>;
  readonly substitution?: Substitution;
}

function substitutionIn(files: Files, { module, by, file }: Substitution): Library['substitute'] {
  const definitions = file === undefined ? files.definitions() : [...files.load(file).definitions];
  const blocks = definitions.flatMap(([name, value]) => (value.kind === 'block' ? [{ name, value }] : []));
  const substitute = blocks.find(({ name }) => name === by)?.value;
  if (!substitute) throw noSubstitute(by, file, blocks);
  return (block) => (block.syntax.name === module ? substitute : block);
}

export function buildTop(
  files: Files,
  library: Library,
  paths: readonly string[],
  options: TopOptions,
): Module {
  const loaded = paths.map((path) => files.load(path));
  if (options.substitution) library.substitute = substitutionIn(files, options.substitution);
  const path = paths[paths.length - 1];
  const top =
    options.top === undefined ? defaultTop(loaded[loaded.length - 1]) : namedTop(loaded, options.top);
  const known = top ? parameterNames(top) : [];
  const parameters = new Map(
    Object.entries(options.parameters ?? {}).map(([name, text]) => {
      if (top && known.includes(name)) return [name, files.valueIn(top.file, `<parameter ${name}>`, text)];
      throw errorAt(undefined, `the top has no parameter '${name}'${suggestion(name, known)}`);
    }),
  );
  let module: Module = {
    name: basename(path, extname(path)),
    inputs: [],
    outputs: [],
    variables: [],
    items: [],
  };
  if (top?.value.kind === 'block')
    module = library.compile({ block: top.value, parameters, types: new Map() }).module;
  else if (top) module = buildFunction(files, top.value, top.name, parameters);
  if (files.effects.length === 0) return module;
  return { ...module, items: [{ kind: 'block', runs: 'initial', body: files.effects }, ...module.items] };
}
