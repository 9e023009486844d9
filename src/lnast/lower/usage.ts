// What a block reads, writes and waits for, as far as its text shows.

import type { Body, Call, Expression, Label, Reference, Statement, Target, Variable } from '../tree.js';

export interface Usage {
  /** Read by statements other than `wait`. */
  readonly reads: ReadonlySet<Variable>;
  /** Read by the triggers of a `wait`. */
  readonly watched: ReadonlySet<Variable>;
  /** Read where the block may not have assigned it yet, so that a value from outside can be seen. */
  readonly exposed: ReadonlySet<Variable>;
  /** Written at once, by an assignment or a call. */
  readonly assigned: ReadonlySet<Variable>;
  readonly deferred: ReadonlySet<Variable>;
  /** Read by the condition of a loop. */
  readonly counters: ReadonlySet<Variable>;
  readonly labels: ReadonlySet<Label>;
  readonly disabled: ReadonlySet<Label>;
  /** The number of timing controls and forks. */
  readonly pauses: number;
  /** Whether a call can end the simulation. */
  readonly finishes: boolean;
}

/** Most sets of most blocks stay empty, and share this one. */
const NONE: ReadonlySet<never> = new Set();

function including<Item>(set: ReadonlySet<Item>, item: Item): ReadonlySet<Item> {
  return (set === NONE ? new Set<Item>() : (set as Set<Item>)).add(item);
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
  readonly usage: { -readonly [Field in keyof Usage]: Usage[Field] } = {
    reads: NONE,
    watched: NONE,
    exposed: NONE,
    assigned: NONE,
    deferred: NONE,
    counters: NONE,
    labels: NONE,
    disabled: NONE,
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
        for (const variable of variablesIn(statement.condition))
          this.usage.counters = including(this.usage.counters, variable);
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
        this.usage.disabled = including(this.usage.disabled, statement.label);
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
      this.usage.watched = including(this.usage.watched, variable);
      this.usage.exposed = including(this.usage.exposed, variable);
    }
  }

  private assignment(statement: Statement & { kind: 'assign' | 'defer' }): void {
    const { target } = statement;
    this.read(statement.value);
    this.read(target.index);
    this.read(target.offset);
    if (statement.kind === 'defer') {
      this.read(statement.delay);
      this.usage.deferred = including(this.usage.deferred, target.variable);
    } else {
      this.usage.assigned = including(this.usage.assigned, target.variable);
      if (isWhole(target)) this.learn(target.variable);
    }
  }

  private call(call: Call): void {
    for (const arg of call.args) if (arg.kind === 'value') this.read(arg.value);
    for (const variable of placesOf(call)) {
      this.readVariable(variable);
      this.usage.assigned = including(this.usage.assigned, variable);
    }
    if (call.result) {
      this.usage.assigned = including(this.usage.assigned, call.result.place);
      this.learn(call.result.place);
    }
    this.usage.finishes ||= endsSimulation(call);
  }

  private labelled(label: Label, body: Body): void {
    const mark = this.trail.length;
    this.usage.labels = including(this.usage.labels, label);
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
    this.usage.reads = including(this.usage.reads, variable);
    if (variable.kind !== 'temporary' && !this.known.has(variable))
      this.usage.exposed = including(this.usage.exposed, variable);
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
    for (const variable of usage.reads) usage.exposed = including(usage.exposed, variable);
  }
  if (usage.watched === NONE && usage.exposed.size === usage.reads.size) usage.exposed = usage.reads;
  return usage;
}

/** Each read of a variable or element in a body's statements. */
export function referencesIn(body: Body): Set<Expression & Reference> {
  const references = new Set<Expression & Reference>();
  new Survey((reference) => references.add(reference)).body(body);
  return references;
}
