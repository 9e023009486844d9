// From files to a design. The ending of a file's name picks its front end, which is loaded only then.

import { extname } from 'node:path';
import type { Substitution } from '../frontend/substitution.js';
import type { Design } from '../lgraph/graph.js';
import { lower } from '../lnast/lower.js';
import type { Tree } from '../lnast/tree.js';
import { errorAt, formatDiagnostic, readSource, type Warn } from '../support/diagnostics.js';
import { checkKind } from '../support/options.js';
import type { Reuse } from '../support/reuse.js';
import type { SourceOptions } from './types.js';

type Files = string | readonly string[];

export interface ReadOptions extends SourceOptions {
  /** Given to read a design again and again, each time only what has changed. */
  readonly reuse?: Reuse;
  readonly substitution?: Substitution;
}

export function warningSink({ onWarning }: SourceOptions): (message: string) => void {
  return onWarning ?? ((message): void => void process.stderr.write(`${message}\n`));
}

/** Says each warning once, though a module may be elaborated for many sets of parameters. */
export function warnOnce(options: SourceOptions): Warn {
  const sink = warningSink(options);
  const said = new Set<string>();
  return (loc, message) => {
    const text = formatDiagnostic('warning', loc, message);
    if (!said.has(text)) sink(text);
    said.add(text);
  };
}

/** The one file with this ending, which holds a whole, elaborated design. */
function soleFile(files: Files, ending: string, { parameters = {} }: SourceOptions): string | undefined {
  const paths = [files].flat();
  if (paths.length === 0) throw errorAt(undefined, 'no design files were given');
  const path = paths.find((file) => extname(file).toLowerCase() === ending);
  if (path === undefined) return undefined;
  if (paths.length > 1)
    throw errorAt(undefined, `'${path}' holds a whole design, and cannot be read with other files`);
  if (Object.keys(parameters).length > 0) throw errorAt(undefined, `'${path}' has no parameters left to set`);
  return path;
}

function asText(kind: string, values: SourceOptions['parameters'] = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => {
      checkKind(`the ${kind} '${name}'`, value, 'string', 'number', 'bigint');
      return [name, String(value)];
    }),
  );
}

export async function readTree(files: Files, options: ReadOptions): Promise<Tree> {
  const netlist = soleFile(files, '.json', options);
  if (netlist !== undefined) throw errorAt(undefined, `'${netlist}' is a netlist, which has no LNAST form`);
  const dump = soleFile(files, '.lnast', options);
  if (dump !== undefined) return (await import('../lnast/parse.js')).parseTree(readSource(dump));
  const paths = [files].flat();
  const read = paths.some((path) => extname(path).toLowerCase() === '.prp')
    ? (await import('../frontend/pyrope/index.js')).readPyrope
    : (await import('../frontend/verilog/index.js')).readVerilog;
  const [parameters, defines] = [asText('parameter', options.parameters), asText('macro', options.defines)];
  return read(paths, { ...options, parameters, defines, warn: warnOnce(options) });
}

async function readAsWritten(files: Files, options: ReadOptions): Promise<Design> {
  const netlist = soleFile(files, '.json', options);
  if (netlist !== undefined) {
    const { readYosys } = await import('../frontend/yosys/index.js');
    return readYosys(netlist, { top: options.top, warn: warnOnce(options) });
  }
  const design = lower(await readTree(files, options), warnOnce(options), options.reuse);
  const dump = soleFile(files, '.lnast', options);
  if (dump === undefined) return design;
  if (options.top !== undefined && options.top !== design.top.name)
    throw errorAt(
      undefined,
      `'${dump}' holds a whole design, whose top cannot be changed to '${options.top}'`,
    );
  // A front end makes only sound trees, but LNAST may have been written by hand.
  (await import('../lgraph/verify.js')).verify(design);
  return design;
}

export function asksForTransform({ repipe, collapse, jitter }: SourceOptions): boolean {
  return (repipe ?? collapse ?? jitter) !== undefined;
}

export async function readDesign(files: Files, options: ReadOptions): Promise<Design> {
  checkKind("a design that is no builder's design()", files, 'string', 'strings');
  const design = await readAsWritten(files, options);
  if (!asksForTransform(options)) return design;
  return (await import('../passes/fluid/transform/index.js')).transformDesign(design, options);
}
