// Waveforms on request from outside the design.

import { SluiceError } from '../errors.js';
import type { CycleWindow, TaskHost, TracedSignal } from '../task-interface.js';
import { signalsIn } from './scopes.js';
import { VcdWriter } from './writer.js';

export interface TraceFilter {
  /** Full hierarchical names of scopes or signals. By default, everything is traced. */
  readonly scopes?: readonly string[];
  readonly window: CycleWindow;
}

export interface Trace {
  flush(): void;
  /** May be called more than once. */
  close(): void;
}

function chooseSignals(all: readonly TracedSignal[], scopes: readonly string[]): readonly TracedSignal[] {
  if (scopes.length === 0) return all;
  const chosen = scopes.flatMap((scope) => {
    const signals = signalsIn(all, scope);
    if (signals.length === 0) throw new SluiceError(`error: there is no scope or signal '${scope}' to trace`);
    return signals;
  });
  return [...new Set(chosen)];
}

/** Writes a VCD file from the present values on. */
export function startTrace(host: TaskHost, path: string, { scopes = [], window }: TraceFilter): Trace {
  const signals = chooseSignals(host.signals(), scopes);
  const writer = new VcdWriter(host, path);
  const step = (): void => writer.step(window.from <= host.cycle() && host.cycle() <= window.to);
  writer.declare(signals);
  step();
  const unwatch = host.onStep(step, window);
  let open = true;
  return {
    flush: () => writer.flush(),
    close: () => {
      if (!open) return;
      open = false;
      unwatch();
      step();
      writer.close();
    },
  };
}
