// One form of a design, compiled once, and the way of a running simulation's state into it from another.
// Sampling does that hundreds of times a second, so all that can be is looked up only once.

import { Field } from '../../../runtime/field.js';
import { cellLimbs, placementsOf, type Cell } from '../../../runtime/state.js';
import { routesIn } from '../../lgraph/links.js';
import { ACTIVE } from '../../passes/fluid/sleep.js';
import { holdName } from '../../passes/fluid/transform/stalls.js';
import { restoreLoops, saveLoops } from '../../state/loops.js';
import { errorAt } from '../../support/diagnostics.js';
import type { Build } from '../build.js';
import type { Recipe } from '../recipe.js';
import { expectation, tokenMover } from './carry.js';

/** Limbs to copy. */
interface Span {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** From one other form. */
interface Passage {
  /** One for each link whose tokens are in other registers here. */
  readonly movers: readonly (() => boolean)[];
  readonly registers: readonly Span[];
  readonly memories: readonly Span[];
}

/** Spans up to this long are copied by a loop, which beats a call. */
const SHORT_SPAN = 16;

function copy(spans: readonly Span[]): void {
  for (const { from, to } of spans) {
    if (from.length > SHORT_SPAN) to.set(from);
    else for (let limb = 0; limb < from.length; limb++) to[limb] = from[limb];
  }
}

export class Form {
  private readonly cells = new Map<string, Cell>();
  private readonly fields = new Map<string, Field>();
  private readonly alarms: readonly Field[];
  private readonly holds: readonly Field[];
  private readonly passages = new WeakMap<Form, Passage>();
  private isExpected: (() => boolean) | undefined;

  constructor(
    readonly recipe: Recipe,
    readonly build: Build,
  ) {
    const { state, model } = build.machine;
    for (const { prefix, base, layout } of placementsOf(model.layout)) {
      for (const [name, own] of layout.cells) {
        const cell = { ...own, offset: base + own.offset };
        this.cells.set(prefix + name, cell);
        this.fields.set(prefix + name, new Field(state, cell));
      }
    }
    const ending = (suffix: string): Field[] =>
      [...this.fields].flatMap(([name, field]) => (name.endsWith(suffix) ? [field] : []));
    [this.alarms, this.holds] = [ending(ACTIVE), ending(holdName(''))];
  }

  /** Stops or frees the links with which the collapsed form starts, if this form can. */
  hold(isHeld: boolean): void {
    for (const field of this.holds) field.writeNumber(Number(isHeld));
    this.wake();
  }

  /** Takes the state of another form. Gives whether that fits; if not, this one is left with no useful state. */
  enterFrom(other: Form): boolean {
    const passage = this.passages.get(other) ?? this.planFrom(other);
    copy(passage.registers);
    for (const move of passage.movers) if (!move()) return false;
    if (!(this.isExpected ??= expectation(this.build, this.recipe.closed))()) return false;
    copy(passage.memories);
    restoreLoops(this.build, saveLoops(other.build));
    this.wake();
    return true;
  }

  private wake(): void {
    for (const field of this.alarms) field.writeNumber(1);
  }

  private planFrom(other: Form): Passage {
    const [from, to] = [other, this].map(({ build }) => build.machine.state.limbs);
    const spans = { registers: [] as Span[], memories: [] as Span[] };
    for (const [name, cell] of this.cells) {
      const old = other.cells.get(name);
      if (old?.width === cell.width && old.depth === cell.depth) {
        const limbs = cellLimbs(cell);
        spans[cell.depth > 1 ? 'memories' : 'registers'].push({
          from: from.subarray(old.offset, old.offset + limbs),
          to: to.subarray(cell.offset, cell.offset + limbs),
        });
      } else if (other.recipe.design.transformed?.collapsed && !name.includes('$')) {
        throw errorAt(
          undefined,
          `'${name}' was optimized away; load the design with keep: 'all' to switch its form`,
        );
      }
    }
    const movers = routesIn(this.recipe.design.top).flatMap(
      (route) =>
        tokenMover(
          route,
          (name) => other.fields.get(name),
          (name) => this.fields.get(name),
        ) ?? [],
    );
    const passage = { ...spans, movers };
    this.passages.set(other, passage);
    return passage;
  }
}
