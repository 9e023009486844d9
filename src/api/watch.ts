// The conditions that devices and a run wait for, compiled into one probe that the cycle loop calls.

import type { Watcher } from '../../runtime/model.js';
import type { CompiledProbe } from '../backend/backend.js';
import type { Build, Derive } from './build.js';
import type { Session } from './session.js';
import { labelOf } from './targets.js';
import { FALSE, TRUE, type Test } from './conditions.js';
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
  /** What a checkpoint knows it by: its name, or else a number that depends on the order of attaching. */
  readonly key: string;
  wasActive: boolean;
  isAttached: boolean;
  /** Tells the device what `wasActive` says. */
  readonly turn: () => void;
}

interface Compiled {
  readonly any: () => number;
  /** Tells which test holds. Compiled when `any` first does, which it may never. */
  each(): CompiledProbe;
}

/** Compiled probes that are kept for reuse, at most. */
const MAX_PROBES = 256;

/** The name of the device that moves the tokens of the top's fluid ports. */
export const FLUID_DEVICE = '$fluid';

const NO_DEVICES: readonly Attached[] = [];
const ALWAYS = (): number => 1;

export class Watch implements Watcher {
  check: () => number = ALWAYS;
  /** Whether the testbench has ever used a fluid port. */
  movesTokens = false;
  private devices: readonly Attached[] = [];
  /** The devices that `probe` was compiled for. It gives the run's two goals, then each device's. */
  private watched: readonly Attached[] = [];
  private probe: Compiled | undefined;
  private readonly probes = new WeakMap<Build, Map<string, Compiled>>();
  private aimedAt: Build | undefined;
  private untilKey: string | undefined;
  private rest: Test | undefined;
  /** Restored for devices that are not attached yet. */
  private readonly owed = new Set<string>();

  constructor(private readonly session: Pick<Session, 'journal' | 'locate'>) {}

  attach(device: Device, test: Test = TRUE): () => void {
    let key = device.name ?? '';
    const isTaken = (): boolean => this.devices.some((other) => other.key === key);
    for (let number = 0; device.onIdle && (key === '' || isTaken()); number++) key = `#${number}`;
    const turn = (): void => (attached.wasActive ? device.onCycle() : device.onIdle?.());
    const attached: Attached = {
      device,
      test,
      key,
      wasActive: this.owed.delete(key),
      isAttached: true,
      turn,
    };
    this.devices = [...this.devices, attached];
    this.movesTokens ||= key === FLUID_DEVICE;
    return () => {
      attached.isAttached = false;
      this.devices = this.devices.filter((other) => other !== attached);
    };
  }

  attached(): readonly Pick<Attached, 'device' | 'test' | 'key'>[] {
    return this.devices;
  }

  /** The keys of the devices that have yet to hear of idleness. */
  busy(): string[] {
    return this.devices.filter(({ device, wasActive }) => wasActive && device.onIdle).map(({ key }) => key);
  }

  setBusy(keys: readonly string[]): void {
    this.owed.clear();
    for (const key of keys) this.owed.add(key);
    for (const attached of this.devices) attached.wasActive = this.owed.delete(attached.key);
  }

  /** For a replay: notes that a device was called, and calls it again if it has state to bring along. */
  recall(key: string, isActive: boolean): void {
    const attached = this.devices.find((other) => other.key === key);
    if (!attached) return;
    attached.wasActive = isActive;
    if (isRecalled(attached.device)) attached.turn();
  }

  /** Gets ready for a run, with or without the devices. Gives whether there is anything to watch. */
  aim(build: Build, { until, rest }: Goals, withDevices: boolean): boolean {
    const devices = withDevices ? this.devices : NO_DEVICES;
    if (devices.length === 0 && !until && !rest) return false;
    const isAimed =
      this.aimedAt === build &&
      this.watched === devices &&
      this.untilKey === until?.key &&
      this.rest === rest;
    if (!isAimed) this.choose(build, until, rest, devices);
    this.rearm();
    return true;
  }

  private choose(
    build: Build,
    until: Test | undefined,
    rest: Test | undefined,
    devices: readonly Attached[],
  ): void {
    let probes = this.probes.get(build);
    if (!probes || probes.size >= MAX_PROBES) this.probes.set(build, (probes = new Map()));
    const tests = [until ?? FALSE, rest ?? FALSE, ...devices.map(({ test }) => test)];
    const key = tests.map((test) => test.key).join('\n');
    this.probe = probes.get(key) ?? compile(build, tests, this.session);
    probes.set(key, this.probe);
    [this.aimedAt, this.watched, this.untilKey, this.rest] = [build, devices, until?.key, rest];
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
      if (!attached.wasActive && !(wasActive && attached.device.onIdle)) continue;
      rests = false;
      const { journal } = this.session;
      if (!journal) attached.turn();
      else journal.callDevice(attached.key, attached.wasActive, isRecalled(attached.device), attached.turn);
    }
    if (limbs[0] !== 0) return 'until';
    return rests ? 'rest' : undefined;
  }

  /** A device that waits to hear of idleness needs the next cycle, whatever its condition. */
  private rearm(): void {
    const { watched } = this;
    let owed = false;
    for (let index = 0; index < watched.length; index++)
      owed ||= watched[index].wasActive && watched[index].device.onIdle !== undefined;
    this.check = owed || !this.probe ? ALWAYS : this.probe.any;
  }
}

/** A device that declares state is called again in a replay. What any other did is taken from the log. */
function isRecalled({ name, save }: Device): boolean {
  return save !== undefined || name === FLUID_DEVICE;
}

function compile(build: Build, tests: readonly Test[], session: Pick<Session, 'locate'>): Compiled {
  const targets = tests.flatMap((test) => test.targets.map((target) => session.locate(labelOf(target))));
  const derive: Derive = (values, logic) => {
    let end = 0;
    return tests.map((test) => test.holds(values.slice(end, (end += test.targets.length)), logic));
  };
  let each: CompiledProbe | undefined;
  return { any: build.condition(targets, derive), each: () => (each ??= build.probe(targets, derive)) };
}
