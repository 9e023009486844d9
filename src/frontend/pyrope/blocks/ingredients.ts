// Says what a block is compiled from, so that a later compilation can reuse it: its syntax, what an instance gives
// it, and the values of the names outside it that it mentions, through any functions and blocks among those.

import type { Reuse } from '../../../support/reuse.js';
import type { Scope } from '../program/scope.js';
import type { Unit } from '../program/unit.js';
import { namesIn } from '../syntax/names.js';
import { describeType } from '../values/types.js';
import type { BlockValue, Closure, Type, Value } from '../values/value.js';
import type { Request } from './interface.js';

/** Each value once, in the order in which they are reached. A value names the others by their numbers. */
class Description {
  /** False once something is reached that belongs to a module being built. */
  isLasting = true;
  private readonly numbers = new Map<Value, number>();

  constructor(
    private readonly reuse: Reuse,
    private readonly fileUnit: Unit,
  ) {}

  readonly refer = (value: Value | undefined): string => {
    if (!value) return '-';
    if (!this.numbers.has(value)) this.numbers.set(value, this.numbers.size);
    return `#${this.numbers.get(value)}`;
  };

  named(values: Iterable<readonly [string, Value | Type]>): string[] {
    return [...values].map(([name, value]) => `${name}=${this.refer(value)}`).sort();
  }

  lines(): string[] {
    const lines: string[] = [];
    for (const value of this.numbers.keys()) lines.push(this.describe(value));
    return lines;
  }

  private describe(value: Value): string {
    const { refer } = this;
    switch (value.kind) {
      case 'integer':
        this.isLasting &&= value.min === value.max;
        return `${value.min}:${value.size ? describeType(value.size) : ''}`;
      case 'string':
        return JSON.stringify([value.text, value.loc?.file.path]);
      case 'type':
        return describeType(value);
      case 'tuple':
        return `(${value.items.map(refer)}) ${JSON.stringify(value.names)} ${value.types?.map(refer)}`;
      case 'range':
        return `${refer(value.from)}..${refer(value.to)} ${value.count}`;
      case 'function':
        return `${this.code(value)} ${value.name} ${refer(value.type)} ${this.named(value.attributes ?? [])}`;
      case 'block':
        return this.code(value);
      default:
        return value.kind;
    }
  }

  private code({ syntax, scope }: Closure | BlockValue): string {
    return `${this.reuse.identity(syntax)} ${[...namesIn(syntax)].flatMap((name) => this.outer(scope, name))}`;
  }

  private outer(scope: Scope, name: string): string[] {
    const place = scope.find(name)?.place;
    if (!place) return [];
    const { holder, unit, steps, attributes } = place;
    this.isLasting &&= unit === this.fileUnit && steps.length === 0;
    if (!this.isLasting) return [];
    const value = holder.current ? holder.current() : holder.read();
    return [`${name}=${this.refer(value)}:${this.refer(holder.type)}[${this.named(attributes)}]`];
  }
}

/** Nothing for a block that sees more than constants. `fileUnit` is that of the code at the roots of files. */
export function lastingKey(reuse: Reuse, fileUnit: Unit, request: Request): string | undefined {
  const description = new Description(reuse, fileUnit);
  description.refer(request.block);
  const byName = <T>(map: ReadonlyMap<string, T>): [string, T][] =>
    [...map].sort(([a], [b]) => (a < b ? -1 : 1));
  const given = description.named(byName(request.parameters).map(([name, { value }]) => [name, value]));
  const key = ['block', given, description.named(byName(request.types)), ...description.lines()].join('\n');
  return description.isLasting ? key : undefined;
}
