// How names, numbers and nodes are written in the textual forms of LGraph and LNAST.

import type { Bounds, Effect, Graph, Instruction, NodeId, Store } from './graph.js';
import type { CaseTable } from './ops.js';
import { backward } from './traverse.js';

/** As it is if it is plain, and otherwise between backquotes with the escapes of JSON. */
export function nameText(name: string, isReserved = false): string {
  if (!isReserved && /^[A-Za-z_$][\w$.]*$/.test(name)) return name;
  return `\`${JSON.stringify(name).slice(1, -1).replaceAll('`', '\\u0060')}\``;
}

export function numberText(value: bigint): string {
  return value < 256n ? `${value}` : `0x${value.toString(16)}`;
}

/** `8'5`, `32'0x1000`. */
export function constantText(width: number, value: bigint): string {
  return `${width}'${numberText(value)}`;
}

export function boundsText({ left, right }: Bounds): string {
  return `[${left}:${right}]`;
}

export function armText(table: CaseTable, arm: number): string {
  return arm === table.labels.length ? 'default' : `(${table.labels[arm].map(numberText).join(', ')})`;
}

/** A text for each of some named things, in order. The second with one name is `name#2`. */
export function distinctNames<Item extends { readonly name: string }>(
  textOf: (name: string) => string = nameText,
): (item: Item) => string {
  const texts = new Map<Item, string>();
  const counts = new Map<string, number>();
  return (item) => {
    let text = texts.get(item);
    if (text === undefined) {
      const count = (counts.get(item.name) ?? 0) + 1;
      counts.set(item.name, count);
      texts.set(item, (text = textOf(item.name) + (count > 1 ? `#${count}` : '')));
    }
    return text;
  };
}

/** The first name that the user has for each node. Elements of an array are numbered from 0. */
export function nodeNames({ signals }: Graph): Map<NodeId, string> {
  const names = new Map<NodeId, string>();
  for (const signal of signals.toReversed()) {
    if (!('nodes' in signal)) continue;
    const isArray = signal.dimensions.length > 0;
    signal.nodes.forEach((node, element) =>
      names.set(node, isArray ? `${signal.name}[${element}]` : signal.name),
    );
  }
  return names;
}

/** What a node does, without its operands. */
export function nodeTitle(graph: Graph, id: NodeId): string {
  const node = graph.nodes[id];
  switch (node.op) {
    case 'const':
      return constantText(node.width, node.value);
    case 'slice':
      return `slice[${node.offset + node.width - 1}:${node.offset}]`;
    case 'real':
      return `real.${node.fn}`;
    case 'input':
      return `input ${nameText(graph.inputs[node.port].name)}`;
    case 'output': {
      const instance = graph.instances[node.instance];
      return `output ${nameText(instance.name)}.${nameText(instance.graph.outputs[node.port].name)}`;
    }
    case 'read':
      return `read ${nameText(graph.storage[node.storage].name)}`;
    default:
      return node.op;
  }
}

const OPERAND_FIELDS = ['enable', 'address', 'value', 'mask', 'delay', 'unless', 'ticks', 'count'] as const;

/** The nodes that a store, effect or instruction uses, each with a word for its part. */
export function labelledOperands(user: Store | Effect | Instruction): [label: string, node: NodeId][] {
  const fields = user as Partial<Record<(typeof OPERAND_FIELDS)[number], NodeId>>;
  const operands: [string, NodeId][] = [];
  for (const { edge, signal, reset } of 'triggers' in user ? user.triggers : []) {
    operands.push([reset ? `reset ${edge}` : edge, signal]);
  }
  for (const field of OPERAND_FIELDS) if (fields[field] !== undefined) operands.push([field, fields[field]]);
  for (const arg of 'call' in user ? user.call.args : [])
    if ('value' in arg) operands.push(['argument', arg.value]);
  return operands;
}

/** The nodes that anything depends on, in order. Building a graph leaves others behind. */
export function liveNodes(graph: Graph): NodeId[] {
  const users = [...graph.stores, ...graph.effects, ...graph.processes.flatMap(({ code }) => code)];
  const roots = [
    ...graph.outputs.map(({ node }) => node),
    ...graph.storage.flatMap(({ driver }) => driver ?? []),
    ...graph.instances.flatMap(({ inputs }) => inputs),
    ...graph.signals.flatMap((signal) => ('nodes' in signal ? signal.nodes : [])),
    ...[...(graph.fluid?.inputs ?? []), ...(graph.fluid?.outputs ?? [])].flatMap(({ waits }) => waits ?? []),
    ...users.flatMap((user) => labelledOperands(user).map(([, node]) => node)),
  ];
  return backward(graph, roots).sort((a, b) => a - b);
}
