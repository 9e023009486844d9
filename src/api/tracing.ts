// The signals of a design, as a waveform writer sees them.

import { limbCount } from '../../runtime/state.js';
import type { Probe, TracedSignal } from '../../runtime/task-interface.js';
import type { CompiledProbe } from '../backend/backend.js';
import type { Graph } from '../lgraph/graph.js';
import { findSignal, lengthOf, subscriptsOf } from '../lgraph/names.js';
import { joinPath } from '../lgraph/traverse.js';
import { operandCells } from '../schedule/plan/layout.js';
import type { Build } from './build.js';
import type { Session } from './session.js';
import { signalsOf, type Target } from './targets.js';

export class Tracing {
  private readonly targets = new WeakMap<TracedSignal, Pick<Target, 'name' | 'element'>>();
  private readonly lists = new WeakMap<Graph, TracedSignal[]>();

  constructor(private readonly session: Pick<Session, 'recipe' | 'build' | 'warn' | 'nameNow'>) {}

  signals(): readonly TracedSignal[] {
    const top = this.session.recipe.closed;
    let list = this.lists.get(top);
    if (list) return list;
    this.lists.set(top, (list = []));
    for (const { name, signal } of signalsOf(top)) {
      if ('memory' in signal) continue;
      const { width, type, bits, dimensions } = signal;
      for (const element of signal.nodes.keys()) {
        const traced = {
          name: joinPath(top.name, name + subscriptsOf(dimensions, element)),
          width,
          type,
          bits,
        };
        this.targets.set(traced, { name, element });
        list.push(traced);
      }
    }
    return list;
  }

  probe(signals: readonly TracedSignal[]): Probe {
    const limbs = new Int32Array(signals.reduce((sum, { width }) => sum + limbCount(width), 0));
    const probes = new WeakMap<Build, CompiledProbe>();
    const current = (): CompiledProbe => {
      const { build } = this.session;
      let compiled = probes.get(build);
      if (!compiled) probes.set(build, (compiled = this.compile(signals)));
      return compiled;
    };
    current();
    const sample = (): void => {
      const { run, scratch } = current();
      run();
      limbs.set(scratch.limbs.subarray(0, limbs.length));
    };
    return {
      limbs,
      offsets: operandCells(signals.map(({ width }) => width)).map(({ offset }) => offset),
      sample,
    };
  }

  /** A waveform's signals are fixed in its header, so those that an edit has removed or resized read 0. */
  private compile(signals: readonly TracedSignal[]): CompiledProbe {
    const { session } = this;
    const targets = signals.map((traced) => {
      const { name: old, element } = this.targets.get(traced) as Pick<Target, 'name' | 'element'>;
      const name = session.nameNow(old);
      const signal = findSignal(session.recipe.closed, name)?.signal;
      const elements = signal?.dimensions.reduce((count, bounds) => count * lengthOf(bounds), 1) ?? 0;
      return signal?.width === traced.width && element < elements ? { name, element } : undefined;
    });
    const lost = signals.filter((_, index) => !targets[index]);
    if (lost.length > 0) {
      const more = lost.length > 1 ? ` and ${lost.length - 1} more` : '';
      session.warn(
        `warning: the waveform shows 0 for what the design no longer has: '${lost[0].name}'${more}`,
      );
    }
    return session.build.probe(
      targets.filter((target) => target !== undefined),
      (values, logic) => {
        let next = 0;
        return targets.map((target, index) =>
          target ? values[next++] : logic.constant(signals[index].width, 0),
        );
      },
    );
  }
}
