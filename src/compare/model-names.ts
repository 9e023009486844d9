// Finds the C++ names that Verilator gave to ports and variables, by reading what it generated.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Graph } from '../lgraph/graph.js';

export interface ModelNames {
  /** The member of the model for each port. Unpacked arrays are left out. */
  readonly ports: ReadonlyMap<string, string>;
  /** The member of the symbol table for each exposed variable, by hierarchical name. */
  readonly variables: ReadonlyMap<string, string>;
  /** Whether the design has delays or event controls in procedures. */
  readonly isTimed: boolean;
  /** Whether the model has a function that re-evaluates all combinational logic. */
  readonly canSettle: boolean;
}

const ESCAPES: Readonly<Record<string, string>> = {
  __SYM__: '',
  __DOT__: '.',
  __BRA__: '[',
  __KET__: ']',
  __: '.',
};

/** Undoes Verilator's escapes. A double underscore that is none of them separates instances. */
function demangle(name: string): string {
  return name.replace(
    /_?__0([0-9a-fA-F]{2})|__(?:(?:SYM|DOT|BRA|KET)__)?(?!_0[0-9a-fA-F]{2})/g,
    (escape, code?: string) =>
      code === undefined ? ESCAPES[escape] : escape.slice(0, -5) + String.fromCharCode(parseInt(code, 16)),
  );
}

export function readModelNames(folder: string): ModelNames {
  const read = (file: string): string => readFileSync(join(folder, file), 'latin1');
  const declarations = read('Vtop.h').matchAll(/^\s*(?:VL_(?:IN|OUT|INOUT)\w*\(|double )&(\w+)[,;]/gm);
  const tables = readdirSync(folder).filter((file) => /^Vtop__Syms.*\.cpp$/.test(file));
  const exposed = tables
    .map(read)
    .join('')
    .matchAll(/varInsert\(.*?&\((TOP(?:\.|__)([\w.]+))\)/g);
  return {
    ports: new Map([...declarations].map(([, member]) => [demangle(member), member])),
    variables: new Map([...exposed].map(([, member, path]) => [demangle(path), member])),
    isTimed: /^VM_TIMING = 1/m.test(read('Vtop_classes.mk')),
    canSettle: read('Vtop.cpp').includes('void Vtop___024root___eval_settle(Vtop___024root* vlSelf);'),
  };
}

/** A variable as Verilator's configuration files name it, and its hierarchical name from the top module's. */
export interface Variable {
  readonly module: string;
  readonly name: string;
  readonly path: string;
}

function findBelow(graph: Graph, name: string, path: string): Variable | undefined {
  if (graph.signals.some((signal) => signal.name === name)) {
    return { module: graph.name, name: name.slice(name.lastIndexOf('.') + 1), path };
  }
  const instance = graph.instances.find((candidate) => name.startsWith(`${candidate.name}.`));
  return instance && findBelow(instance.graph, name.slice(instance.name.length + 1), path);
}

/** `name` is hierarchical, with or without the top module's name in front. */
export function findVariable(top: Graph, name: string): Variable | undefined {
  const prefix = top.name === '' ? '' : `${top.name}.`;
  const inside = name.startsWith(prefix) ? findBelow(top, name.slice(prefix.length), name) : undefined;
  return inside ?? findBelow(top, name, prefix + name);
}
