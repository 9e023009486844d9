// The signals of a design, as a waveform writer sees them.

import { limbCount } from '../../runtime/state.js';
import type { Probe, TracedSignal } from '../../runtime/task-interface.js';
import type { Graph } from '../lgraph/graph.js';
import { subscriptsOf } from '../lgraph/names.js';
import { joinPath } from '../lgraph/traverse.js';
import { operandCells } from '../schedule/plan/layout.js';
import type { Build } from './build.js';
import { signalsOf, type Target } from './targets.js';

export class Tracing {
  private readonly targets = new Map<TracedSignal, Pick<Target, 'name' | 'element'>>();

  constructor(
    private readonly top: Graph,
    private readonly currentBuild: () => Build,
  ) {}

  signals(): TracedSignal[] {
    if (this.targets.size > 0) return [...this.targets.keys()];
    for (const { name, signal } of signalsOf(this.top)) {
      if ('memory' in signal) continue;
      const { width, type, bits, dimensions } = signal;
      for (const element of signal.nodes.keys()) {
        const fullName = joinPath(this.top.name, name + subscriptsOf(dimensions, element));
        this.targets.set({ name: fullName, width, type, bits }, { name, element });
      }
    }
    return [...this.targets.keys()];
  }

  probe(signals: readonly TracedSignal[]): Probe {
    const targets = signals.flatMap((signal) => this.targets.get(signal) ?? []);
    const limbs = new Int32Array(signals.reduce((sum, { width }) => sum + limbCount(width), 0));
    let build = this.currentBuild();
    let compiled = build.probe(targets);
    const sample = (): void => {
      if (build !== this.currentBuild()) compiled = (build = this.currentBuild()).probe(targets);
      compiled.run();
      limbs.set(compiled.scratch.limbs.subarray(0, limbs.length));
    };
    return {
      limbs,
      offsets: operandCells(signals.map(({ width }) => width)).map(({ offset }) => offset),
      sample,
    };
  }
}
