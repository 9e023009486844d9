// One graph as one module.

import type { Graph, StorageId, Timescale } from '../../lgraph/graph.js';
import { lengthOf, lowestIndex } from '../../lgraph/names.js';
import type { Warn } from '../../support/diagnostics.js';
import { alwaysBlocks, type Block } from './blocks.js';
import { Calls } from './calls.js';
import { ALWAYS_COMB, DECLARE_STARTED } from './combinational.js';
import { Events } from './events.js';
import { literal } from './expressions.js';
import { spell } from './identifiers.js';
import { LegalGraph } from './legalize.js';
import { declarationOf, Nets, type Interface, type Net } from './nets.js';
import { indented, Printer, simulatedOnly, wrapped } from './printer.js';
import { Processes } from './processes.js';
import { Scope } from './scope.js';
import { operandsOf, statementsIn } from './statements.js';
import type { Writers } from './writers.js';
import { Writes } from './writes.js';

/** Yosys takes minutes over a loop that clears a large memory. */
const MAX_CLEARED_WORDS = 256;

function commas(items: readonly string[]): string[] {
  return items.map((item, at) => (at < items.length - 1 ? `${item},` : item));
}

/** The storage with a write that synthesis cannot make a memory's port of. */
function writtenAsRegisters({ stores, processes }: Graph): StorageId[] {
  const steps = processes.flatMap(({ start, code }) => (start === 'always' ? code : []));
  const writes = [...stores.filter(({ triggers }) => triggers.length !== 1), ...steps];
  return writes.flatMap((write) => ('storage' in write ? write.storage : []));
}

export class ModuleWriter {
  readonly legal: LegalGraph;
  readonly nets: Nets;
  private readonly graph: Graph;
  private readonly writers: Writers;
  private readonly asRegisters: ReadonlySet<Net>;

  constructor(
    source: Graph,
    timescale: Timescale,
    private readonly interfaceOf: (instance: number) => Interface,
    private readonly warn: Warn,
  ) {
    const legal = (this.legal = new LegalGraph(source, timescale));
    const nets = (this.nets = new Nets(legal));
    this.graph = legal.graph;
    const [writes, calls, events] = [
      new Writes(legal, nets),
      new Calls(legal, nets),
      new Events(legal, nets),
    ];
    this.writers = { legal, nets, writes, calls, events };
    this.asRegisters = new Set(writtenAsRegisters(legal.graph).map((id) => nets.storage[id]));
  }

  text(name: string): string {
    const { legal, nets, writers } = this;
    const procedural = new Printer(legal, (operands) => ({
      scope: new Scope(legal, nets, operands, 'reg'),
      local: true,
    }));
    const blocks = alwaysBlocks(writers);
    const scope = this.mainScope(blocks);
    const printer = this.printerIn(scope);
    const always = blocks.map(({ head, body, simulated, computes }) => {
      const lines = (computes ? procedural : printer).under(head, body);
      return simulated ? simulatedOnly(lines) : lines;
    });
    const processes = new Processes(writers, procedural, this.warn).blocks();
    const start = this.start();
    const logic = [scope, ...writers.events.scopes()].flatMap((own) => this.logic(own));
    const declarations = nets.all
      .filter(({ direction }) => !direction)
      .map((net) => `${this.declaration(net)};`);
    const started = [...logic, ...always].some(([head]) => head?.startsWith(ALWAYS_COMB))
      ? DECLARE_STARTED
      : [];
    const sections = [
      declarations,
      started,
      ...start,
      this.aliases(scope),
      ...logic,
      ...this.instances(scope),
      ...always,
      ...processes,
    ];
    const body = sections.filter((lines) => lines.length > 0).flatMap((lines) => ['', ...lines]);
    const ports = commas([...nets.inputs, ...nets.outputs].map((net) => this.declaration(net)));
    const head =
      ports.length > 0 ? [`module ${spell(name)} (`, ...indented(ports), ');'] : [`module ${spell(name)};`];
    return [...head, ...indented(body.slice(1)), 'endmodule', ''].map(wrapped).join('\n');
  }

  private printerIn(scope: Scope): Printer {
    return new Printer(this.legal, () => ({ scope, local: false }));
  }

