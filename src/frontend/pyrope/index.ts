// The Pyrope front end: source files to LNAST.
//
// The program is run at compile time (`program/`), on values that are constants or logic (`values/`). Each run-time
// branch is taken both ways and joined (`logic/`), and each stage or pipe becomes a module (`blocks/`).

import { extname, resolve } from 'node:path';
import type { Tree } from '../../lnast/tree.js';
import { errorAt } from '../../support/diagnostics.js';
import type { readVerilog, VerilogOptions } from '../verilog/index.js';
import { Library } from './blocks/library.js';
import type { ReadModule } from './blocks/wrapper.js';
import { Files } from './files.js';
import { TIME_UNIT } from './logic/netlist.js';
import { Progress } from './program/unit.js';
import { buildTop } from './top.js';
import { startCounting } from './values/effort.js';
import { Fault } from './values/value.js';

/** Few designs wrap Verilog, so its front end is loaded only once one turns out to. */
class VerilogNeeded extends Error {}

function isPyrope(path: string): boolean {
  return extname(path).toLowerCase() === '.prp';
}

function compile(paths: readonly string[], options: VerilogOptions, read?: typeof readVerilog): Tree {
  startCounting();
  const progress = new Progress(options.warn, options.reuse);
  const verilogPaths = paths.filter((path) => !isPyrope(path));
  const { substitution } = options;
  const inPyrope = isPyrope(substitution?.file ?? '.prp');
  const precisions = new Set<number>();
  const readModule: ReadModule = (files, top, parameters) => {
    if (!read) throw new VerilogNeeded();
    // The key of a block says nothing of Verilog files.
    options.reuse?.spoil();
    const all = [...new Map([...verilogPaths, ...files].map((path) => [resolve(path), path])).values()];
    if (all.length === 0 && !options.libraryDirs?.length)
      throw new Fault(`no file is given for module '${top}'`);
    const tree = read(all, {
      ...options,
      top,
      parameters: Object.fromEntries(parameters),
      substitution: inPyrope ? undefined : substitution,
    });
    if (precisions.add(tree.timescale.precision).size > 1) {
      throw new Fault('the Verilog modules of one design must have the same time precision');
    }
    return tree.top;
  };
  const files = new Files(progress, options.includeDirs ?? [], options.reuse);
  try {
    const top = buildTop(files, new Library(files, readModule, options.reuse), paths.filter(isPyrope), {
      ...options,
      substitution: inPyrope ? substitution : undefined,
    });
    if (verilogPaths.length > 0 && precisions.size === 0) {
      throw errorAt(
        undefined,
        `'${verilogPaths[0]}' is not used: no block of the Pyrope design wraps a Verilog module`,
      );
    }
    const [precision = TIME_UNIT] = precisions;
    return { top, timescale: { unit: Math.max(TIME_UNIT, precision), precision } };
  } catch (error) {
    throw error instanceof Fault ? progress.report(error) : error;
  }
}

/** Files that are not Pyrope are Verilog, for the blocks that wrap a module. */
export async function readPyrope(paths: readonly string[], options: VerilogOptions): Promise<Tree> {
  try {
    return compile(paths, options);
  } catch (error) {
    if (!(error instanceof VerilogNeeded)) throw error;
    return compile(paths, options, (await import('../verilog/index.js')).readVerilog);
  }
}
