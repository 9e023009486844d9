// A fluid register inside a group of merged stages: a queue of two, which tokens may fall through.
//
// Unlike the register between stages it has one count, and a token is stored only where it must wait. So once a
// bound on the count is known, constant folding removes what lies beyond.

import type { NodeId } from '../../../lgraph/graph.js';
import type { Extension, Register } from '../extension.js';
import { COUNT_WIDTH } from '../register.js';
import { bufferNames } from './names.js';

export class TokenBuffer {
  readonly isFull: NodeId;
  private readonly isEmpty: NodeId;
  private readonly count: Register;
  private readonly first: Register;
  private readonly second: Register;

  /** `port` is the reader's. */
  constructor(
    private readonly draft: Extension,
    port: string,
    width: number,
  ) {
    const { logic } = draft;
    const names = bufferNames(port);
    this.count = draft.register(names.count, COUNT_WIDTH);
    this.first = draft.register(names.first, width);
    this.second = draft.register(names.second, width);
    this.isEmpty = logic.equals(this.count.value, 0);
    this.isFull = logic.slice(this.count.value, 1, 1);
    draft.name(names.count, this.count.value);
  }

  /** `arrives` is 0 while it is full, and `stop` is the reader's. Gives what the reader sees. */
  connect(
    { arrives, token, stop }: Readonly<Record<'arrives' | 'token' | 'stop', NodeId>>,
    isThrough: boolean,
  ): Record<'data' | 'valid' | 'moves', NodeId> {
    const { draft, isEmpty, isFull, count, first, second } = this;
    const { logic } = draft;
    const valid = logic.mux(isEmpty, isThrough ? arrives : draft.zero, draft.one);
    const moves = draft.and(valid, logic.not(stop));
    const stays = draft.and(valid, stop);

    const falls = isThrough ? moves : draft.zero;
    const isAlone = logic.mux(isEmpty, logic.not(falls), moves);
    const becomesFirst = draft.and(arrives, isAlone);
    const becomesSecond = draft.and(arrives, logic.not(logic.mux(isEmpty, draft.one, moves)));
    const advances = draft.and(isFull, moves);
    draft.store(first.storage, logic.mux(isFull, second.value, token), draft.any([becomesFirst, advances]));
    draft.store(second.storage, token, becomesSecond);

    const two = logic.mux(isFull, stays, becomesSecond);
    const waitsAlone = draft.and(draft.and(logic.not(isEmpty), stays), logic.not(two));
    const one = draft.any([becomesFirst, advances, waitsAlone]);
    draft.store(count.storage, logic.concat([one, two]), draft.one);
    return { data: isThrough ? logic.mux(isEmpty, token, first.value) : first.value, valid, moves };
  }
}
