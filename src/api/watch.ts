// The conditions that devices and a run wait for, compiled into one probe that the cycle loop calls.

import type { Watcher } from '../../runtime/model.js';
import type { CompiledProbe } from '../backend/backend.js';
import type { Build, Derive } from './build.js';
import type { Target } from './targets.js';
import type { Device } from './types.js';

/** A target that has a value, or that is not 0. */
export interface Test {
  readonly target: Target;
  readonly equals: bigint | undefined;
}

interface Attached {
  readonly device: Device;
  readonly test: Test | undefined;
  wasActive: boolean;
  isAttached: boolean;
}

interface Compiled extends CompiledProbe {
  readonly any: () => number;
}

/** Compiled probes that are kept for reuse, at most. */
const MAX_PROBES = 256;

const ALWAYS = (): number => 1;

export class Watch implements Watcher {
  check: () => number = ALWAYS;
  private devices: readonly Attached[] = [];
  /** The devices that `probe` was compiled for. It gives the run's condition, then each device's. */
  private watched: readonly Attached[] = [];
  private probe: Compiled | undefined;
  private readonly probes = new Map<string, Compiled>();
  private probesFor: Build | undefined;

  attach(device: Device, test: Test | undefined): () => void {
    const attached = { device, test, wasActive: false, isAttached: true };
    this.devices = [...this.devices, attached];
    return () => {
      attached.isAttached = false;
      this.devices = this.devices.filter((other) => other !== attached);
    };
  }

  /** Gets ready for a run. Gives whether there is anything to watch. */
  aim(build: Build, until: Test | undefined): boolean {
    if (this.devices.length === 0 && !until) return false;
    if (this.probesFor !== build || this.probes.size >= MAX_PROBES) this.probes.clear();
    this.probesFor = build;
    this.watched = this.devices;
    const tests = [until, ...this.devices.map(({ test }) => test)];
    const key = tests
      .map((test) => test && `${test.target.name} ${test.target.element} ${test.equals}`)
      .join('\n');
    this.probe = this.probes.get(key) ?? compile(build, tests);
    this.probes.set(key, this.probe);
    this.rearm();
    return true;
  }

  /** Whether `aim` must be called again. */
  isStale(build: Build): boolean {
    return this.watched !== this.devices || this.probesFor !== build;
  }

  /** Calls the devices whose conditions hold. Gives whether the run's does. */
  serve(): boolean {
    const { watched, probe } = this;
    if (!probe) return false;
    probe.run();
    const { limbs } = probe.scratch;
    for (let index = 0; index < watched.length; index++) {
      const attached = watched[index];
      const { wasActive } = attached;
      attached.wasActive = limbs[1 + index] !== 0;
      if (!attached.isAttached) continue;
      if (attached.wasActive) attached.device.onCycle();
      else if (wasActive) attached.device.onIdle?.();
    }
    this.rearm();
    return limbs[0] !== 0;
  }

  /** A device that waits to hear of idleness needs the next cycle, whatever its condition. */
  private rearm(): void {
    const owed = this.watched.some(({ device, wasActive }) => wasActive && device.onIdle !== undefined);
    this.check = owed || !this.probe ? ALWAYS : this.probe.any;
  }
}

/** Without a test, the run's condition never holds and a device's always does. */
function compile(build: Build, tests: readonly (Test | undefined)[]): Compiled {
  const targets = tests.flatMap((test) => test?.target ?? []);
  const derive: Derive = (values, logic) => {
    let next = 0;
    return tests.map((test, index) => {
      if (!test) return logic.constant(1, index === 0 ? 0 : 1);
      const matches = logic.equals(values[next++], test.equals ?? 0);
      return test.equals === undefined ? logic.not(matches) : matches;
    });
  };
  return { ...build.probe(targets, derive), any: build.condition(targets, derive) };
}
