// Switches a running simulation between its collapsed and its cycle-accurate form.
//
// Merged stages are right only for the states that they reach themselves, and have no room for the tokens of a full
// pipeline. So the cycle-accurate form first runs on with its first links held, which is just another stall, until
// its state is one of those. Nothing is ever guessed or dropped.

import type { Design } from '../../lgraph/graph.js';
import { routesIn } from '../../lgraph/links.js';
import {
  collapseDesign,
  drainableDesign,
  scopesOf,
  type TransformOptions,
} from '../../passes/fluid/transform/index.js';
import { historyOf } from '../../state/history.js';
import { errorAt } from '../../support/diagnostics.js';
import { checkKind, checkOptions } from '../../support/options.js';
import { SOURCE_OPTIONS } from '../options.js';
import { recipeFor } from '../recipe.js';
import type { Session } from '../session.js';
import { sessionOf } from '../simulation.js';
import { targetOf } from '../targets.js';
import type { Device, Simulation, StopReason } from '../types.js';
import { Form } from './form.js';
import type { Procedure, Stretch } from './pace.js';

/** A design that has not drained in so many cycles never will. */
const MAX_DRAIN = 10_000;
/** The first look is after so many cycles, as it costs as much as a thousand. Later ones are after each. */
const FIRST_HOLD = 5;
/** After at most so many cycles the held links let a token pass, in case the rest waits for one. */
const MAX_HOLD = 64;

/** While it is attached, a run does not take a pipeline that is held up for one that is idle. */
const RESTLESS: Device = { onCycle: () => undefined };

const switches = new WeakMap<Session, Switch>();

export class Switch {
  private readonly session: Session;
  private readonly forms: { accurate?: Form; collapsed?: Form; loaded?: Form } = {};
  private readonly holdCycles: number;

  private constructor(
    private readonly sim: Simulation,
    private readonly source: Design,
    private readonly scopes: readonly string[],
  ) {
    this.session = sessionOf(sim);
    this.holdCycles = Math.min(MAX_HOLD, 2 * routesIn(source.top).length);
    const { recipe, build } = this.session;
    this.forms[recipe.design.transformed?.collapsed ? 'collapsed' : 'loaded'] = new Form(recipe, build);
  }

  /** Without scopes: those that the simulation was last collapsed in, or else all of it. */
  static of(sim: Simulation, wanted: readonly string[] = []): Switch {
    const session = sessionOf(sim);
    session.checkPaused('switch the form of the design');
    const { design, drivenClock } = session.recipe;
    if (drivenClock === undefined)
      throw errorAt(undefined, 'forms are switched between cycles, but no clock is driven');
    const last = switches.get(session);
    const known = last?.present() ? last : undefined;
    const { from = design, scopes = known?.scopes ?? [''] } = design.transformed?.collapsed ?? {};
    const isSame = wanted.length === 0 || wanted.join() === scopes.join();
    if (known && isSame) return known;
    if (!isSame && from !== design)
      throw errorAt(
        undefined,
        'the design is collapsed in other scopes; switch it to the cycle-accurate form first',
      );
    const made = new Switch(sim, known?.source ?? from, isSame ? scopes : wanted);
    switches.set(session, made);
    return made;
  }

  get isCollapsed(): boolean {
    return this.session.recipe === this.forms.collapsed?.recipe;
  }

  /** Compiles both forms now, rather than when they are first needed. */
  prepare(): void {
    this.form('collapsed');
    this.form('accurate');
  }

  /** Gives whether it got there. */
  *collapse(): Procedure<boolean> {
    if (this.enter(this.form('collapsed'))) return true;
    if (!this.enter(this.form('accurate'))) return false;
    const around: Stretch['around'] = (run) => this.holding(run);
    for (let turn = 1; turn <= MAX_DRAIN; turn++) {
      yield turn % (this.holdCycles + 1) === 0
        ? { cycles: 1 }
        : { cycles: turn === 1 ? FIRST_HOLD : 1, around };
      if (this.enter(this.form('collapsed'))) return true;
    }
    return false;
  }

  /** This takes no cycle, unless a recipe has merged stages of the cycle-accurate form too. */
  *expand(): Procedure<boolean> {
    for (let cycle = 0; this.isCollapsed && !this.enter(this.form('accurate')); cycle++) {
      if (cycle === MAX_DRAIN) return false;
      yield { cycles: 1 };
    }
    return true;
  }

  /** Fails if it does not get there. */
  *turn(collapsed: boolean): Procedure {
    if (yield* collapsed ? this.collapse() : this.expand()) return;
    const form = collapsed ? 'collapsed' : 'cycle-accurate';
    throw errorAt(
      undefined,
      `in ${MAX_DRAIN} cycles the design did not drain to a state that its ${form} form can hold`,
    );
  }

  /** The form that the session runs. Nothing if it has been given another design since. */
  private present(): Form | undefined {
    const { recipe, build } = this.session;
    for (const key of ['collapsed', 'accurate', 'loaded'] as const) {
      const form = this.forms[key];
      if (form?.recipe === recipe)
        return form.build === build ? form : (this.forms[key] = new Form(recipe, build));
    }
    return undefined;
  }

  private form(key: 'accurate' | 'collapsed'): Form {
    const { session, source, scopes, forms } = this;
    if (forms[key]) return forms[key];
    const design = (key === 'collapsed' ? collapseDesign : drainableDesign)(source, scopes);
    const recipe = recipeFor(design, { ...session.options, clock: session.recipe.drivenClock, keep: 'all' });
    const build = session.buildOf(recipe);
    session.initialize(build);
    return (forms[key] = new Form(recipe, build));
  }

  private enter(form: Form): boolean {
    const { session } = this;
    if (session.recipe === form.recipe) return true;
    const present = this.present();
    if (!present) throw errorAt(undefined, 'the design has been replaced while its form was being switched');
    for (const net of session.holds.keys()) {
      const { readOnly } = targetOf(form.recipe.closed, net).signal;
      if (readOnly) throw errorAt(undefined, `release '${net}' before the switch, after which ${readOnly}`);
    }
    session.start();
    if (!form.enterFrom(present)) return false;
    session.install(form.recipe, form.build);
    historyOf(this.sim)?.restart();
    return true;
  }

  private holding(run: () => StopReason): StopReason {
    const detach = this.session.watch.attach(RESTLESS);
    this.present()?.hold(true);
    try {
      return run();
    } finally {
      this.present()?.hold(false);
      detach();
      historyOf(this.sim)?.restart();
    }
  }
}

/**
 * Goes on in the collapsed form, or with `collapse: false` in the cycle-accurate one, with the tokens that are in
 * flight. A pipeline must drain before it is collapsed, which takes some cycles. Gives how many.
 */
export function switchForm(sim: Simulation, form: Required<Pick<TransformOptions, 'collapse'>>): number {
  checkOptions('switchForm', form, { collapse: SOURCE_OPTIONS.collapse });
  const { collapse } = form;
  checkKind("the option 'collapse' of switchForm", collapse, ...SOURCE_OPTIONS.collapse);
  const scopes = scopesOf(collapse);
  const start = sim.cycle;
  for (const { cycles, around } of Switch.of(sim, collapse === true ? [] : scopes).turn(scopes.length > 0)) {
    const run = (): StopReason => (sim.step(cycles), 'cycles');
    if (around) around(run);
    else run();
    if (sim.finished) break;
  }
  return sim.cycle - start;
}
