// A design as Verilog: one module for each graph, children first.

import { withUnit } from '../../../runtime/vcd/time-unit.js';
import type { Design, Graph } from '../../lgraph/graph.js';
import { graphsOf } from '../../lgraph/traverse.js';
import { expandFluid } from '../../passes/fluid/index.js';
import { ALWAYS_COMB, DEFINE_ALWAYS_COMB } from './combinational.js';
import { Namespace } from './identifiers.js';
import { ModuleWriter } from './module.js';
import type { Interface } from './nets.js';
import { waiversFor } from './waivers.js';

export function designToVerilog(design: Design): string {
  const { top, timescale } = expandFluid(design, { sleep: false });
  const graphs = graphsOf(top);
  const names = new Namespace();
  const topName = names.keep(top.name || 'top');
  const interfaces = new Map<Graph, Interface>();
  const written: Graph[] = [];
  const modules = graphs.map((graph) => {
    const name = graph === top ? topName : names.keep(graph.name);
    const writer = new ModuleWriter(graph, timescale, (at) => interfaces.get(graph.instances[at].graph)!);
    interfaces.set(graph, { name, inputs: writer.nets.inputs, outputs: writer.nets.outputs });
    written.push(writer.legal.graph);
    return writer.text(name);
  });
  const { unit, precision } = timescale;
  const hasMacro = modules.some((text) => text.includes(ALWAYS_COMB));
  const footer = ['/* verilator lint_restore */', ...(hasMacro ? ['`undef ALWAYS_COMB'] : []), ''];
  const header = [
    '// Written by Sluice.',
    ...(unit === 0 && precision === 0
      ? []
      : [`\`timescale ${withUnit(1, unit)} / ${withUnit(1, precision)}`]),
    ...(hasMacro ? DEFINE_ALWAYS_COMB : []),
    '/* verilator lint_save */',
    ...waiversFor(written),
    '',
  ];
  return [header.join('\n'), ...modules, footer.join('\n')].join('\n');
}
