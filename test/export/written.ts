// Writes a design as Verilog, and hands the file to each tool that must take it.

import { join } from 'node:path';
import { emit } from '../../src/api/emit.js';
import type { LoadOptions } from '../../src/index.js';
import { runTool, tempFolder } from '../support/oracles.js';

/** The path of the written file, which lasts until the running test ends. */
export async function written(files: string | string[], options: LoadOptions = {}) {
  const text = await emit('verilog', [files].flat(), { onWarning: () => {}, ...options });
  return join(tempFolder({ 'written.v': text }), 'written.v');
}

/** Throws on any warning. */
export function lint(path: string) {
  runTool('verilator', ['--lint-only', '--timing', path]);
}

/** Reads the file as Verilog-2005, and gives what the further commands print. */
export function yosys(path: string, commands = '') {
  return runTool('yosys', [
    '-Q',
    '-p',
    `read_verilog ${path}; hierarchy -check -auto-top; proc; ${commands}`,
  ]);
}
