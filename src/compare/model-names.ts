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
  /** If the model lets a harness evaluate all its combinational logic again. */
  readonly settling: Settling | undefined;
}

/** C++: a function of the model, and a statement that calls it for `top`. */
interface Settling {
  readonly declaration: string;
  readonly statement: string;
}

/** One for each way in which versions of Verilator do it. */
const SETTLINGS: readonly Settling[] = [
  {
    declaration: 'void Vtop___024root___eval_settle(Vtop___024root* vlSelf);',
    statement: 'Vtop___024root___eval_settle(top.rootp);',
  },
  {
    declaration: 'bool Vtop___024root___eval_stl(Vtop___024root* vlSelf, CData/*0:0*/ firstIteration);',
    statement: 'for (bool first = true; Vtop___024root___eval_stl(top.rootp, first);) first = false;',
  },
];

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

/** Such as `TOP.soc__DOT__count`. Older versions of Verilator register each by a call, and newer ones by tables. */
function exposedMembers(symbols: string): string[] {
  const single = [...symbols.matchAll(/varInsert\w*\(.*?&\((TOP(?:\.|__)[\w.]+)\)/g)].map(
    ([, member]) => member,
  );
  const tables = new Map(
    [...symbols.matchAll(/VlVarTableEntry (\w+)\[\] = \{$([^]*?)^\};/gm)].map(([, name, rows]) => [
      name,
      [...rows.matchAll(/offsetof\(\w+, (\w+)\)/g)].map(([, member]) => member),
    ]),
  );
  const listed = [...symbols.matchAll(/varsInsertFromTable\((\w+), \d+, &\((TOP\w*)\)/g)].flatMap(
    ([, table, instance]) => (tables.get(table) ?? []).map((member) => `${instance}.${member}`),
  );
  return [...single, ...listed];
}

export function readModelNames(folder: string): ModelNames {
  const read = (file: string): string => readFileSync(join(folder, file), 'latin1');
  const declarations = read('Vtop.h').matchAll(/^\s*(?:VL_(?:IN|OUT|INOUT)\w*\(|double )&(\w+)[,;]/gm);
  const tables = readdirSync(folder).filter((file) => /^Vtop__Syms.*\.cpp$/.test(file));
  const exposed = exposedMembers(tables.map(read).join(''));
  const model = read('Vtop.cpp');
  return {
    ports: new Map([...declarations].map(([, member]) => [demangle(member), member])),
    variables: new Map(exposed.map((member) => [demangle(member.replace(/^TOP(\.|__)/, '')), member])),
    isTimed: /^VM_TIMING = 1/m.test(read('Vtop_classes.mk')),
    settling: SETTLINGS.find(({ declaration }) => model.includes(declaration)),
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
