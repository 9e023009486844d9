// Random registers, memories and latches, on clocks that are free of races by construction.
//
// Whatever others can read is written with `<=`, and so changes after every block on an edge of `clk`, or of a
// gated or inverted `clk`, has read it. A divided clock and a latch act later, while combinational logic may
// still be settling, so they read only registers. Icarus sees edges from X at time 0; `live` masks them.

import { code, optional, type Part } from './code.js';
import type { Draft } from './draft.js';
import { condition, constant, narrow, reference } from './expressions.js';
import { seeing, seeingOnly, type Scope, type Signal } from './scope.js';
import { definition, display, statement } from './statements.js';

type Edge = 'posedge' | 'negedge';
type Style = 'plain' | 'reset' | 'gated' | 'inverted' | 'divided';

/** The state that one block writes. */
export interface Domain {
  readonly style: Style;
  /** The edge of `clk` after which it changes. */
  readonly edge: Edge;
  readonly state: readonly Signal[];
}

const opposite = (edge: Edge): Edge => (edge === 'posedge' ? 'negedge' : 'posedge');

export function declareDomain(draft: Draft, plainOnly: boolean, size: number): Domain {
  const { dice } = draft.scope;
  const style = plainOnly
    ? 'plain'
    : dice.pick<Style>(['plain', 'plain', 'reset', 'gated', 'inverted', 'divided']);
  const falls = style === 'inverted' || (!plainOnly && style !== 'gated' && dice.chance(0.4));
  const state = dice.some(1, Math.min(size + 1, 4), () => draft.register('r'));
  if (dice.chance(0.35)) state.push(draft.memory());
  draft.publish(...state);
  return { style, edge: falls ? 'negedge' : 'posedge', state };
}

/** The state that changes only in the first round of non-blocking assignments after one of these edges. */
function promptState(domains: readonly Domain[], ...edges: Edge[]): Signal[] {
  return domains
    .filter(({ style, edge }) => style !== 'reset' && style !== 'divided' && edges.includes(edge))
    .flatMap(({ state }) => state);
}

/** A one-bit register that takes `value` on an edge. */
function addControl(draft: Draft, edge: Edge, value: (name: string) => Part, init = 0): string {
  const name = draft.name('k');
  draft.add(
    `reg ${name} = 1'b${init};`,
    code`always @(${edge} clk) if (${edge === 'posedge' ? 1 : 'live'}) ${name} <= ${value(name)};`,
  );
  return name;
}

function addGatedClock(draft: Draft): string {
  const { scope } = draft;
  const enable = code`|(${condition(scope, 1)})`;
  const clock = draft.name('g');
  if (scope.dice.chance(0.5))
    draft.add(`wire ${clock} = clk & ${addControl(draft, 'negedge', () => enable)};`);
  else {
    const latch = draft.name('k');
    draft.add(
      `reg ${latch};`,
      code`always @* if (!clk) ${latch} = ${enable};`,
      `wire ${clock} = clk & ${latch};`,
    );
  }
  return clock;
}

function body(draft: Draft, outer: Scope, state: readonly Signal[]): Part {
  const { dice } = outer;
  // What is written with `=` stays private: a temporary, or state that only this block reads.
  const temporaries = dice.some(0, 1, () => draft.register('t'));
  const kept = dice.chance(0.25) ? [dice.chance(0.3) ? draft.memory() : draft.register('b')] : [];
  const scope = seeing(outer, ...kept, ...temporaries);
  const tag = draft.name('p');
  const block = {
    blocking: [...kept, ...temporaries],
    nonBlocking: state,
    newCounter: draft.newCounter,
    tag,
  };
  const statements = [
    ...temporaries.map((temporary) => definition(outer, temporary, 1)),
    ...dice.some(1, state.length + 1, () => statement(scope, block, dice.pick([1, 2, 2, 3]))),
  ];
  const shown = [...state, ...kept].filter(() => dice.chance(0.7));
  const values = shown.map((signal) =>
    signal.words.length > 0 ? reference(scope, signal, 'read', 0) : signal.name,
  );
  if (values.length > 0)
    statements.splice(dice.between(0, statements.length), 0, display(scope, tag, values));
  return code`begin\n${statements.map((line) => optional(line))}end`;
}

function addResetBlock(draft: Draft, { edge, state }: Domain): void {
  const { scope } = draft;
  const activeLow = scope.dice.chance(0.5);
  const fires = code`(${narrow(scope, 2)} ${activeLow ? '!=' : '=='} 2'd1)`;
  const reset = addControl(draft, opposite(edge), () => fires, activeLow ? 1 : 0);
  const cleared = state.filter(({ words }) => words.length === 0 && scope.dice.chance(0.85));
  const clears = cleared.map(({ name }) => optional(`${name} <= ${constant(scope)};`));
  draft.add(
    `always @(${edge} clk or ${activeLow ? 'negedge' : 'posedge'} ${reset})`,
    code`if (${activeLow ? '!' : ''}${reset}) begin\n${clears}end else if (live) ${body(draft, scope, state)}`,
  );
}

function addDividedBlock(draft: Draft, { edge, state }: Domain, domains: readonly Domain[]): void {
  const { scope } = draft;
  const clock = addControl(
    draft,
    edge,
    (name) => code`${name} ^ ${scope.dice.chance(0.5) ? "1'b1" : narrow(scope, 1)}`,
  );
  const registers = seeingOnly(scope, [...promptState(domains, 'posedge', 'negedge'), ...state]);
  const event = `${scope.dice.pick(['posedge', 'negedge'])} ${clock}`;
  draft.add(code`always @(${event}) if (live) ${body(draft, registers, state)}`);
}

export function addClockedBlock(draft: Draft, domain: Domain, domains: readonly Domain[]): void {
  const { style, edge, state } = domain;
  if (style === 'reset') return addResetBlock(draft, domain);
  if (style === 'divided') return addDividedBlock(draft, domain, domains);
  let event = `${edge} clk`;
  if (style === 'gated') event = `posedge ${addGatedClock(draft)}`;
  if (style === 'inverted') {
    const clock = draft.name('g');
    draft.add(`wire ${clock} = ~clk;`);
    event = `posedge ${clock}`;
  }
  draft.add(
    code`always @(${event}) ${edge === 'posedge' ? '' : 'if (live) '}${body(draft, draft.scope, state)}`,
  );
}

/** A memory that is written on both edges. */
export function addTwoClockMemory(draft: Draft): void {
  const state = [draft.memory()];
  draft.publish(...state);
  for (const edge of ['posedge', 'negedge'] as const)
    addClockedBlock(draft, { style: 'plain', edge, state }, []);
}

/** Its enable changes on one edge and its data on the other. */
export function addLatch(draft: Draft, domains: readonly Domain[]): void {
  const { scope } = draft;
  const { dice } = scope;
  const { edge } = dice.pick(domains);
  const data = promptState(domains, edge);
  if (data.length === 0) return;
  const enable = addControl(draft, opposite(edge), () => narrow(scope, 1));
  const latch = draft.register('l');
  const [blocking, nonBlocking] = dice.chance(0.5) ? [[latch], []] : [[], [latch]];
  const inner = statement(
    seeingOnly(scope, data),
    { blocking, nonBlocking, newCounter: draft.newCounter },
    1,
  );
  draft.add(code`always @* if (${enable}) ${inner}`);
  draft.publish(latch);
}
