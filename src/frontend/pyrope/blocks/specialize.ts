// Compiles the instances of a pipe, each with the types that reach its ports, and attaches them to their nets.

import { FluidLane } from '../logic/ports.js';
import type { Source } from '../program/annotations.js';
import type { Context } from '../program/context.js';
import { spend } from '../values/effort.js';
import { BOOLEAN } from '../values/integers.js';
import { alignedTo, checkIndex } from '../values/tuples.js';
import { typeOf } from '../values/types.js';
import { Fault, type Type } from '../values/value.js';
import type { Compiled, PlainLane, PortGroup, Request } from './interface.js';
import { describeEnd, isSameLayout, Nets, type End, type Net } from './nets.js';
import type { Connection, Member, NetName, Wiring } from './wiring.js';

export type Compile = (request: Request) => Compiled;

export interface Placed {
  readonly compiled: Compiled;
  /** What its plain inputs are given, where that is not a net. */
  readonly values: Map<PlainLane, Source & { readonly loc: End['loc'] }>;
}

/** What each of the ports of a connection is on. */
function spread(
  connection: Connection,
  { name, lanes, isArray }: PortGroup,
): [lane: number, to: NetName | Source][] {
  const { lane } = connection;
  if (lane !== undefined && !isArray) throw new Fault(`'${name}' is one port, and takes no index`);
  const only = lane === undefined ? (isArray ? undefined : 0) : checkIndex(lane, lanes.length);
  if ('source' in connection) {
    const { source } = connection;
    if (only !== undefined) return [[only, source]];
    return alignedTo([], lanes.length, source.value).map((value, at) => [at, { ...source, value }]);
  }
  const { nets } = connection;
  if (typeof nets !== 'object') {
    return only === undefined ? lanes.map((_, at) => [at, nets && `${nets}[${at}]`]) : [[only, nets]];
  }
  const wanted = only === undefined ? lanes.length : 1;
  if (nets.length !== wanted)
    throw new Fault(`'${name}' takes ${wanted} net${wanted > 1 ? 's' : ''}, not ${nets.length}`);
  return nets.map((net, at) => [only ?? at, net]);
}

export class Specialization {
  readonly nets: Nets;
  readonly placed = new Map<Member, Placed>();

  constructor(
    private readonly context: Context,
    private readonly wiring: Wiring,
    private readonly ownPorts: ReadonlyMap<string, PortGroup>,
    private readonly compile: Compile,
  ) {
    this.nets = new Nets(wiring);
    this.placeAll();
    // An output may have been inferred before its reader's type was known.
    const isStale = ({ writer, type }: Net): boolean =>
      writer?.member !== undefined && type !== undefined && !isSameLayout(type, writer.lane.knownType);
    if ([...this.nets.all].some(isStale)) {
      this.nets.detach();
      this.placed.clear();
      this.placeAll();
    }
    for (const { type, writer, readers } of this.nets.all) {
      for (const end of [writer, ...readers])
        if (end?.lane instanceof FluidLane && !end.member) end.lane.type ??= type;
    }
    this.nets.checkEnds();
  }

  /** An instance goes once the types of its inputs are known. If none can, the first goes without. */
  private placeAll(): void {
    for (const { isInput, lanes, loc } of this.ownPorts.values()) {
      for (const lane of lanes)
        this.attach(this.nets.get(lane.name), { lane, loc }, isInput ? 'writer' : 'reader', true);
    }
    const members = [...this.wiring.members.values()];
    const isGeneric = (member: Member): boolean =>
      member.connections.some((connection) => this.isOpen(member, connection));
    for (const member of members) if (!isGeneric(member)) this.place(member);
    const waiting = new Map<Net, Member[]>();
    const advance = (queue: Member[]): void => {
      for (const member of queue) {
        if (this.placed.has(member)) continue;
        const awaited = this.awaitedNet(member);
        if (awaited) (waiting.get(awaited) ?? waiting.set(awaited, []).get(awaited))?.push(member);
        else wake(this.place(member), queue);
      }
    };
    const wake = (nets: readonly Net[], queue: Member[]): Member[] => {
      for (const net of nets) for (const member of waiting.get(net)?.splice(0) ?? []) queue.push(member);
      return queue;
    };
    advance([...members]);
    for (const member of members) if (!this.placed.has(member)) advance(wake(this.place(member), []));
  }

