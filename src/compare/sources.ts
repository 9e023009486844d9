// What Verilator is given to read: the user's own Verilog, or for any other design the Verilog that Sluice writes.

import { extname, resolve } from 'node:path';
import type { Design } from '../lgraph/graph.js';
import type { Scenario } from '../run/scenario.js';
import { findVariable, type Variable } from './model-names.js';

export interface Sources {
  /** For Verilator. `write` puts a file into the build folder and gives its path. */
  commandLine(write: (name: string, text: string) => string): string[];
  /** What a port of the top is called in the Verilog. */
  port(name: string): string;
  variable(name: string): Variable | undefined;
}

const NOT_VERILOG = ['.prp', '.json', '.lnast'];

function ownSources({ files, options }: Scenario, { top }: Design): Sources {
  // A path must not be taken for an option.
  const path = (file: string): string => (/^[-+]/.test(file) ? resolve(file) : file);
  return {
    commandLine: () => [
      ...(top.name === '' ? [] : ['--top-module', top.name]),
      ...[...(options.includeDirs ?? []), ...(options.libraryDirs ?? [])].flatMap((folder) => ['-y', folder]),
      ...Object.entries(options.defines ?? {}).map(([name, text]) => `-D${name}=${text}`),
      ...Object.entries(options.parameters ?? {}).map(([name, value]) => `-G${name}=${value}`),
      ...files.map(path),
    ],
    port: (name) => name,
    variable: (name) => findVariable(top, name),
  };
}

async function writtenSources(design: Design): Promise<Sources> {
  const { writeVerilog } = await import('../export/verilog/index.js');
  // Its warnings are about synthesis.
  const { text, locate } = writeVerilog(design, () => {});
  const prefix = `${design.top.name}.`;
  return {
    commandLine: (write) => [write('design.sv', text)],
    port: (name) => locate(name)?.name ?? name,
    variable: (name) =>
      (name.startsWith(prefix) ? locate(name.slice(prefix.length)) : undefined) ?? locate(name),
  };
}

export async function sourcesOf(scenario: Scenario, design: Design): Promise<Sources> {
  const isVerilog = scenario.files.every((file) => !NOT_VERILOG.includes(extname(file).toLowerCase()));
  return isVerilog ? ownSources(scenario, design) : writtenSources(design);
}
