// A design as Verilog: one module for each graph, children first.

import { withUnit } from '../../../runtime/vcd/time-unit.js';
import type { Design, Graph, Timescale } from '../../lgraph/graph.js';
import { graphsOf } from '../../lgraph/traverse.js';
import { expandFluid } from '../../passes/fluid/index.js';
import type { Warn } from '../../support/diagnostics.js';
import { ALWAYS_COMB, DEFINE_ALWAYS_COMB } from './combinational.js';
import { Namespace } from './identifiers.js';
import { ModuleWriter } from './module.js';
import type { Interface } from './nets.js';
import { waiversFor } from './waivers.js';

/** A port, signal or memory in the written text. No name is escaped. */
export interface Place {
  readonly module: string;
  readonly name: string;
  /** Hierarchical, from the top module's name. */
  readonly path: string;
}

export interface WrittenDesign {
  readonly text: string;
  /** Takes a hierarchical name below the top. */
  readonly locate: (name: string) => Place | undefined;
}

function framed(
  modules: readonly string[],
  graphs: readonly Graph[],
  { unit, precision }: Timescale,
): string {
  const hasMacro = modules.some((text) => text.includes(ALWAYS_COMB));
  const header = [
    '// Written by Sluice.',
    ...(unit === 0 && precision === 0
      ? []
      : [`\`timescale ${withUnit(1, unit)} / ${withUnit(1, precision)}`]),
    ...(hasMacro ? DEFINE_ALWAYS_COMB : []),
    '/* verilator lint_save */',
    ...waiversFor(graphs),
  ];
  const footer = ['/* verilator lint_restore */', ...(hasMacro ? ['`undef ALWAYS_COMB'] : [])];
  return [...header, '', ...modules, ...footer, ''].join('\n');
}

export function writeVerilog(design: Design, warn: Warn): WrittenDesign {
  const { top, timescale } = expandFluid(design, { sleep: false });
  const names = new Namespace();
  // Verilator cannot have a port with the name of the top module.
  const clashes = [...top.inputs, ...top.outputs].some(({ name }) => name === top.name);
  const topName = names.keep(clashes ? `${top.name}_top` : top.name || 'top');
  const interfaces = new Map<Graph, Interface>();
  const interfaceOf = (graph: Graph): Interface => interfaces.get(graph) as Interface;
  const written: Graph[] = [];
  const modules = graphsOf(top).map((graph) => {
    const name = graph === top ? topName : names.keep(graph.name);
    const writer = new ModuleWriter(graph, timescale, (at) => interfaceOf(graph.instances[at].graph), warn);
    interfaces.set(graph, { name, nets: writer.nets });
    written.push(writer.legal.graph);
    return writer.text(name);
  });
  const locate = (graph: Graph, path: string, name: string): Place | undefined => {
    const { name: module, nets } = interfaceOf(graph);
    const net = nets.declared.get(name);
    if (net) return { module, name: net.name, path: `${path}.${net.name}` };
    const places = graph.instances.map((instance, at) =>
      name.startsWith(`${instance.name}.`)
        ? locate(instance.graph, `${path}.${nets.instances[at]}`, name.slice(instance.name.length + 1))
        : undefined,
    );
    return places.find(Boolean);
  };
  return { text: framed(modules, written, timescale), locate: (name) => locate(top, topName, name) };
}
