// What a block reads, writes and waits for, as far as its text shows.

import type { Body, Call, Expression, Label, Reference, Statement, Target, Variable } from '../tree.js';

export interface Usage {
  /** Read by statements other than `wait`. */
  readonly reads: Set<Variable>;
  /** Read by the triggers of a `wait`. */
  readonly watched: Set<Variable>;
  /** Read where the block may not have assigned it yet, so that a value from outside can be seen. */
  readonly exposed: Set<Variable>;
  /** Written at once, by an assignment or a call. */
  readonly assigned: Set<Variable>;
  readonly deferred: Set<Variable>;
  /** Read by the condition of a loop. */
  readonly counters: Set<Variable>;
  readonly labels: Set<Label>;
  readonly disabled: Set<Label>;
  /** The number of timing controls and forks. */
  pauses: number;
  /** Whether a call can end the simulation. */
  finishes: boolean;
}

/** Visits each distinct subtree once. */
function visitExpression(root: Expression, visit: (expression: Expression) => void): void {
  if (root.args.length === 0) return visit(root);
  const seen = new Set([root]);
  for (const expression of seen) {
    visit(expression);
    for (const arg of expression.args) seen.add(arg);
  }
}

export function variablesIn(root: Expression): Variable[] {
  const variables: Variable[] = [];
  visitExpression(root, (expression) => {
    if (expression.op === 'ref') variables.push(expression.variable);
  });
  return variables;
}

export function endsSimulation({ name }: Call): boolean {
  return name === '$finish' || name === '$stop' || name === '$fatal';
}

/** The variables and memories that a call is handed, and so may read and write. */
export function placesOf(call: Call): Variable[] {
  return call.args.flatMap((arg) => ('place' in arg ? [arg.place] : []));
}

export function writtenBy({ assigned, deferred }: Usage): Iterable<Variable> {
  return deferred.size === 0 ? assigned : new Set([...assigned, ...deferred]);
}

class Survey {
  readonly usage: Usage = {
    reads: new Set(),
    watched: new Set(),
    exposed: new Set(),
    assigned: new Set(),
    deferred: new Set(),
    counters: new Set(),
    labels: new Set(),
    disabled: new Set(),
    pauses: 0,
    finishes: false,
  };
  /** Wholly assigned on every path to here. `trail` has the same, in order. */
  private readonly known = new Set<Variable>();
  private readonly trail: Variable[] = [];
  private readonly exited = new Set<Label>();

  constructor(private readonly onReference?: (reference: Expression & Reference) => void) {}

  body(body: Body): void {
    for (const statement of body) this.statement(statement);
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case 'assign':
      case 'defer':
        return this.assignment(statement);
      case 'if':
        for (const { condition } of statement.branches) this.read(condition);
        return this.oneOf([...statement.branches.map(({ body }) => body), statement.otherwise]);
      case 'case':
        this.read(statement.selector);
        return this.oneOf(statement.arms);
      case 'while':
        this.read(statement.condition);
        for (const variable of variablesIn(statement.condition)) this.usage.counters.add(variable);
        return this.oneOf([statement.body, []]);
      case 'repeat':
        this.read(statement.count);
        return this.oneOf([statement.body, []]);
      case 'block':
        return this.labelled(statement.label, statement.body);
      case 'exit':
        this.exited.add(statement.label);
        return;
      case 'disable':
        this.usage.disabled.add(statement.label);
        return;
      case 'call':
        return this.call(statement.call);
      default:
        return this.pause(statement);
    }
  }

  private pause(statement: Statement): void {
    this.usage.pauses++;
    if (statement.kind === 'delay') this.read(statement.ticks);
    if (statement.kind === 'fork') this.oneOf([...statement.branches, []]);
    if (statement.kind !== 'wait') return;
    for (const variable of statement.triggers.flatMap(({ signal }) => variablesIn(signal))) {
      this.usage.watched.add(variable);
      this.usage.exposed.add(variable);
    }
  }

  private assignment(statement: Statement & { kind: 'assign' | 'defer' }): void {
    const { target } = statement;
    this.read(statement.value);
    this.read(target.index);
    this.read(target.offset);
    if (statement.kind === 'defer') {
      this.read(statement.delay);
      this.usage.deferred.add(target.variable);
    } else {
      this.usage.assigned.add(target.variable);
      if (isWhole(target)) this.learn(target.variable);
    }
  }

  private call(call: Call): void {
    for (const arg of call.args) if (arg.kind === 'value') this.read(arg.value);
    for (const variable of placesOf(call)) {
      this.readVariable(variable);
      this.usage.assigned.add(variable);
    }
    if (call.result) {
      this.usage.assigned.add(call.result.place);
      this.learn(call.result.place);
    }
    this.usage.finishes ||= endsSimulation(call);
  }

  private labelled(label: Label, body: Body): void {
    const mark = this.trail.length;
    this.usage.labels.add(label);
    this.body(body);
    if (this.exited.has(label) || this.usage.disabled.has(label)) this.forget(mark);
  }

  private oneOf(bodies: readonly Body[]): void {
    const mark = this.trail.length;
    let common: Variable[] | undefined;
    for (const body of bodies) {
      this.body(body);
      common = common?.filter((variable) => this.known.has(variable)) ?? this.trail.slice(mark);
      this.forget(mark);
    }
    for (const variable of common ?? []) this.learn(variable);
  }

  private learn(variable: Variable): void {
    if (this.known.has(variable)) return;
    this.known.add(variable);
    this.trail.push(variable);
  }

  private forget(mark: number): void {
    for (const variable of this.trail.splice(mark)) this.known.delete(variable);
  }

  private read(root: Expression | undefined): void {
    if (!root) return;
    visitExpression(root, (expression) => {
      if (expression.op !== 'ref') return;
      this.readVariable(expression.variable);
      this.onReference?.(expression);
    });
  }

  private readVariable(variable: Variable): void {
    this.usage.reads.add(variable);
    if (variable.kind !== 'temporary' && !this.known.has(variable)) this.usage.exposed.add(variable);
  }
}

function isWhole({ variable, index, offset, width }: Target): boolean {
  return !index && !offset && width === variable.width;
}

export function usageOf(body: Body): Usage {
  const survey = new Survey();
  survey.body(body);
  const { usage } = survey;
  // While a block is suspended, others can overwrite what it has assigned.
  if (usage.pauses > (body[0]?.kind === 'wait' ? 1 : 0)) {
    for (const variable of usage.reads) usage.exposed.add(variable);
  }
  return usage;
}

/** Each read of a variable or element in a body's statements. */
export function referencesIn(body: Body): Set<Expression & Reference> {
  const references = new Set<Expression & Reference>();
  new Survey((reference) => references.add(reference)).body(body);
  return references;
}
