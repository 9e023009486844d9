// What the testbench's ends of fluid ports put in a checkpoint.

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

type Check = (value: unknown) => boolean;

const ofType =
  (type: string): Check =>
  (value) =>
    typeof value === type;
const orNull =
  (check: Check): Check =>
  (value) =>
    value === null || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const having =
  (fields: Readonly<Record<string, Check>>): Check =>
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(fields).every(([name, check]) => check(Reflect.get(value, name)));
const byPort = (fields: Readonly<Record<string, Check>>): Check =>
  listOf((entry) => Array.isArray(entry) && typeof entry[0] === 'string' && having(fields)(entry[1]));

const isSavedBench = having({
  senders: byPort({ queue: listOf(ofType('bigint')), offeredAt: orNull(ofType('number')) }),
  receivers: byPort({
    tokens: listOf(ofType('bigint')),
    offer: orNull(having({ token: ofType('bigint'), taken: ofType('number') })),
  }),
});

export function checkSaved(saved: unknown): SavedBench {
  if (saved === undefined) return { senders: [], receivers: [] };
  if (isSavedBench(saved)) return saved as SavedBench;
  throw errorAt(undefined, "the checkpoint is damaged: it does not hold the tokens of the top's fluid ports");
}