  private isOpen({ block }: Member, { port }: Connection): boolean {
    return block.syntax.header.get(port)?.subject === undefined;
  }

  /** The first net of a connection. Before the block is compiled, a name may be a net or an array of them. */
  private firstNet(member: Member, connection: Connection): Net | undefined {
    if ('source' in connection) return undefined;
    const name = [connection.nets].flat().find((net) => net !== undefined);
    const hasCount = member.block.syntax.header
      .get(connection.port)
      ?.options.some(({ key }) => key.kind === 'name' && key.name === 'count');
    const isBus = hasCount && connection.lane === undefined && typeof connection.nets === 'string';
    return name === undefined ? undefined : this.nets.get(isBus ? `${name}[0]` : name);
  }

  private isInput({ block }: Member, { port }: Connection): boolean {
    return block.syntax.header.get(port)?.flags.has('input') === true;
  }

  private awaitedNet(member: Member): Net | undefined {
    spend(member.connections.length / 4);
    const open = member.connections.filter(
      (connection) => this.isOpen(member, connection) && this.isInput(member, connection),
    );
    return open.map((connection) => this.firstNet(member, connection)).find((net) => net && !net.type);
  }

  private typesOf(member: Member): Map<string, Type> {
    const types = new Map<string, Type>();
    const open = member.connections.filter((connection) => this.isOpen(member, connection));
    for (const connection of open) {
      const net = this.firstNet(member, connection);
      const type =
        'source' in connection
          ? this.context.at(connection.loc, () => typeOf(connection.source.value))
          : net?.type;
      if (type && !types.has(connection.port)) types.set(connection.port, type);
    }
    for (const connection of open) {
      const isUnconnected = this.isInput(member, connection) && !this.firstNet(member, connection);
      if (isUnconnected && !types.has(connection.port)) types.set(connection.port, BOOLEAN);
    }
    return types;
  }

  private attach(net: Net, end: End, role: 'writer' | 'reader', isTyped: boolean): void {
    const { lane } = end;
    const type = lane instanceof FluidLane ? lane.type : lane.knownType;
    this.nets.attach(net, end, role);
    if (type) this.nets.offer(net, type, isTyped, describeEnd(end));
  }

  /** Gives the nets that it is on. */
  private place(member: Member): Net[] {
    const { context } = this;
    const request = { ...member, types: this.typesOf(member) };
    const compiled = context.progress.inside(`instance '${member.name}'`, member.loc, () =>
      this.compile(request),
    );
    spend(compiled.module.inputs.length + compiled.module.outputs.length);
    const placed: Placed = { compiled, values: new Map() };
    const connected = new Set<FluidLane | PlainLane>();
    const touched: Net[] = [];
    for (const connection of member.connections) {
      const { port, loc } = connection;
      const group = compiled.ports.get(port);
      if (!group)
        throw new Fault(`with these parameters, '${member.block.syntax.name}' has no port '${port}'`, loc);
      for (const [at, to] of context.at(loc, () => spread(connection, group))) {
        const lane = group.lanes[at];
        if (connected.has(lane)) throw new Fault(`'${lane.name}' is connected twice`, loc);
        connected.add(lane);
        if (typeof to === 'object') placed.values.set(lane as PlainLane, { ...to, loc });
        if (typeof to !== 'string') continue;
        touched.push(this.nets.get(to));
        this.attach(
          this.nets.get(to),
          { member, lane, loc },
          group.isInput ? 'reader' : 'writer',
          group.isTyped,
        );
      }
    }
    for (const { isInput, lanes } of compiled.ports.values()) {
      const loose = lanes.find((lane) => !connected.has(lane) && (isInput || lane instanceof FluidLane));
      if (loose)
        throw new Fault(
          `port '${loose.name}' of '${member.name}' is not connected; write '${loose.name}:_' if it is not used`,
          member.loc,
        );
    }
    this.placed.set(member, placed);
    return touched;
  }
}
