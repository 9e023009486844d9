// Cuts a large function into several. V8 optimizes a function past a certain size slowly, or not at all.

import { callOf, load, store } from './expr.js';
import type { Case, Code, Expr, KernelFunction, Place, Statement } from './ir.js';
import { codeSize, localsOf, mapOperands, mapParts, partsOf } from './walk.js';
import { isWide } from './wide.js';

type NewScratch = (width: number) => Place;

/** Consecutive runs of items, each no larger than the limit unless a single item is. */
export function runsOf<Item>(
  items: readonly Item[],
  sizeOf: (item: Item) => number,
  limit: number,
): Item[][] {
  const runs: Item[][] = [];
  // Runs of about equal size, not full ones and a stub.
  const total = items.reduce((sum, item) => sum + sizeOf(item), 0);
  const target = Math.min(limit, (1.2 * total) / Math.ceil(total / limit));
  let room = -1;
  for (const item of items) {
    const size = sizeOf(item);
    if (size > room) {
      runs.push([]);
      room = target;
    }
    runs[runs.length - 1].push(item);
    room -= size;
  }
  return runs;
}

class Splitter {
  readonly pieces: KernelFunction[] = [];

  constructor(
    private readonly whole: KernelFunction,
    private readonly limit: number,
  ) {}

  /** The same code, within the limit. */
  fit(code: Code): Code {
    if (codeSize(code) <= this.limit) return code;
    const statements = code.map((statement) => this.fitStatement(statement));
    if (codeSize(statements) <= this.limit || statements.length === 1) return statements;
    const runs = runsOf(statements, (statement) => codeSize([statement]), this.limit);
    return this.fit(runs.map((run) => this.outline(run)));
  }

  private outline(body: Code): Statement {
    const { hasBase, name: stem } = this.whole;
    const name = `${stem}_${this.pieces.length + 1}`;
    this.pieces.push({ name, hasBase, body });
    return callOf(name, hasBase);
  }

  /** Moves out the largest arms, until what is left fits. */
  private fitStatement(statement: Statement): Statement {
    let excess = codeSize([statement]) - this.limit;
    if (excess <= 0) return statement;
    const moved = new Set<Code>();
    for (const body of partsOf(statement).bodies.sort((a, b) => codeSize(b) - codeSize(a))) {
      if (excess <= 0 || codeSize(body) < this.limit / 32) break;
      moved.add(body);
      excess -= codeSize(body) - 1;
    }
    const lighter = mapParts(
      statement,
      (expr) => expr,
      (body) => (moved.has(body) ? [this.outline(this.fit(body))] : body),
    );
    return excess > 0 && lighter.kind === 'switch' ? this.fitSwitch(lighter) : lighter;
  }

  /** A switch with too many small cases becomes a search over several. Its selector is a local or a load. */
  private fitSwitch(statement: Statement & { kind: 'switch' }): Statement {
    const { selector } = statement;
    const otherwise = statement.otherwise.length > 0 ? [this.outline(statement.otherwise)] : [];
    const shared = ({ labels, body }: Case): Code =>
      labels.length > 1 && body.length > 0 ? [this.outline(body)] : body;
    const cases = statement.cases
      .flatMap((item) => {
        const body = shared(item);
        return item.labels.map((label) => ({ labels: [label], body }));
      })
      .sort((a, b) => a.labels[0] - b.labels[0]);
    const search = (runs: readonly Case[][]): Statement => {
      if (runs.length === 1) return this.outline([{ kind: 'switch', selector, cases: runs[0], otherwise }]);
      const half = runs.length >> 1;
      const test: Expr = {
        kind: 'compare',
        op: 'slt',
        a: selector,
        b: { kind: 'const', value: runs[half][0].labels[0] },
      };
      return { kind: 'if', test, yes: [search(runs.slice(0, half))], no: [search(runs.slice(half))] };
    };
    return this.fitStatement(search(runsOf(cases, ({ body }) => codeSize(body) + 1, this.limit)));
  }
}

/** Locals that more than one function uses move to scratch limbs. */
function shareLocals(functions: readonly KernelFunction[], newScratch: NewScratch): KernelFunction[] {
  const seen = new Set<number>();
  const shared = new Set<number>();
  for (const { body } of functions) for (const id of localsOf(body)) (seen.has(id) ? shared : seen).add(id);
  const places = new Map<number, Place>();
  const placeOf = (id: number, value: Expr): Place | undefined => {
    if (shared.has(id) && !places.has(id)) places.set(id, newScratch(isWide(value) ? 64 : 32));
    return places.get(id);
  };
  const inExpr = (expr: Expr): Expr => {
    const place = expr.kind === 'local' ? placeOf(expr.id, expr) : undefined;
    return place ? load(place) : mapOperands(expr, inExpr);
  };
  const inCode = (code: Code): Code =>
    code.map((statement) => {
      const place = statement.kind === 'assign' ? placeOf(statement.local, statement.value) : undefined;
      if (place && statement.kind === 'assign') return store(place, inExpr(statement.value));
      return mapParts(statement, inExpr, inCode);
    });
  return functions.map((piece) => ({ ...piece, body: inCode(piece.body) }));
}

/** The function has no loop, no `return` and no argument. */
export function splitFunction(
  whole: KernelFunction,
  limit: number,
  newScratch: NewScratch,
): KernelFunction[] {
  const splitter = new Splitter(whole, limit);
  const body = splitter.fit(whole.body);
  if (splitter.pieces.length === 0) return [whole];
  return shareLocals([{ ...whole, body }, ...splitter.pieces], newScratch);
}
