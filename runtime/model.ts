// What the compiler hands to the runtime: a model, which is plain data, and an engine, which is code.

import type { Block, Cell, Layout } from './state.js';
import type { Bounds, EmptyOperand, TextOperand, ValueType } from './task-interface.js';

/** Limbs at fixed places at the start of the state, through which the runtime and generated code talk. */
export const Header = {
  /** Two limbs of ticks. */
  time: 0,
  /** Not 0 when a trigger has fired that `update` has yet to act on. */
  fired: 2,
  /** Not 0 when the runtime has work to do in this time step. */
  alert: 3,
  /** Not 0 when `iterate` changed a value. */
  unsettled: 4,
  /** The rising edges that `cycles` may still make. */
  remaining: 5,
  /** Not 0 when `cycles` is to ask the host after each cycle whether to stop. */
  watching: 6,
} as const;

export const HEADER_LIMBS = 8;

/** `scratch` says that the cell is among the engine's operands; otherwise it is in the caller's instance. */
export type SiteOperand =
  | TextOperand
  | EmptyOperand
  | { readonly kind: 'value'; readonly type: ValueType; readonly cell: Cell; readonly scratch: boolean }
  | { readonly kind: 'memory'; readonly cell: Cell; readonly dimensions: readonly Bounds[] };

/** A call of a task, in any instance of its stage. */
export interface Site {
  readonly name: string;
  readonly operands: readonly SiteOperand[];
  readonly result: (SiteOperand & { readonly kind: 'value' }) | undefined;
  readonly scope: string;
  readonly where: string;
  readonly timeUnit: number;
}

/** The places of an awaited trigger's two limbs. Generated code raises the alert when `count` reaches `alarm`. */
export interface EventCounter {
  readonly count: number;
  readonly alarm: number;
}

/** An instruction as the runtime sees it. Comments list the operands that the engine leaves in its scratch limbs. */
export type Step =
  /** The engine does it all. */
  | { readonly kind: 'inline' }
  | { readonly kind: 'call'; readonly site: number }
  /** The delay (two limbs), the address (one), the value, the mask. */
  | { readonly kind: 'defer'; readonly cell: Cell }
  /** The ticks (two limbs). */
  | { readonly kind: 'delay' }
  | { readonly kind: 'postpone' }
  /** How often (one limb). `lagging` events still see what the thread has just written; `events` don't. */
  | { readonly kind: 'wait'; readonly events: readonly number[]; readonly lagging: readonly number[] }
  | { readonly kind: 'fork'; readonly branches: readonly number[]; readonly join: 'all' | 'any' | 'none' }
  | { readonly kind: 'children'; readonly action: 'wait' | 'kill' }
  | {
      readonly kind: 'disable';
      readonly ranges: readonly { readonly process: number; readonly from: number; readonly to: number }[];
    };

/** What a change of the state may affect: only these sections of the triggers, or latches and loops too. */
export type Reach = readonly number[] | 'all';

/** A process's code, shared by the instances of its stage. The root's come first, in the order of its graph. */
export interface Program {
  readonly start: 'setup' | 'always' | 'initial' | 'fork' | 'final';
  readonly steps: readonly Step[];
  readonly exclusive: boolean;
  /** The sections with the samples that it reads, which must be fresh when it runs. */
  readonly samples: readonly number[];
  /** It changes state at once, and not only by non-blocking writes. */
  readonly writes: boolean;
  readonly reach: Reach;
  readonly where: string;
}

/** A process that does nothing but toggle one bit, which generated code can do in its place. */
export interface Clock {
  readonly name: string;
  readonly program: number;
  /** The place of the bit's limb. */
  readonly offset: number;
  /** The place of the next level, if the process computes that before it sleeps. */
  readonly heldOffset: number | undefined;
  /** Where the thread is while it sleeps before a rise and before a fall. */
  readonly risePc: number;
  readonly fallPc: number;
  readonly lowTicks: number;
  readonly highTicks: number;
}

export interface Model {
  readonly top: string;
  readonly layout: Layout;
  readonly sites: readonly Site[];
  readonly programs: readonly Program[];
  /** Each program in each instance, in source order. */
  readonly processes: readonly { readonly program: number; readonly base: number }[];
  readonly events: readonly EventCounter[];
  /** The first event of each section of the triggers, and then the number of events. */
  readonly firstEvents: readonly number[];
  /** The places of the limbs that record which triggers have fired. */
  readonly firedFlags: readonly number[];
  /** For each asynchronous reset, the place of its last value, and the value that means asserted. */
  readonly resets: readonly { readonly last: number; readonly asserted: number }[];
  readonly loops: readonly {
    readonly cell: Cell;
    readonly cycle: readonly string[];
    readonly where: string;
  }[];
  readonly hasLatches: boolean;
  readonly clock: Clock | undefined;
}

/** Where `cycles` stopped: between cycles, or in the time step of an edge, which the runtime must finish. */
export const Exit = { between: 0, rising: 1, falling: 2 } as const;

/** A back end's code for one model, and the state that it works on. */
export interface Engine {
  readonly state: Block;
  /** Starts with the operands of the task or instruction at hand. */
  readonly scratch: Block;
  /** How many more jumps each of its jumps and steps counts as, towards the limit of a time step. */
  readonly slowness?: number;
  /** Gives each cut of a loop its driver's value. */
  iterate(): void;
  /** Gives each latch its driver's value. */
  latch(): void;
  /** Each compares a section of the triggers with their last values, and records those that fired. */
  readonly detects: readonly (() => void)[];
  /** Each gives a section of the samples their nets' values. */
  readonly samples: readonly (() => void)[];
  /** Does the stores and effects of the triggers that fired, and forgets that they did. */
  update(): void;
  /**
   * Runs a program from `pc`. Gives the number of the first step that needs the runtime, or the program's length.
   * After at most `SLICE` jumps it gives `~pc` instead, to be called again.
   */
  resume(program: number, base: number, pc: number): number;
  /** Runs whole cycles of the model's clock, which is low, in place of its process. Gives an `Exit`. */
  readonly cycles: (() => number) | undefined;
}

export const SLICE = 4096;

export interface Watcher {
  /** Not 0 if a condition that someone waits for holds. It changes with the conditions. */
  readonly check: () => number;
}

/** What an engine calls. */
export interface EngineHost {
  task(site: number, base: number): void;
  readonly watch: Watcher;
}