  private declaration(net: Net): string {
    // Yosys makes registers of a table that only a loop fills, and then fails to fill them.
    if (net.dimensions && net.setAtStart && !this.asRegisters.has(net))
      return `(* nomem2reg *) ${declarationOf(net)}`;
    const init = net.init === undefined ? '' : ` = ${literal(net.width, net.init)}`;
    return declarationOf(net) + (init && net.setAtStart ? ` \`ifndef SYNTHESIS${init} \`endif` : init);
  }

  private mainScope(blocks: readonly Block[]): Scope {
    const { nets } = this;
    const statements = statementsIn(blocks.flatMap(({ body, computes }) => (computes ? [] : body)));
    const inputs = this.graph.instances.flatMap((instance) => instance.inputs);
    const nodes = [...nets.driven.map(({ node }) => node), ...inputs].map((node) => ({ node }));
    const defined = nets.driven
      .filter(({ net, node }) => nets.results.get(node) === net)
      .map(({ node }) => node);
    return new Scope(
      this.legal,
      nets,
      [...statements.flatMap(operandsOf), ...nodes],
      'wire',
      nets.results,
      new Set(defined),
    );
  }

  /** Nets that show a constant or another net. */
  private aliases(scope: Scope): string[] {
    return this.nets.driven
      .filter(({ net, node }) => this.nets.results.get(node) !== net)
      .map(({ net, node }) => `assign ${spell(net.name)} = ${scope.expressions.operand(node)};`);
  }

  /** Runs of assignments, and between them the blocks of those that take a `case`. */
  private logic(scope: Scope): string[][] {
    const sections: string[][] = [[]];
    for (const { net, node, body } of scope.definitions) {
      if (body) sections.push(this.printerIn(scope).under(ALWAYS_COMB, body), []);
      else
        sections[sections.length - 1].push(
          `assign ${spell(net.name)} = ${scope.expressions.definition(node)};`,
        );
    }
    return sections;
  }

  private instances(scope: Scope): string[][] {
    const { nets, graph } = this;
    const read = graph.instances.map(() => new Map<number, Net>());
    for (const [id, net] of nets.sources) {
      const node = graph.nodes[id];
      if (node.op === 'output') read[node.instance].set(node.port, net);
    }
    return graph.instances.map((instance, at) => {
      const {
        name,
        nets: { inputs, outputs },
      } = this.interfaceOf(at);
      const connections = [
        ...inputs.map(
          (port, index) => `.${spell(port.name)}(${scope.expressions.operand(instance.inputs[index])})`,
        ),
        ...outputs.map((port, index) => {
          const net = read[at].get(index);
          return `.${spell(port.name)}(${net ? spell(net.name) : ''})`;
        }),
      ];
      return [`${spell(name)} ${spell(nets.instances[at])} (`, ...indented(commas(connections)), ');'];
    });
  }

  /** What comes before any process. Memories that the design leaves unknown are cleared for simulation only. */
  private start(): string[][] {
    const { path } = this.writers.calls;
    const counters: string[] = [];
    const fills = this.graph.storage.flatMap(({ kind, init, width, depth }, id) => {
      if (kind !== 'memory') return [];
      const { name, dimensions = [] } = this.nets.storage[id];
      const loops = dimensions.map((bounds, at) => {
        const i = (counters[at] ??= this.nets.names.invent('word'));
        return `for (${i} = ${lowestIndex(bounds)}; ${i} < ${lowestIndex(bounds) + lengthOf(bounds)}; ${i} = ${i} + 1) `;
      });
      const word = spell(name) + dimensions.map((_, at) => `[${counters[at]}]`).join('');
      const lines = [`initial ${loops.join('')}${word} = ${literal(width, init ?? 0n)};`];
      return init === undefined || (init === 0n && depth > MAX_CLEARED_WORDS) ? simulatedOnly(lines) : lines;
    });
    const declared = counters.length > 0 ? [`integer ${counters.join(', ')};`] : [];
    return [[...declared, ...fills], simulatedOnly(path ? [`initial $sformat(${path.name}, "%m");`] : [])];
  }
}
