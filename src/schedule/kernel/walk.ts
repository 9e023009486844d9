// Walks over kernel code, whose nesting is bounded.

import type { Code, Expr, Place, Statement } from './ir.js';

function mapPlace(place: Place, map: (expr: Expr) => Expr): Place {
  return place.index ? { ...place, index: map(place.index) } : place;
}

/** The expression with each of its direct operands replaced. */
export function mapOperands(expr: Expr, map: (operand: Expr) => Expr): Expr {
  switch (expr.kind) {
    case 'load':
      return expr.place.index ? { ...expr, place: mapPlace(expr.place, map) } : expr;
    case 'binary':
    case 'compare':
    case 'logical':
      return { ...expr, a: map(expr.a), b: map(expr.b) };
    case 'convert':
      return { ...expr, a: map(expr.a) };
    case 'choose':
      return { ...expr, test: map(expr.test), yes: map(expr.yes), no: map(expr.no) };
    default:
      return expr;
  }
}

function operandsOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case 'load':
      return expr.place.index ? [expr.place.index] : [];
    case 'binary':
    case 'compare':
    case 'logical':
      return [expr.a, expr.b];
    case 'convert':
      return [expr.a];
    case 'choose':
      return [expr.test, expr.yes, expr.no];
    default:
      return [];
  }
}

/** The statement with each of its own expressions and bodies replaced. */
export function mapParts(
  statement: Statement,
  expr: (part: Expr) => Expr,
  code: (body: Code) => Code,
): Statement {
  switch (statement.kind) {
    case 'assign':
    case 'return':
      return { ...statement, value: expr(statement.value) };
    case 'store':
      return { ...statement, place: mapPlace(statement.place, expr), value: expr(statement.value) };
    case 'if':
      return { ...statement, test: expr(statement.test), yes: code(statement.yes), no: code(statement.no) };
    case 'switch': {
      const cases = statement.cases.map(({ labels, body }) => ({ labels, body: code(body) }));
      return {
        ...statement,
        selector: expr(statement.selector),
        cases,
        otherwise: code(statement.otherwise),
      };
    }
    case 'while':
      return { ...statement, test: expr(statement.test), body: code(statement.body) };
    default:
      return statement;
  }
}

export function partsOf(statement: Statement): { exprs: Expr[]; bodies: Code[] } {
  const exprs: Expr[] = [];
  const bodies: Code[] = [];
  const note = <Part>(list: Part[], part: Part): Part => {
    list.push(part);
    return part;
  };
  mapParts(
    statement,
    (expr) => note(exprs, expr),
    (body) => note(bodies, body),
  );
  return { exprs, bodies };
}

/** The locals that code reads or assigns. */
export function localsOf(code: Code, found = new Set<number>()): Set<number> {
  const visit = (expr: Expr): void => {
    if (expr.kind === 'local') found.add(expr.id);
    else operandsOf(expr).forEach(visit);
  };
  for (const statement of code) {
    if (statement.kind === 'assign') found.add(statement.local);
    const { exprs, bodies } = partsOf(statement);
    exprs.forEach(visit);
    for (const body of bodies) localsOf(body, found);
  }
  return found;
}

function placeSize({ space, index }: Place): number {
  return space === 'instance' || index ? 2 : 1;
}

export function exprSize(expr: Expr): number {
  if (expr.kind === 'const' || expr.kind === 'long' || expr.kind === 'local') return 0;
  return operandsOf(expr).reduce(
    (size, operand) => size + exprSize(operand),
    expr.kind === 'load' ? placeSize(expr.place) : 1,
  );
}

const sizes = new WeakMap<Statement, number>();

/** Roughly the number of machine operations. */
export function codeSize(code: Code): number {
  let total = 0;
  for (const statement of code) {
    let size = sizes.get(statement);
    if (size === undefined) {
      const { exprs, bodies } = partsOf(statement);
      size =
        statement.kind === 'switch' ? statement.cases.reduce((sum, { labels }) => sum + labels.length, 1) : 1;
      if (statement.kind === 'store') size += placeSize(statement.place);
      for (const expr of exprs) size += exprSize(expr);
      for (const body of bodies) size += codeSize(body);
      sizes.set(statement, size);
    }
    total += size;
  }
  return total;
}

/** What it costs to evaluate an expression that may not be needed: infinity if that is not safe or not cheap. */
export function speculationCost(expr: Expr): number {
  switch (expr.kind) {
    case 'const':
    case 'long':
    case 'local':
      return 0;
    case 'convert':
      return speculationCost(expr.a);
    case 'load':
      if (!expr.place.index) return 1;
      return expr.place.safe ? 2 + speculationCost(expr.place.index) : Infinity;
    case 'choose':
      return expr.eager
        ? operandsOf(expr).reduce((sum, operand) => sum + speculationCost(operand), 2)
        : Infinity;
    case 'binary':
    case 'compare':
      return /div|rem/.test(expr.op) ? Infinity : 1 + speculationCost(expr.a) + speculationCost(expr.b);
    default:
      return Infinity;
  }
}
