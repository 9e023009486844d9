// Follows all the paths through a body, with what each has assigned so far.

import type { Body, Label, Statement, Variable } from '../../../lnast/tree.js';

export interface Assigned {
  /** The bits that are assigned, whichever way was taken. */
  readonly bits: bigint;
  /** Its value, if that is known. */
  readonly value?: bigint;
}

type Changes = ReadonlyMap<Variable, Assigned>;

/** A branch holds only what it changes, so that starting one costs nothing. */
export class Path {
  private readonly changes = new Map<Variable, Assigned>();

  constructor(private readonly parent?: Path) {}

  get(variable: Variable): Assigned | undefined {
    return this.changes.get(variable) ?? this.parent?.get(variable);
  }

  set(variable: Variable, assigned: Assigned): void {
    this.changes.set(variable, assigned);
  }

  /** What has changed since it branched off from a path. */
  since(origin: Path): Map<Variable, Assigned> {
    const all =
      this.parent && this.parent !== origin ? this.parent.since(origin) : new Map<Variable, Assigned>();
    for (const [variable, assigned] of this.changes) all.set(variable, assigned);
    return all;
  }

  /** Goes on from where some branches end. Tells whether any does. */
  rejoin(branches: readonly Changes[]): boolean {
    const met = new Map<Variable, Assigned & { readonly count: number }>();
    for (const changes of branches) {
      for (const [variable, { bits, value }] of changes) {
        const other = met.get(variable) ?? { bits, value, count: 0 };
        met.set(variable, {
          bits: bits & other.bits,
          value: value === other.value ? value : undefined,
          count: other.count + 1,
        });
      }
    }
    for (const [variable, assigned] of met) {
      this.set(
        variable,
        assigned.count === branches.length ? assigned : { bits: this.get(variable)?.bits ?? 0n },
      );
    }
    return branches.length > 0;
  }
}

/** Each method tells whether the path goes on after it. */
export abstract class PathWalk {
  private readonly exits = new Map<Label, { readonly origin: Path; readonly taken: Changes[] }>();

  protected abstract step(statement: Statement, path: Path): boolean;

  protected run(body: Body, path: Path): boolean {
    return body.every((statement) => this.step(statement, path));
  }

  protected oneOf(bodies: readonly Body[], path: Path): boolean {
    return path.rejoin(bodies.flatMap((body) => this.branch(body, path)));
  }

  /** Takes a designer's word that a `case` without a default lists all the values that occur. */
  protected cases({ arms, table }: Statement & { readonly kind: 'case' }, path: Path): boolean {
    return this.oneOf(
      arms.filter((arm, at) => arm.length > 0 || at === 0 || at < table.labels.length),
      path,
    );
  }

  protected block({ label, body }: Statement & { readonly kind: 'block' }, path: Path): boolean {
    const taken: Changes[] = [];
    this.exits.set(label, { origin: path, taken });
    const ended = this.branch(body, path);
    this.exits.delete(label);
    return path.rejoin([...ended, ...taken]);
  }

  protected exit(label: Label, path: Path): false {
    const exit = this.exits.get(label);
    exit?.taken.push(path.since(exit.origin));
    return false;
  }

  private branch(body: Body, origin: Path): Changes[] {
    const path = new Path(origin);
    return this.run(body, path) ? [path.since(origin)] : [];
  }
}
