// One graph as one module.

import type { Graph, NodeId, Order, Timescale, Trigger } from '../../lgraph/graph.js';
import { lengthOf, lowestIndex } from '../../lgraph/names.js';
import { forward } from '../../lgraph/traverse.js';
import type { Warn } from '../../support/diagnostics.js';
import { guarded } from './branches.js';
import { Calls } from './calls.js';
import { ALWAYS_COMB, DECLARE_STARTED } from './combinational.js';
import { literal } from './expressions.js';
import { spell } from './identifiers.js';
import { LegalGraph } from './legalize.js';
import { merge, type Item } from './merge.js';
import { declarationOf, Nets, type Interface, type Net } from './nets.js';
import { indented, Printer, simulatedOnly, wrapped } from './printer.js';
import { Processes } from './processes.js';
import { splitByResets } from './resets.js';
import { Scope } from './scope.js';
import { operandsOf, statementsIn, type Body, type Operand } from './statements.js';
import { Writes } from './writes.js';

/** Yosys takes minutes over a loop that clears a large memory. */
const MAX_CLEARED_WORDS = 256;

/** An `always` block of flops, of a latch, or of prints. */
interface Block {
  readonly head: string;
  readonly body: Body;
  readonly simulated: boolean;
  /** It reads the time, or wakes before nets have settled, so it computes its own operands. */
  readonly computes: boolean;
}

interface Triggered {
  readonly triggers: readonly Trigger[];
  readonly enable: NodeId;
  readonly subject: number;
  readonly body: Body;
}

function byOrder(a: { order: Order }, b: { order: Order }): number {
  const at = a.order.findIndex((place, index) => place !== b.order[index]);
  return at < 0 ? a.order.length - b.order.length : a.order[at] - (b.order[at] ?? -Infinity);
}

function commas(items: readonly string[]): string[] {
  return items.map((item, at) => (at < items.length - 1 ? `${item},` : item));
}

export class ModuleWriter {
  readonly legal: LegalGraph;
  readonly nets: Nets;
  private readonly graph: Graph;
  private readonly writes: Writes;
  private readonly calls: Calls;
  private readonly procedural: Printer;
  /** The scopes of the expressions that events watch. */
  private readonly watchers = new Map<string, Scope>();
  private readonly timed: ReadonlySet<NodeId>;

  constructor(
    source: Graph,
    timescale: Timescale,
    private readonly interfaceOf: (instance: number) => Interface,
    private readonly warn: Warn,
  ) {
    const legal = (this.legal = new LegalGraph(source, timescale));
    const nets = (this.nets = new Nets(legal));
    this.graph = legal.graph;
    this.writes = new Writes(legal, nets);
    this.calls = new Calls(legal, nets);
    this.procedural = new Printer(legal, (operands) => ({
      scope: new Scope(legal, nets, operands, 'reg'),
      local: true,
    }));
    const time = this.graph.nodes.findIndex(({ op }) => op === 'time');
    this.timed = new Set(time < 0 ? [] : forward(this.graph, [time]));
  }

  text(name: string): string {
    const { legal, nets, writes, calls, procedural } = this;
    const blocks = [...this.latches(), ...this.flops(), ...this.effects()];
    const scope = this.mainScope(blocks);
    const printer = this.printerIn(scope);
    const always = blocks.map(({ head, body, simulated, computes }) => {
      const lines = (computes ? procedural : printer).under(head, body);
      return simulated ? simulatedOnly(lines) : lines;
    });
    const event = (triggers: readonly Trigger[]): string => this.event(triggers);
    const watched = (operand: Operand): string => this.watched(operand);
    const processes = new Processes({
      legal,
      nets,
      writes,
      calls,
      printer: procedural,
      warn: this.warn,
      event,
      watched,
    }).blocks();
    const start = this.start();
    const logic = [
      ...this.logic(scope),
      ...[...this.watchers.values()].flatMap((watcher) => this.logic(watcher)),
    ];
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
    if (net.dimensions && net.setAtStart && this.staysMemory(net))
      return `(* nomem2reg *) ${declarationOf(net)}`;
    const init = net.init === undefined ? '' : ` = ${literal(net.width, net.init)}`;
    return declarationOf(net) + (init && net.setAtStart ? ` \`ifndef SYNTHESIS${init} \`endif` : init);
  }

