// LGraph in Graphviz's DOT language, with a cluster for each graph.

import type { Design, Effect, Graph, Instruction, Link, Node, NodeId, Store } from './graph.js';
import { handshakePorts, portAt } from './links.js';
import { armText, distinctNames, labelledOperands, liveNodes, nodeNames, nodeTitle } from './notation.js';
import { graphsOf } from './traverse.js';

/** Graphviz refuses very long strings, and nobody reads them. */
const MAX_LINE = 80;

function quoted(...lines: string[]): string {
  const escaped = lines.map((line) =>
    (line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}...` : line)
      .replace(/[\p{Cc}\p{Cs}]/gu, '?')
      .replace(/["\\]/g, '\\$&')
      .replaceAll('&', '&amp;'),
  );
  return `"${escaped.join('\\n')}"`;
}

/** What tells an operand from the others, where their order matters. */
function operandLabel(node: Node, index: number): string {
  if (node.op === 'mux') return ['if', 'then', 'else'][index];
  if (node.op === 'select')
    return ['selector', 'otherwise'][index] ?? armText(node.table, node.arms[index - 2]);
  const isSymmetric = ['and', 'or', 'xor', 'add', 'mul', 'eq'].includes(node.op);
  return isSymmetric || node.args.length === 1 ? '' : `${index}`;
}

/** The inputs of an instance that are drawn. In a pipe, links stand for the handshakes and the clock goes without saying. */
function plainInputs(parent: Graph, { inputs, fluid }: Graph): number[] {
  const hidden =
    parent.fluid?.kind === 'pipe' && fluid ? handshakePorts(fluid).inputs.add(fluid.clock) : undefined;
  return [...inputs.keys()].filter((port) => !hidden?.has(port));
}

/** A pipe without what its links stand for. */
function asDrawn(graph: Graph): Graph {
  if (graph.fluid?.kind !== 'pipe') return graph;
  const hidden = handshakePorts(graph.fluid).outputs;
  return {
    ...graph,
    outputs: graph.outputs.filter((_, port) => !hidden.has(port)),
    instances: graph.instances.map((instance) => ({
      ...instance,
      inputs: plainInputs(graph, instance.graph).map((port) => instance.inputs[port]),
    })),
    signals: [],
  };
}

class Cluster {
  private readonly lines: string[] = [];
  private constants = 0;

  /** `prefix` keeps its vertices apart from those of other clusters. */
  constructor(
    private readonly graph: Graph,
    private readonly prefix: string,
    private readonly graphName: (graph: Graph) => string,
  ) {}

  draw(): string {
    const graph = asDrawn(this.graph);
    const names = nodeNames(this.graph);
    for (const id of liveNodes(graph)) this.node(id, names.get(id));
    graph.outputs.forEach(({ name, node }, port) => {
      this.vertex(`output${port}`, 'house', name);
      this.use(node, `output${port}`);
    });
    for (const link of graph.fluid?.links ?? []) this.link(link);
    graph.storage.forEach(({ kind, name, width, depth, driver }, id) => {
      this.vertex(
        `storage${id}`,
        'box3d',
        `${kind} ${name}`,
        kind === 'memory' ? `${width} x ${depth}` : `${width}`,
      );
      if (driver !== undefined) this.use(driver, `storage${id}`);
    });
    for (const store of graph.stores) this.operands(store, `storage${store.storage}`);
    graph.effects.forEach((effect, index) => {
      this.vertex(`effect${index}`, 'note', effect.call.name);
      this.operands(effect, `effect${index}`);
    });
    graph.processes.forEach(({ start, code }, index) => this.process(`process${index}`, start, code));
    graph.instances.forEach(({ name, graph: inner, inputs }, index) => {
      this.vertex(`instance${index}`, 'component', name, this.graphName(inner));
      const ports = plainInputs(graph, inner);
      inputs.forEach((input, at) => this.use(input, `instance${index}`, inner.inputs[ports[at]].name));
    });
    const label = `label=${quoted(`${graph.fluid ? `${graph.fluid.kind} ` : ''}${this.graphName(this.graph)}`)};`;
    return `  subgraph cluster_${this.prefix} {\n    ${[label, ...this.lines].join('\n    ')}\n  }\n`;
  }

  private vertex(id: string, shape: string, ...label: string[]): void {
    this.lines.push(`${this.prefix}_${id} [shape=${shape}, label=${quoted(...label)}];`);
  }

  private edge(from: string, to: string, label = ''): void {
    this.lines.push(`${this.prefix}_${from} -> ${this.prefix}_${to}${label && ` [label=${quoted(label)}]`};`);
  }

  /** A bold edge, with its name and width. An end that is the pipe's own port gets a vertex. */
  private link(link: Link): void {
    const [from, to] = (['from', 'to'] as const).map((side) => {
      const { instance, port } = link[side];
      const found = portAt(this.graph, link, side);
      const name = found?.port.name ?? '';
      if (instance === undefined) this.vertex(`${side}${port}`, side === 'from' ? 'invhouse' : 'house', name);
      return {
        id: `${this.prefix}_${instance === undefined ? `${side}${port}` : `instance${instance}`}`,
        name,
        width: found?.width,
      };
    });
    const label = quoted(`${link.name}: ${from.width}`, `${from.name} to ${to.name}`);
    this.lines.push(`${from.id} -> ${to.id} [style=${link.through ? 'dashed' : 'bold'}, label=${label}];`);
  }

  /** Each use of a constant gets its own vertex, which keeps long edges out of the picture. */
  private use(id: NodeId, user: string, label = ''): void {
    const isConstant = this.graph.nodes[id].op === 'const';
    const source = isConstant ? `constant${this.constants++}` : `node${id}`;
    if (isConstant) this.vertex(source, 'plaintext', nodeTitle(this.graph, id));
    this.edge(source, user, label);
  }

  private operands(user: Store | Effect | Instruction, vertex: string): void {
    for (const [label, id] of labelledOperands(user)) this.use(id, vertex, label);
  }

  private node(id: NodeId, name: string | undefined): void {
    const node = this.graph.nodes[id];
    if (node.op === 'const') return;
    const shape =
      node.op === 'input'
        ? 'invhouse'
        : node.op === 'mux' || node.op === 'select'
          ? 'invtrapezium'
          : 'ellipse';
    this.vertex(
      `node${id}`,
      shape,
      nodeTitle(this.graph, id),
      `${name === undefined ? '' : `${name}: `}${node.width}`,
    );
    node.args.forEach((arg, index) => this.use(arg, `node${id}`, operandLabel(node, index)));
    if (node.op === 'read') this.edge(`storage${node.storage}`, `node${id}`);
    if (node.op === 'output') this.edge(`instance${node.instance}`, `node${id}`);
  }

  private process(vertex: string, start: string, code: readonly Instruction[]): void {
    this.vertex(vertex, 'tab', `${start} process`);
    const written = new Set<number>();
    for (const instruction of code) {
      this.operands(instruction, vertex);
      if ('storage' in instruction) written.add(instruction.storage);
      if (instruction.kind !== 'call') continue;
      const { args, result } = instruction.call;
      for (const arg of [...args, result]) if (arg && 'place' in arg) written.add(arg.place);
    }
    for (const storage of written) this.edge(vertex, `storage${storage}`);
  }
}

/** Nodes that nothing uses are left out. */
export function designToDot({ top }: Design): string {
  const graphName = distinctNames<Graph>((name) => name);
  const clusters = graphsOf(top).map((graph, index) => new Cluster(graph, `g${index}`, graphName).draw());
  return `digraph ${quoted(top.name)} {\n${clusters.join('')}}\n`;
}
