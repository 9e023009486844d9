// The nets of a pipe. Each has a writer, readers and a type, and may have several names.

import { suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { FluidLane } from '../logic/ports.js';
import { describeType } from '../values/types.js';
import { Fault, type Type } from '../values/value.js';
import type { PlainLane } from './interface.js';
import type { Member, Wiring } from './wiring.js';

/** A port of an instance or, with no member, of the pipe. */
export interface End {
  readonly member?: Member;
  readonly lane: FluidLane | PlainLane;
  readonly loc: Location;
}

export interface Net {
  readonly name: string;
  writer?: End;
  readonly readers: End[];
  /** Joined to `_`, so that it needs no writer, or no reader. */
  isEmpty?: boolean;
  isDropped?: boolean;
  type?: Type;
  /** Its type is that of a declaration, and not one that was inferred. */
  isTyped?: boolean;
  /** What gave it its type. */
  origin?: string;
}

export function describeEnd({ member, lane }: End): string {
  return `'${member ? `${member.name}.` : ''}${lane.name}'`;
}

export function isSameLayout(a: Type, b: Type): boolean {
  return a === b || describeType(a, 'layout') === describeType(b, 'layout');
}

export class Nets {
  private readonly nets = new Map<string, Net>();
  private readonly aliases = new Map<string, string>();

  constructor({ joins, links }: Wiring) {
    for (const { from, to } of joins) {
      if (from === undefined || to === undefined) continue;
      const [root, other] = [this.rootOf(from), this.rootOf(to)];
      if (root !== other) this.aliases.set(other, root);
    }
    for (const { from, to } of joins) {
      if (from === undefined && to !== undefined) this.get(to).isEmpty = true;
      if (to === undefined && from !== undefined) this.get(from).isDropped = true;
    }
    for (const { name, type } of links) {
      const net = this.get(name);
      if (net.type && !isSameLayout(net.type, type)) throw new Fault(`link '${name}' is given two types`);
      this.offer(net, type, true, 'its declaration');
    }
  }

  get all(): Iterable<Net> {
    return this.nets.values();
  }

  find(name: string): Net | undefined {
    return this.nets.get(this.rootOf(name));
  }

  get(name: string): Net {
    const root = this.rootOf(name);
    let net = this.nets.get(root);
    if (!net) this.nets.set(root, (net = { name: root, readers: [] }));
    return net;
  }

  /** A declared type beats one that was inferred, and otherwise the first stays. */
  offer(net: Net, type: Type, isTyped: boolean, origin: string): void {
    if (net.isTyped || (net.type && !isTyped)) return;
    [net.type, net.isTyped, net.origin] = [type, isTyped, origin];
  }

  attach(net: Net, end: End, role: 'writer' | 'reader'): void {
    if (role === 'reader') return void net.readers.push(end);
    if (net.writer) {
      throw new Fault(
        `net '${net.name}' has two writers, ${describeEnd(net.writer)} and ${describeEnd(end)}`,
        end.loc,
      );
    }
    net.writer = end;
  }

  /** Forgets the ends and the inferred types, for a second try. */
  detach(): void {
    for (const net of this.all) {
      net.writer = undefined;
      net.readers.length = 0;
      if (!net.isTyped) net.type = undefined;
    }
  }

  checkEnds(): void {
    const all = [...this.all];
    const unread = all.filter(
      ({ writer, readers, isDropped }) =>
        writer?.lane instanceof FluidLane && readers.length === 0 && !isDropped,
    );
    for (const { name, writer, readers, isEmpty } of all) {
      if (writer && isEmpty)
        throw new Fault(`net '${name}' has a writer, but is also connected from '_'`, writer.loc);
      if (writer || isEmpty || readers.length === 0) continue;
      const hint = suggestion(
        name,
        unread.map((net) => net.name),
      );
      throw new Fault(`nothing writes net '${name}'${hint}`, readers[0].loc);
    }
    const [{ name, writer } = { name: '', writer: undefined }] = unread;
    if (writer)
      throw new Fault(`nothing reads net '${name}'; to drop its tokens, connect it to '_'`, writer.loc);
    for (const net of all) this.checkAgreement(net);
  }

  private checkAgreement({ name, writer, readers, type, origin }: Net): void {
    const ends = writer ? [writer, ...readers] : readers;
    for (const end of ends) {
      if (end.lane instanceof FluidLane !== ends[0].lane instanceof FluidLane) {
        throw new Fault(
          `net '${name}' joins a fluid port and a plain one: ${describeEnd(ends[0])} and ${describeEnd(end)}`,
          end.loc,
        );
      }
      if (!type || isSameLayout(type, end.lane.knownType)) continue;
      throw new Fault(
        `${describeEnd(end)} is ${describeType(end.lane.knownType)}, but net '${name}' is ${describeType(type)}, from ${origin}`,
        end.loc,
      );
    }
  }

  private rootOf(name: string): string {
    const passed: string[] = [];
    for (let next; (next = this.aliases.get(name)) !== undefined; name = next) passed.push(name);
    for (const alias of passed) this.aliases.set(alias, name);
    return name;
  }
}
