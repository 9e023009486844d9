// Switching and sampling as companions of a run.

import { Pacer, type Procedure } from '../api/fluid/pace.js';
import { Switch } from '../api/fluid/switching.js';
import type { Simulation } from '../api/types.js';
import { Sampling, type SampleOptions } from '../sampling/index.js';
import { formatCount } from './figures.js';
import type { Companion, Observer } from './scenario.js';

/** With fewer, the interval rests on too bold an assumption about their distribution. */
const ENOUGH_SAMPLES = 30;

/** Changes to the other form after each of these cycles. */
export function switcher(sim: Simulation, cycles: readonly number[], observer: Observer): Companion {
  const forms = Switch.of(sim);
  forms.prepare();
  const waiting = cycles.toSorted((a, b) => a - b);
  function* switches(): Procedure {
    for (; waiting.length > 0; waiting.shift()) {
      yield { cycles: Math.max(0, waiting[0] - sim.cycle) };
      yield* forms.turn(!forms.isCollapsed);
      observer.onNote?.(
        `${forms.isCollapsed ? 'collapsed' : 'cycle-accurate'} after cycle ${formatCount(sim.cycle)}`,
      );
    }
  }
  const pacer = new Pacer(sim, switches());
  return {
    run: (options, next) => pacer.run(options, next),
    end(): void {
      if (waiting.length > 0)
        observer.onNote?.(`the run ended before the switch at cycle ${formatCount(waiting[0])}`);
    },
  };
}

export function sampler(sim: Simulation, options: SampleOptions, observer: Observer): Companion {
  const sampling = new Sampling(sim, options);
  return {
    run: (limits, next) => sampling.run(limits, next),
    end(): void {
      const [name, estimate] = [sampling.ratio.join(' / '), sampling.estimate()];
      const cure = 'a shorter --sample-period gives more';
      if (!estimate) return observer.onNote?.(`no window measured ${name}; ${cure}`);
      const { ratio, margin, samples } = estimate;
      const digits = Math.min(20, Math.max(0, 3 - Math.floor(Math.log10(ratio || 1))));
      const interval = samples > 1 ? ` +/- ${margin.toFixed(digits)} with 95% confidence` : '';
      const caveat = samples < ENOUGH_SAMPLES ? `, which is too few to rely on; ${cure}` : '';
      observer.onNote?.(
        `${name} = ${ratio.toFixed(digits)}${interval}, from ${formatCount(samples, 'window')}${caveat}`,
      );
    },
  };
}
