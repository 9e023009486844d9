// The testbench's ends of the top's fluid ports. Each learns from its port's count that a token has moved, so it
// may be served at any time and any number of times, as long as it is after each cycle in which one did.

import { linkNames } from '../../passes/fluid/register.js';
import { Signal } from '../handles.js';
import type { Session } from '../session.js';
import { targetOf } from '../targets.js';
import type { FluidPortInfo, ReceiveOptions } from '../types.js';
import { registerReader } from './registers.js';
import type { Schedule } from './readiness.js';
import type { SavedReceiver, SavedSender } from './saved.js';

function signalOf(session: Session, name: string): Signal {
  return new Signal(session, targetOf(session.recipe.closed, name));
}

export class Sender {
  private queue: bigint[] = [];
  private next = 0;
  /** The port's count when the token that is on offer was put there. */
  private offeredAt: number | undefined;
  private readonly data: Signal;
  private readonly valid: Signal;
  private readonly sent: () => number;

  constructor(session: Session, port: FluidPortInfo) {
    this.data = signalOf(session, port.data);
    this.valid = signalOf(session, port.valid);
    this.sent = registerReader(session, linkNames(port.name).sent);
  }

  add(tokens: readonly bigint[]): void {
    if (2 * this.next > this.queue.length) [this.queue, this.next] = [this.queue.slice(this.next), 0];
    for (const token of tokens) this.queue.push(token);
    this.serve();
  }

  save(): SavedSender {
    return { queue: this.queue.slice(this.next), offeredAt: this.offeredAt ?? null };
  }

  restore(saved: SavedSender | undefined): void {
    [this.queue, this.next, this.offeredAt] = [[...(saved?.queue ?? [])], 0, saved?.offeredAt ?? undefined];
  }

  serve(): void {
    const sent = this.sent();
    if (this.offeredAt === sent) return;
    const hasMore = this.next < this.queue.length;
    if (hasMore) this.data.set(this.queue[this.next++]);
    if (hasMore !== (this.offeredAt !== undefined)) this.valid.set(hasMore);
    this.offeredAt = hasMore ? sent : undefined;
  }
}

export class Receiver {
  readonly tokens: bigint[] = [];
  /** Nothing while it is never ready. */
  schedule: Schedule | undefined;
  private onToken: ReceiveOptions['onToken'];
  /** The token that the next edge may take, and the port's count before that. */
  private offer: { readonly token: bigint; readonly taken: number } | undefined;
  private readonly data: Signal;
  private readonly stop: Signal;
  private readonly valid: Signal;
  private readonly taken: () => number;

  constructor(
    private readonly session: Session,
    readonly port: FluidPortInfo,
  ) {
    [this.data, this.valid, this.stop] = [port.data, port.valid, port.stop].map((name) =>
      signalOf(session, name),
    );
    this.taken = registerReader(session, linkNames(port.name).taken);
  }

  configure(schedule: Schedule | undefined, onToken: ReceiveOptions['onToken']): void {
    [this.schedule, this.onToken] = [schedule, onToken];
    if (this.session.started) this.serve();
  }

  save(): SavedReceiver {
    return { tokens: [...this.tokens], offer: this.offer ?? null };
  }

  restore(saved: SavedReceiver | undefined): void {
    this.tokens.length = 0;
    for (const token of saved?.tokens ?? []) this.tokens.push(token);
    this.offer = saved?.offer ?? undefined;
  }

  serve(): void {
    const taken = this.taken();
    const moved = this.offer?.taken === taken ? undefined : this.offer;
    if (moved || !this.offer)
      this.offer = this.valid.get() ? { token: this.data.getBig(), taken } : undefined;
    const isStopped =
      !this.schedule || (this.offer !== undefined && !this.schedule(this.session.scheduler.cycle + 1));
    if (isStopped !== Boolean(this.stop.get())) this.stop.set(isStopped);
    // Last, as the callback may send and receive.
    if (moved && this.onToken) this.onToken(moved.token);
    else if (moved) this.tokens.push(moved.token);
  }
}
