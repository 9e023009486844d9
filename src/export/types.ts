// A TypeScript interface for a design's ports, with which a testbench gets completion and checking.

import type { Design, Port } from '../lgraph/graph.js';

function property({ name, width }: Port): string {
  return `    ${/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name)}: ${width};`;
}

function group(name: string, ports: readonly Port[]): string[] {
  return ports.length > 0
    ? [`  ${name}: {`, ...ports.map(property), '  };']
    : [`  ${name}: Record<never, number>;`];
}

export function designTypes({ top }: Design): string {
  const lines = [
    '// Written by `sluice emit types`.',
    '',
    "/** The top module's ports and their widths, for `load<Ports>(...)`. */",
    'export interface Ports {',
    ...group('inputs', top.inputs),
    ...group('outputs', top.outputs),
    '}',
  ];
  return `${lines.join('\n')}\n`;
}
