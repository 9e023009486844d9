// Rare events, and state that changes only in them: what tuned code leaves out, and must come back to.
//
// A module passes its event down, so that parents and children often leave their modes in the same cycle. Its digest
// takes in that state in every cycle, and goes up to the top.

import { code, type Part } from './code.js';
import type { Draft } from './draft.js';
import { narrow, source } from './expressions.js';
import { seeingOnly, type Signal } from './scope.js';

/** Declares `rare`, which is 1 when the input `above` is or a timer runs out. */
function addEvent(draft: Draft): void {
  const { dice } = draft.scope;
  const period = dice.between(40, 200);
  draft.items.push(
    `reg [7:0] timer = ${dice.between(0, 20)};\n`,
    `wire expires = timer == ${period};\n`,
    `always @(posedge clk) timer <= expires ? 8'd0 : timer + 8'd1;\n`,
    `wire rare = ${dice.pick(['above', 'expires', 'above | expires', 'above | expires'])};\n`,
  );
}

function addSetting(draft: Draft): Signal {
  const { scope } = draft;
  const setting = scope.dice.chance(0.25) ? draft.memory() : draft.register('s');
  const target = setting.name + setting.words.map(({ low }) => `[${low}]`).join('');
  const when = scope.dice.pick(['rare', 'rare', 'expires']);
  draft.add(code`always @(posedge clk) if (${when}) ${target} <= ${target} + (${source(scope)} | 1'b1);`);
  return setting;
}

/** A register that follows others, and so is busy for a cycle after they are. */
function addFollower(draft: Draft, leaders: readonly Signal[]): Signal {
  const follower = draft.register('d');
  const scope = seeingOnly(draft.scope, leaders);
  draft.add(code`always @(posedge clk) ${follower.name} <= ${source(scope)} + ${narrow(scope, 8)};`);
  return follower;
}

/** Gives the state, which later logic may read and test. */
export function addRareState(draft: Draft): Signal[] {
  const { dice } = draft.scope;
  addEvent(draft);
  const state = dice.some(1, 3, () => addSetting(draft));
  dice.some(1, 4, () => state.push(addFollower(draft, state.slice(-2))));
  const conditions = dice.some(1, 2, () => narrow(seeingOnly(draft.scope, state), 1));
  draft.publish(...state);
  draft.scope = { ...draft.scope, conditions: [...draft.scope.conditions, ...conditions] };
  return state;
}

/** Drives the output `digest`. `below` are the digests of the instances. */
export function addDigest(draft: Draft, state: readonly Signal[], below: readonly string[]): void {
  const registers = state.filter(({ words }) => words.length === 0).map(({ name }) => name);
  const terms: Part = [...registers, ...below].map((name) => ` + ${name}`);
  draft.items.push(`initial digest = 0;\n`, code`always @(posedge clk) digest <= digest * 32'd31${terms};\n`);
}