  /** Yosys makes registers of a table that only a loop fills, and then fails to fill them. Some writes need that. */
  private staysMemory(net: Net): boolean {
    const { stores, processes } = this.graph;
    const writes = (write: object): boolean =>
      'storage' in write && this.nets.storage[write.storage as number] === net;
    const isPlain = stores.every((store) => store.triggers.length === 1 || !writes(store));
    return isPlain && processes.every(({ start, code }) => start !== 'always' || !code.some(writes));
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

  private watched(operand: Operand): string {
    const key = `${operand.node} ${operand.as === 'name'}`;
    let scope = this.watchers.get(key);
    if (!scope) this.watchers.set(key, (scope = new Scope(this.legal, this.nets, [operand], 'wire')));
    return scope.expressions.operand(operand.node, operand.as);
  }

  private event(triggers: readonly Trigger[]): string {
    const { logic } = this.legal;
    const terms = triggers.flatMap(({ edge, signal }) => {
      const { op, args } = logic.nodes[signal];
      const parts =
        edge === 'change' && op === 'concat'
          ? args.filter((part) => logic.value(part) === undefined)
          : [signal];
      const prefix = { rise: 'posedge ', fall: 'negedge ', change: '' }[edge];
      return parts.map((node) => prefix + this.watched({ node, as: op === 'const' ? 'name' : 'bits' }));
    });
    return `@(${terms.length > 0 ? [...new Set(terms)].join(' or ') : this.watched({ node: logic.constant(1, 0), as: 'name' })})`;
  }

  private latches(): Block[] {
    return this.graph.storage.flatMap(({ kind, driver }, subject) => {
      if (driver === undefined || kind === 'sample') return [];
      const body = merge(this.writes.latch(subject, driver).map((statement) => ({ subject, statement })));
      return body.length > 0 ? [{ head: ALWAYS_COMB, body, simulated: false, computes: false }] : [];
    });
  }

  private flops(): Block[] {
    return this.triggered(
      this.graph.stores
        .flatMap((store) => splitByResets(this.legal.logic, store))
        .map((store) => ({
          ...store,
          subject: store.storage,
          body: this.writes.store(store),
        })),
      false,
    );
  }

  private effects(): Block[] {
    const effects = this.graph.effects.toSorted(byOrder);
    return this.triggered(
      effects.map((effect) => ({ ...effect, subject: 0, body: this.calls.lines(effect.call) })),
      true,
    );
  }

  /** One block for each set of triggers. */
  private triggered(parts: readonly Triggered[], simulated: boolean): Block[] {
    const groups = new Map<string, { triggers: readonly Trigger[]; items: Item[] }>();
    for (const { triggers, enable, subject, body } of parts) {
      const key = triggers
        .map(({ edge, signal }) => `${edge} ${signal}`)
        .sort()
        .join();
      const group = groups.get(key) ?? { triggers, items: [] };
      if (body.length === 0) continue;
      groups.set(key, group);
      for (const statement of guarded(this.legal.logic, this.writes.isNamed, enable, body))
        group.items.push({ subject, statement });
    }
    return [...groups.values()].map(({ triggers, items }) => {
      const edges = triggers.map(({ edge, signal }): Operand => ({
        node: signal,
        as: edge === 'fall' ? 'false' : 'bits',
      }));
      const body = merge(items, triggers.length > 1 ? edges : []);
      const nodes = statementsIn(body)
        .flatMap(operandsOf)
        .map(({ node }) => node);
      const isTimed =
        this.timed.size > 0 &&
        nodes.some((node) => this.timed.has(node) || this.legal.uses[node] === undefined);
      const computes = isTimed || triggers.some(({ edge }) => edge === 'change');
      return { head: `always ${this.event(triggers)}`, body, simulated, computes };
    });
  }

  /** What comes before any process. Memories that the design leaves unknown are cleared for simulation only. */
  private start(): string[][] {
    const { path } = this.calls;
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
