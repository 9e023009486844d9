// What the testbench's ends of fluid ports put in a checkpoint.

import { fieldsOf, list, ofType, optional, real, text, tuple } from '../../../runtime/checkpoint/readers.js';
import { errorAt } from '../../support/diagnostics.js';

export interface SavedSender {
  readonly queue: readonly bigint[];
  readonly offeredAt: number | null;
}

export interface SavedReceiver {
  readonly tokens: readonly bigint[];
  readonly offer: { readonly token: bigint; readonly taken: number } | null;
}

export interface SavedBench {
  readonly senders: readonly (readonly [port: string, SavedSender])[];
  readonly receivers: readonly (readonly [port: string, SavedReceiver])[];
}

const token = ofType<bigint>('bigint');

function senderOf(data: unknown): SavedSender {
  const field = fieldsOf(data);
  return { queue: field('queue', list(token)), offeredAt: field('offeredAt', optional(real)) ?? null };
}

function offerOf(data: unknown): SavedReceiver['offer'] {
  const field = fieldsOf(data);
  return { token: field('token', token), taken: field('taken', real) };
}

function receiverOf(data: unknown): SavedReceiver {
  const field = fieldsOf(data);
  return { tokens: field('tokens', list(token)), offer: field('offer', optional(offerOf)) ?? null };
}

export function checkSaved(saved: unknown): SavedBench {
  if (saved === undefined) return { senders: [], receivers: [] };
  try {
    const field = fieldsOf(saved);
    return {
      senders: field('senders', list(tuple(text, senderOf))),
      receivers: field('receivers', list(tuple(text, receiverOf))),
    };
  } catch {
    throw errorAt(
      undefined,
      "the checkpoint is damaged: it does not hold the tokens of the top's fluid ports",
    );
  }
}
