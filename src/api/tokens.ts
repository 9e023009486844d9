// The testbench's side of the top's fluid ports, as checkpoints and a history see it.

import { FluidBench } from './fluid/bench.js';
import { scheduleOf } from './fluid/readiness.js';
import type { Session } from './session.js';
import type { Readiness, ReceiveOptions, Value } from './types.js';
import { bitsOf } from './values.js';
import { FLUID_DEVICE } from './watch.js';

export class Tokens {
  readonly bench: FluidBench;
  private readonly received = new Map<string, ReceiveOptions>();
  /** Outputs that, at the moment a replay has reached, `receive` has not named yet. */
  private readonly early = new Set<string>();
  private readonly serveBench = (): void => this.bench.serve();

  constructor(private readonly session: Session) {
    const bench = (this.bench = new FluidBench(session));
    session.keepers.add(
      { name: FLUID_DEVICE, save: () => bench.save(), restore: (saved) => bench.restore(saved) },
      true,
    );
  }

  send(port: string, tokens: readonly Value[]): void {
    const { bench, session } = this;
    const { journal } = session;
    if (!journal) return bench.send(port, tokens);
    // Checks come first, so that the log has only what was accepted.
    const { width } = bench.inputs.find(({ name }) => name === port) ?? {};
    if (width === undefined) return bench.send(port, tokens);
    journal.record(
      'send',
      port,
      tokens.map((token) => bitsOf(token, width, port)),
    );
    journal.onBehalf(() => bench.send(port, tokens));
  }

  receive(port: string, options: ReceiveOptions): bigint[] {
    const { bench, session } = this;
    const { ready = true, onToken } = options;
    const deliver = (token: bigint): void => {
      if (session.journal) session.journal.callDevice('', true, false, () => onToken?.(token));
      else onToken?.(token);
    };
    const configure = (): bigint[] => bench.receive(port, { ready, onToken: onToken && deliver });
    const { journal } = session;
    if (journal && bench.outputs.some(({ name }) => name === port)) {
      scheduleOf(ready, 0, session.seed);
      journal.record('receive', port, structuredClone(ready));
    }
    const tokens = journal ? journal.onBehalf(configure) : configure();
    this.received.set(port, { ready: structuredClone(ready), onToken });
    if (this.early.delete(port)) tokens.length = 0;
    return tokens;
  }

  /** Like `receive`, with the callback left as it is. */
  setReady(port: string, ready: Readiness): void {
    this.receive(port, { ...this.received.get(port), ready });
  }

  readiness(): Map<string, Readiness> {
    const named = [...this.received].filter(([port]) => !this.early.has(port));
    return new Map(named.map(([port, { ready = true }]) => [port, ready]));
  }

  /** Goes back to an earlier `readiness()`. An output that was not named then takes every token, as it did. */
  resetReadiness(readiness: ReadonlyMap<string, Readiness>): void {
    this.early.clear();
    for (const { name } of this.bench.outputs) {
      if (readiness.has(name) || this.received.has(name)) this.setReady(name, readiness.get(name) ?? true);
      if (!readiness.has(name) && this.received.has(name)) this.early.add(name);
    }
  }

  serve(): void {
    const { journal, watch } = this.session;
    if (!watch.movesTokens) return;
    if (journal) journal.callDevice(FLUID_DEVICE, true, true, this.serveBench);
    else this.bench.serve();
  }

  judgeRest(): ReturnType<FluidBench['judgeRest']> {
    const { journal, failures } = this.session;
    const verdict = this.bench.judgeRest();
    if (verdict === 'deadlock') journal?.onBehalf(() => journal.record('fail', '', failures.at(-1)));
    return verdict;
  }

  rebind(): void {
    this.bench.rebind();
  }
}
