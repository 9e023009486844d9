// Assertions. A simple concurrent one becomes a clocked block that follows each attempt through registers.

import type { Body, Expression } from '../../../lnast/tree.js';
import { LIMITS } from '../../../support/limits.js';
import { integerOf } from '../expressions/constants.js';
import { truthOf } from '../expressions/convert.js';
import { and, FALSE, not, or, TRUE } from '../../../lnast/build.js';
import { Code, type Clock } from '../scopes/code.js';
import { find } from '../scopes/lookup.js';
import { EMPTY_TABLE, Scope } from '../scopes/scope.js';
import { withFormals } from '../statements/arguments.js';
import { bodyOf } from '../statements/branches.js';
import type * as ast from '../syntax/ast.js';
import { clockedCode, defaultClock, nearestDefault, register } from './sampled.js';
import { literalCall } from './tasks.js';

/** What to do when an assertion holds and when it fails. With nothing given, a failure is an `$error`. */
export function actionsOf(
  code: Code,
  around: Scope,
  { verb, label, pass, fail, loc }: ast.ImmediateAssertion | ast.ConcurrentAssertion,
): { pass: Body; fail: Body } {
  const scope = label ? new Scope(around.design, EMPTY_TABLE, around.inside(label)) : around;
  const report: ast.Statement = {
    kind: 'expression',
    expression: literalCall('$error', loc, 'assertion failed in %m'),
    loc,
  };
  return {
    pass: bodyOf(code, scope, pass),
    fail: bodyOf(code, scope, fail ?? (verb === 'cover' ? undefined : report)),
  };
}

/** Calls `visit` with the body of the named property or sequence, if this is the use of one. */
function expandNamed<Result>(
  scope: Scope,
  property: ast.Property,
  visit: (scope: Scope, body: ast.Property) => Result,
): Result | undefined {
  if (property.kind !== 'boolean') return undefined;
  const { value, loc } = property;
  const name = value.kind === 'call' ? value.callee : value;
  const entity = name.kind === 'identifier' && !name.scope ? find(scope, name.name) : undefined;
  if (entity?.kind !== 'property') return undefined;
  return withFormals(scope, entity, value.kind === 'call' ? value.args : [], loc, (inner) =>
    visit(inner, entity.declaration.body),
  );
}

/** A property without the clock and the `disable iff` in front of it. */
interface Head {
  readonly scope: Scope;
  readonly body: ast.Property;
  readonly clock?: Clock;
  readonly disable?: readonly [ast.Expression, Scope];
}

function headOf(scope: Scope, body: ast.Property): Head {
  if (body.kind === 'clocked') return { clock: { scope, event: body.clock }, ...headOf(scope, body.body) };
  if (body.kind === 'disableIff') return { disable: [body.condition, scope], ...headOf(scope, body.body) };
  return expandNamed(scope, body, headOf) ?? { scope, body };
}

/** In which cycles an attempt ends, and how. */
interface Outcome {
  readonly passed: Expression;
  readonly failed: Expression;
}

/** Thrown for a form that is not checked. */
class Unchecked {
  constructor(readonly reason: string) {}
}

class Checker {
  private stages = 0;

  constructor(
    private readonly code: Code,
    private readonly enabled: Expression,
  ) {}

  attempt(scope: Scope, property: ast.Property, start: Expression): Outcome {
    const named = expandNamed(scope, property, (inner, body) => this.attempt(inner, body, start));
    if (named) return named;
    switch (property.kind) {
      case 'boolean': {
        const truth = truthOf(this.code, scope.bind(property.value));
        return { passed: and(start, truth), failed: and(start, not(truth)) };
      }
      case 'not': {
        const { passed, failed } = this.attempt(scope, property.body, start);
        return { passed: failed, failed: passed };
      }
      case 'delay': {
        const left = property.left
          ? this.attempt(scope, property.left, start)
          : { passed: start, failed: FALSE };
        const right = this.attempt(
          scope,
          property.right,
          this.after(left.passed, integerOf(scope, property.cycles), property),
        );
        return { passed: right.passed, failed: or(left.failed, right.failed) };
      }
      case 'implication': {
        const left = this.attempt(scope, property.left, start);
        const right = this.attempt(
          scope,
          property.right,
          this.after(left.passed, property.op === '|=>' ? 1 : 0, property),
        );
        return { passed: or(left.failed, right.passed), failed: right.failed };
      }
      case 'and':
      case 'or':
        return this.junction(scope, property, start);
      case 'unchecked':
        throw new Unchecked(`it uses ${property.construct}`);
      default:
        throw new Unchecked('it has a clock or a disable condition inside');
    }
  }

  /** Both sides must be decided in the cycle in which they start. */
  private junction(
    scope: Scope,
    property: ast.Property & { readonly kind: 'and' | 'or' },
    start: Expression,
  ): Outcome {
    const before = this.stages;
    const [left, right] = [property.left, property.right].map((side) => this.attempt(scope, side, start));
    if (this.stages !== before) throw new Unchecked(`it uses '${property.kind}' on sequences that take time`);
    const passed = (property.kind === 'and' ? and : or)(left.passed, right.passed);
    return { passed, failed: and(start, not(passed)) };
  }

  private after(token: Expression, cycles: number, { loc }: ast.Located): Expression {
    if (cycles < 0 || cycles > LIMITS.pastCycles) throw new Unchecked(`it waits for ${cycles} cycles`);
    for (let cycle = 0; cycle < cycles; cycle++, this.stages++)
      token = and(register(this.code, token, loc), this.enabled);
    return token;
  }
}

export function elaborateAssertion(around: Scope, assertion: ast.ConcurrentAssertion): void {
  const { verb, loc } = assertion;
  if (verb === 'restrict' || (verb === 'cover' && (assertion.pass?.kind ?? 'empty') === 'empty')) return;
  const { scope, body, clock = defaultClock(around), disable: own } = headOf(around, assertion.property);
  const inherited = nearestDefault(around, 'defaultDisable');
  const disable = own ?? (inherited && ([inherited[0].condition, inherited[1]] as const));
  try {
    if (!clock)
      throw new Unchecked(body.kind === 'unchecked' ? `it uses ${body.construct}` : 'it has no clock');
    const code = clockedCode(Code.start(around), clock);
    const enabled = disable ? not(truthOf(code, disable[1].bind(disable[0]))) : TRUE;
    const { passed, failed } = new Checker(code, enabled).attempt(scope, body, enabled);
    const { pass, fail } = actionsOf(code, around, assertion);
    code.when(passed, pass);
    code.when(failed, fail);
    code.commit('always', loc);
  } catch (error) {
    if (!(error instanceof Unchecked)) throw error;
    around.design.unchecked.set(loc, error.reason);
  }
}
