// The conditions that devices and a run wait for, compiled into one probe that the cycle loop calls.

import type { Watcher } from '../../runtime/model.js';
import type { CompiledProbe } from '../backend/backend.js';
import type { Build, Derive } from './build.js';
import { FALSE, TRUE, type Test } from './tests.js';
import type { Device } from './types.js';

/** What ends a run. */
export interface Goals {
  readonly until: Test | undefined;
  /** That nothing in the design moved. It counts only in a cycle after which no device is called. */
  readonly rest: Test | undefined;
}

interface Attached {
  readonly device: Device;
  readonly test: Test;
  wasActive: boolean;
  isAttached: boolean;
}

interface Compiled {
  readonly any: () => number;
  /** Tells which test holds. Compiled when `any` first does, which it may never. */
  each(): CompiledProbe;
}

/** Compiled probes that are kept for reuse, at most. */
const MAX_PROBES = 256;

const ALWAYS = (): number => 1;

export class Watch implements Watcher {
  check: () => number = ALWAYS;
  private devices: readonly Attached[] = [];
  /** The devices that `probe` was compiled for. It gives the run's two goals, then each device's. */
  private watched: readonly Attached[] = [];
  private probe: Compiled | undefined;
  private readonly probes = new Map<string, Compiled>();
  private probesFor: Build | undefined;

  attach(device: Device, test: Test = TRUE): () => void {
    const attached = { device, test, wasActive: false, isAttached: true };
    this.devices = [...this.devices, attached];
    return () => {
      attached.isAttached = false;
      this.devices = this.devices.filter((other) => other !== attached);
    };
  }

  /** Gets ready for a run. Gives whether there is anything to watch. */
  aim(build: Build, { until, rest }: Goals): boolean {
    if (this.devices.length === 0 && !until && !rest) return false;
    if (this.probesFor !== build || this.probes.size >= MAX_PROBES) this.probes.clear();
    this.probesFor = build;
    this.watched = this.devices;
    const tests = [until ?? FALSE, rest ?? FALSE, ...this.devices.map(({ test }) => test)];
    const key = tests.map((test) => test.key).join('\n');
    this.probe = this.probes.get(key) ?? compile(build, tests);
    this.probes.set(key, this.probe);
    this.rearm();
    return true;
  }

  /** Whether `aim` must be called again. */
  isStale(build: Build): boolean {
    return this.watched !== this.devices || this.probesFor !== build;
  }

  /** Calls the devices whose conditions hold. Gives the goal that the run has reached. */
  serve(): keyof Goals | undefined {
    const { watched, probe } = this;
    if (!probe) return undefined;
    const { run, scratch } = probe.each();
    run();
    const { limbs } = scratch;
    let rests = limbs[1] !== 0;
    for (let index = 0; index < watched.length; index++) {
      const attached = watched[index];
      const { wasActive } = attached;
      attached.wasActive = limbs[2 + index] !== 0;
      if (!attached.isAttached) continue;
      if (attached.wasActive || (wasActive && attached.device.onIdle)) rests = false;
      if (attached.wasActive) attached.device.onCycle();
      else if (wasActive) attached.device.onIdle?.();
    }
    this.rearm();
    if (limbs[0] !== 0) return 'until';
    return rests ? 'rest' : undefined;
  }

  /** A device that waits to hear of idleness needs the next cycle, whatever its condition. */
  private rearm(): void {
    const owed = this.watched.some(({ device, wasActive }) => wasActive && device.onIdle !== undefined);
    this.check = owed || !this.probe ? ALWAYS : this.probe.any;
  }
}

function compile(build: Build, tests: readonly Test[]): Compiled {
  const targets = tests.flatMap((test) => test.targets);
  const derive: Derive = (values, logic) => {
    let end = 0;
    return tests.map((test) => test.holds(values.slice(end, (end += test.targets.length)), logic));
  };
  let each: CompiledProbe | undefined;
  return { any: build.condition(targets, derive), each: () => (each ??= build.probe(targets, derive)) };
}
