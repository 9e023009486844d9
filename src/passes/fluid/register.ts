// The two-entry fluid register, in two halves: one inside the stage that writes, and one inside each that reads.
//
// The writer keeps its newest token and counts those that it has sent. The reader counts those that it has taken,
// and copies a token only if it leaves it waiting, since the writer may then replace it. So a token that flows is
// stored once, any number of readers share the writer's half, and all that passes between two stages comes
// straight from registers. Counts wrap at 4.

import type { NodeId } from '../../lgraph/graph.js';
import type { Extension, Register } from './extension.js';

export const COUNT_WIDTH = 2;
export const CAPACITY = 2;

/** The state behind a fluid port, and the ports that carry it. A writer has the first two. */
export function linkNames(port: string): Readonly<Record<'token' | 'sent' | 'held' | 'taken', string>> {
  return { token: `${port}$token`, sent: `${port}$sent`, held: `${port}$held`, taken: `${port}$taken` };
}

/** The signal that is 1 while a stage cannot go on because of this fluid port. */
export function waitsName(port: string): string {
  return `${port}$waits`;
}

/** How many tokens a fluid register holds. */
export function occupancy(sent: number, taken: number): number {
  return (sent - taken) & (2 ** COUNT_WIDTH - 1);
}

/** What a writer shows its readers. */
export interface Offer {
  readonly token: NodeId;
  readonly sent: NodeId;
}

function isFull({ logic }: Extension, sent: NodeId, taken: NodeId): NodeId {
  return logic.equals(logic.binary('xor', sent, taken), CAPACITY);
}

/** One count that stands for those of any number of readers: it leaves the register full if any of them does. */
export function slowest(draft: Extension, sent: NodeId, readers: readonly NodeId[]): NodeId {
  if (readers.length < 2) return readers[0] ?? sent;
  const { logic } = draft;
  const full = draft.any(readers.map((taken) => isFull(draft, sent, taken)));
  return logic.binary('xor', sent, logic.concat([draft.zero, full]));
}

function count(draft: Extension, { storage, value }: Register, when: NodeId): void {
  draft.store(storage, draft.logic.binary('add', value, draft.logic.constant(COUNT_WIDTH, 1)), when);
}

export interface WriterHalf extends Offer {
  readonly stop: NodeId;
  /** Whether a token moves at the next edge. */
  readonly moves: NodeId;
}

export function addWriter(
  draft: Extension,
  port: string,
  { data, valid, taken }: Readonly<Record<'data' | 'valid' | 'taken', NodeId>>,
): WriterHalf {
  const names = linkNames(port);
  const token = draft.register(names.token, draft.logic.width(data));
  const sent = draft.register(names.sent, COUNT_WIDTH);
  const stop = isFull(draft, sent.value, taken);
  const moves = draft.and(valid, draft.logic.not(stop));
  draft.store(token.storage, data, moves);
  count(draft, sent, moves);
  return { token: token.value, sent: sent.value, stop, moves };
}

export interface ReaderHalf {
  readonly data: NodeId;
  readonly valid: NodeId;
  readonly taken: NodeId;
  /** Whether a token moves at the next edge. */
  readonly moves: NodeId;
}

export function addReader(draft: Extension, port: string, { token, sent }: Offer, stop: NodeId): ReaderHalf {
  const { logic } = draft;
  const names = linkNames(port);
  const held = draft.register(names.held, logic.width(token));
  const taken = draft.register(names.taken, COUNT_WIDTH);
  const valid = draft.differs(sent, taken.value);
  const full = isFull(draft, sent, taken.value);
  const moves = draft.and(valid, logic.not(stop));
  draft.store(held.storage, token, draft.and(draft.and(valid, stop), logic.not(full)));
  count(draft, taken, moves);
  return { data: logic.mux(full, held.value, token), valid, taken: taken.value, moves };
}
