// The Verilog and SystemVerilog front end: source files to LNAST.

import type { Tree } from '../../lnast/tree.js';
import { errorAt, suggestion, type Warn } from '../../support/diagnostics.js';
import type { Substitution } from '../substitution.js';
import { DesignElaboration } from './hierarchy/design.js';
import { Library } from './hierarchy/library.js';
import { Effort } from './scopes/effort.js';
import type * as ast from './syntax/ast.js';
import { parseExpression, SourceParser, type SyntaxOptions } from './syntax/index.js';

export interface VerilogOptions extends SyntaxOptions {
  /** By default, every module that nothing instantiates. */
  readonly top?: string;
  /** Folders searched for `NAME.v` or `NAME.sv` when no file defines module `NAME`. */
  readonly libraryDirs?: readonly string[];
  /** Parameters of the top module, as source text. */
  readonly parameters?: Readonly<Record<string, string>>;
  readonly substitution?: Substitution;
}

function namedTop(library: Library, name: string): ast.Module {
  const module = library.definition(name);
  if (module && module.kind !== 'primitive') return module;
  throw errorAt(
    undefined,
    `there is no module '${name}' to be the top${suggestion(name, library.modules.keys())}`,
  );
}

const MAX_LISTED_TOPS = 10;

/** Whether it has a parameter with no default, which `given` does not set. */
function lacksParameter({ parameters = [] }: ast.Module, given: object): boolean {
  return parameters.some(({ declarators }) =>
    declarators.some(({ name, init }) => !init && !Object.hasOwn(given, name)),
  );
}

function findTops(library: Library, parameters: object, warn: Warn): ast.Module[] {
  const modules = [...library.modules.values()].filter((module) => module.kind !== 'primitive');
  const used = new Set(
    modules.flatMap((module) => library.childrenOf(module).filter((name) => name !== module.name)),
  );
  const candidates = library.given.filter((module) => module.kind !== 'interface');
  const unused = candidates.filter((module) => !used.has(module.name));
  const complete = unused.filter((module) => !lacksParameter(module, parameters));
  const tops = complete.length > 0 ? complete : unused;
  if (tops.length === 0) {
    throw errorAt(
      candidates.at(0)?.loc,
      candidates.length > 0
        ? 'there is no top module, because the modules instantiate one another; name one with --top'
        : 'the files define no module',
    );
  }
  for (const { name, loc } of complete.length > 0
    ? unused.filter((module) => lacksParameter(module, parameters))
    : [])
    warn(loc, `nothing instantiates '${name}', and it has a parameter with no default, so it does not run`);
  const ported = tops.find((module) => module.ports.length > 0);
  if (ported && tops.length > 1) {
    const names = tops
      .slice(0, MAX_LISTED_TOPS)
      .map(({ name }) => `'${name}'`)
      .join(', ');
    const more = tops.length > MAX_LISTED_TOPS ? ` and ${tops.length - MAX_LISTED_TOPS} more` : '';
    warn(
      ported.loc,
      `nothing instantiates ${names}${more}, so all are top modules, with inputs that read 0; pick one with --top`,
    );
  }
  return tops;
}

export function readVerilog(paths: readonly string[], options: VerilogOptions): Tree {
  const { top, libraryDirs = [], parameters = {}, warn, reuse, substitution } = options;
  const parser = new SourceParser(options);
  const library = new Library(parser, paths, libraryDirs, top, substitution);
  const tops = top === undefined ? findTops(library, parameters, warn) : [namedTop(library, top)];
  const values = Object.entries(parameters).map(
    ([name, text]) => [name, parseExpression({ path: `<parameter ${name}>`, text })] as const,
  );
  const effort = new Effort(parser.tokens);
  const design = new DesignElaboration(library, tops, warn, reuse, effort);
  try {
    return design.once(tops, `top ${JSON.stringify(parameters)}`, () => design.elaborate(new Map(values)));
  } catch (error) {
    // Each kind of nesting has its limit, but several kinds together can still exhaust the stack.
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw errorAt(
      effort.place,
      'calls, statements and the definitions that this depends on are nested too deeply',
    );
  }
}
