// Watches each handshake of a running pipeline, and counts what its stages and links do in each cycle.

import type { Build } from '../api/build.js';
import type { Session } from '../api/session.js';
import { scalarsNamed, targetOf } from '../api/targets.js';
import type { CompiledProbe } from '../backend/backend.js';
import { joinPath } from '../lgraph/traverse.js';
import { waitsName } from '../passes/fluid/register.js';
import { ACTIVE } from '../passes/fluid/sleep.js';
import { errorAt } from '../support/diagnostics.js';
import {
  LINK_STATES,
  pipelineOf,
  STAGE_STATES,
  TIMELINE_CYCLES,
  type Pipeline,
  type Port,
  type Profile,
  type Stage,
} from './pipeline.js';

export interface ProfileOptions {
  /** The first and the last cycle to count. Outside them the design runs at full speed. */
  readonly from?: number;
  readonly to?: number;
  /** The first cycle of the timeline. By default it shows the last that were counted. */
  readonly timeline?: number;
}

/** The bits of a port's sample. */
const [VALID, STOP, WAITS] = [1, 2, 4];
const [FLOWING, BUSY, WAITING, BLOCKED, STARVED] = STAGE_STATES.keys();
const [MOVED, STALLED, EMPTY] = LINK_STATES.keys();

/** Where a stage's samples are: one for each input and output that has a link, and then whether it was active. */
interface Watched {
  readonly stage: Stage;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  readonly first: number;
  readonly signals: readonly (readonly string[])[];
}

export class Profiler {
  private readonly pipeline: Pipeline;
  private readonly design: Session['recipe']['design'];
  private readonly watched: Watched[] = [];
  private probe: (CompiledProbe & { readonly build: Build }) | undefined;
  /** The handshakes as the rising edge of cycle `sampledFor` finds them. */
  private readonly samples: Int32Array;
  private sampledFor = -1;
  private readonly counted = { first: 0, last: -1 };
  private readonly detach: () => void;

  constructor(
    private readonly session: Session,
    private readonly options: ProfileOptions,
  ) {
    const { design, drivenClock } = session.recipe;
    this.design = design;
    this.pipeline = pipelineOf(design.top);
    if (drivenClock === undefined) throw errorAt(undefined, '--report counts cycles, but no clock is driven');
    let first = 0;
    for (const stage of this.pipeline.stages) {
      const watched = this.watch(stage, first);
      this.watched.push(watched);
      first += watched.signals.length;
    }
    this.samples = new Int32Array(first);
    const { from = 1, to = Infinity } = options;
    this.detach = session.onStep(() => this.observe(), { from: from - 1, to: to + 1 });
  }

  /** Stops counting. */
  finish(): Profile {
    this.observe(true);
    this.detach();
    const { first, last } = this.counted;
    const start = Math.max(first, this.options.timeline ?? last - TIMELINE_CYCLES + 1);
    const timeline = {
      first: start,
      last: Math.min(last, (this.options.timeline ?? start) + TIMELINE_CYCLES - 1),
    };
    return { ...this.pipeline, counted: { first, last }, timeline };
  }

  private watch(stage: Stage, first: number): Watched {
    const { path, isMerged } = stage;
    const inputs = stage.inputs.filter(({ links }) => links.length > 0);
    const signals = [...inputs, ...stage.outputs].map(({ name, valid, stop }) =>
      path === undefined ? [valid, stop] : [valid, stop, waitsName(joinPath(path, name))],
    );
    // A stage that never sleeps does not tell whether it was active, and merged stages tell it only together.
    const active = path === undefined || isMerged ? [] : [joinPath(path, ACTIVE)];
    signals.push(scalarsNamed(this.session.recipe.closed, active).map(({ name }) => name));
    return { stage, inputs, outputs: stage.outputs, first, signals };
  }

  private compile(build: Build): CompiledProbe {
    const { design, closed } = this.session.recipe;
    if (design !== this.design)
      throw errorAt(undefined, '--report cannot follow a pipeline that changes in mid-run');
    const groups = this.watched.flatMap(({ signals }) => signals);
    const targets = groups.flat().map((name) => targetOf(closed, name));
    return build.probe(targets, (values, logic) => {
      let end = 0;
      return groups.map(({ length }) =>
        length === 0 ? logic.constant(1, 0) : logic.concat(values.slice(end, (end += length))),
      );
    });
  }

  /** Between two cycles, the handshakes tell what the next will do, and the active bits what the last did. */
  private observe(isLast = false): void {
    const { build } = this.session;
    const { model, state } = build.machine;
    if (!isLast && model.clock && state.limbs[model.clock.offset] !== 0) return;
    if (this.probe?.build !== build) this.probe = { ...this.compile(build), build };
    this.probe.run();
    const { samples } = this;
    const { limbs } = this.probe.scratch;
    const cycle = this.session.cycle();
    const { from = 1, to = Infinity } = this.options;
    if (cycle === this.sampledFor && cycle > this.counted.last && cycle >= from && cycle <= to)
      this.count(cycle, limbs);
    for (let at = 0; at < samples.length; at++) samples[at] = limbs[at];
    this.sampledFor = cycle + 1;
  }

  private count(cycle: number, later: Int32Array): void {
    const { counted } = this;
    counted.first ||= cycle;
    counted.last = cycle;
    const { timeline = cycle } = this.options;
    const slot = cycle >= timeline && cycle < timeline + TIMELINE_CYCLES ? cycle % TIMELINE_CYCLES : -1;
    for (const watched of this.watched) {
      const state = this.judge(watched, later[watched.first + watched.signals.length - 1] !== 0, slot);
      watched.stage.counts[state]++;
      if (slot >= 0) watched.stage.states[slot] = state;
    }
  }

  /** Gives the stage's state, and counts its causes and the states of the links into it. */
  private judge({ stage, inputs, outputs, first }: Watched, wasActive: boolean, slot: number): number {
    const { samples } = this;
    let [moves, leaves, isBlocked] = [false, false, false];
    for (let index = 0; index < inputs.length; index++) {
      const sample = samples[first + index];
      const state = sample & VALID ? (sample & STOP ? STALLED : MOVED) : EMPTY;
      const [link] = inputs[index].links;
      link.counts[state]++;
      if (slot >= 0) link.states[slot] = state;
      moves ||= state === MOVED;
      leaves ||= state === STALLED;
    }
    for (let index = 0; index < outputs.length; index++) {
      const sample = samples[first + inputs.length + index];
      moves ||= (sample & (VALID | STOP)) === VALID;
      if (sample & WAITS || (stage.path === undefined && sample === (VALID | STOP))) {
        isBlocked = true;
        outputs[index].causes[BLOCKED]++;
      }
    }
    if (isBlocked) return BLOCKED;
    if (moves && !leaves) return FLOWING;
    const state = moves || wasActive ? BUSY : leaves ? WAITING : STARVED;
    for (let index = 0; index < inputs.length; index++) {
      const sample = samples[first + index];
      if (state === BUSY ? sample === (VALID | STOP) : sample & WAITS) inputs[index].causes[state]++;
    }
    return state;
  }
}
