// Turns a placed job into kernel statements. A value with one use becomes part of its user's expression.

import type { NodeId } from '../../lgraph/graph.js';
import { isOperation } from '../../lgraph/ops.js';
import {
  assign,
  binary,
  constant,
  limbAt,
  load,
  local,
  lowMask,
  masked,
  negated,
  possibleBits,
  store,
} from '../kernel/expr.js';
import type { KernelBuilder } from '../kernel/builder.js';
import type { Code, Statement } from '../kernel/ir.js';
import { exprSize } from '../kernel/walk.js';
import { long, wideBinary } from '../kernel/wide.js';
import type { Callee, Job, Words } from '../words/word.js';
import { flattenIf, type Site } from './flatten.js';
import type { Chance, Odds } from './odds.js';
import { placeJob } from './place.js';
import { BOOLEAN, REST, type Branch, type Item, type Scope, type Use, type Value } from './scope.js';
import { placeIn, selected, selectLoad, selectMux, selectOperation, type Selected } from './select.js';
import { flattenSwitch } from './tables.js';

/** A larger expression gets a local, so that no expression is deep, or too large for a function. */
const MAX_EXPRESSION_SIZE = 60;

class Emitter {
  private readonly forms = new Map<Value, Selected>();
  private readonly locals = new Map<Value, number>();

  constructor(
    private readonly words: Words,
    private readonly kernel: KernelBuilder,
    /** For the scope at hand. */
    private odds: Odds | undefined,
  ) {}

  scope(scope: Scope | undefined): Statement[] {
    const code: Statement[] = [];
    for (const { prelude, item } of scope?.slots ?? []) {
      // A mux that only feeds another's arm sets that one's local directly.
      if (item?.kind === 'set' && item.source.value?.inlinable)
        this.locals.set(item.source.value, this.localOf(item.target));
      for (const step of prelude.toReversed()) this.item(step, code);
      if (item) this.item(item, code);
    }
    return code;
  }

  /** The code of the scope that these arms of a branch share. */
  private arm({ selector, table }: Branch, scope: Scope | undefined, arms: readonly number[]): Code {
    const outer = this.odds;
    this.odds = scope && outer?.within(selector.node, table, arms);
    const code = this.scope(scope);
    this.odds = outer;
    return code;
  }

  private chanceOf(bit: NodeId): Chance | undefined {
    const { odds } = this;
    const shares = odds?.shares(bit, BOOLEAN);
    return odds && shares && { share: shares[0], surprise: odds.surprise };
  }

  private siteOf({ merged }: Branch): Site {
    return { kernel: this.kernel, results: new Set(merged.map((value) => this.localOf(value))) };
  }

  private form(use: Use): Selected {
    while (use.alias) use = use.alias;
    const node = this.words.operation(use.node);
    if (node?.op === 'const') return selectOperation(node, []);
    const form = use.value && this.forms.get(use.value);
    if (!form) throw new Error(`word ${use.node} is used before it is computed`);
    return form;
  }

  /** From here on the value is this local. */
  private localOf(value: Value, bits = -1): number {
    const id = this.locals.get(value) ?? this.kernel.newLocal();
    const width = this.words.width(value.node);
    this.locals.set(value, id);
    this.forms.set(
      value,
      selected(width, width > 32 ? { kind: 'local', id, wide: true } : local(id, bits & lowMask(width))),
    );
    return id;
  }

  private define(value: Value, form: Selected, code: Statement[]): void {
    if (value.inlinable && exprSize(form.value) <= MAX_EXPRESSION_SIZE) this.forms.set(value, form);
    else code.push(assign(this.localOf(value, possibleBits(form.value)), form.value));
  }

  private item(item: Item, code: Statement[]): void {
    switch (item.kind) {
      case 'compute':
        return this.define(item.value, this.compute(item.value), code);
      case 'set': {
        const [id, { value }] = [this.localOf(item.target), this.form(item.source)];
        if (value.kind !== 'local' || value.id !== id) code.push(assign(id, value));
        return;
      }
      case 'store':
        code.push(this.store(item));
        return;
      case 'invoke':
        return this.invoke(item.callee, item.args, code);
      case 'call':
        return this.call(item, code);
      case 'branch':
        return item.table === BOOLEAN ? this.twoWay(item, code) : this.manyWay(item, code);
    }
  }

  private compute(value: Value): Selected {
    const node = this.words.nodes[value.node];
    const operands = value.operands.map((use) => this.form(use));
    if (node.op === 'load') return selectLoad(node, node.width, operands.at(0));
    if (isOperation<number, typeof node>(node)) {
      const isGate = node.width === 1 && (node.op === 'and' || node.op === 'or');
      return selectOperation(node, operands, isGate ? this.chanceOf(node.args[0]) : undefined);
    }
    throw new Error(`a ${node.op} is not computed on its own`);
  }

  private store({ site, address, value, mask }: Item & { kind: 'store' }): Statement {
    const place = placeIn(site, address && this.form(address).value);
    const bits = this.form(value).value;
    if (!mask) return store(place, bits);
    const chosen = this.form(mask).value;
    if (place.wide) {
      const kept = wideBinary('and', load(place), wideBinary('xor', chosen, long(-1)));
      return store(place, wideBinary('or', kept, wideBinary('and', bits, chosen)));
    }
    const others = chosen.kind === 'const' ? constant(~chosen.value) : binary('xor', chosen, constant(-1));
    const taken = chosen.kind === 'const' ? masked(bits, chosen.value) : binary('and', bits, chosen);
    return store(place, binary('or', binary('and', load(place), others), taken));
  }

  private invoke({ call, slots }: Callee, args: readonly Use[], code: Statement[]): void {
    args.forEach((arg, index) => {
      const { width, value } = this.form(arg);
      code.push(store(limbAt('scratch', slots[index], width), value));
    });
    code.push(call);
  }

  private call({ value, results }: Item & { kind: 'call' }, code: Statement[]): void {
    const callee = this.words.nodes[value.node];
    if (callee.op === 'call') this.invoke(callee, value.operands, code);
    for (const result of results) {
      const node = this.words.nodes[result.node];
      if (node.op === 'result')
        code.push(assign(this.localOf(result), load(limbAt('scratch', node.slot, node.width))));
    }
  }

  /** Whether the one value that an arm sets is computed by statements. */
  private needsLocal(arm: Scope | undefined): boolean {
    const item = arm?.slots[0].item;
    if (item?.kind !== 'set') return true;
    const { value } = this.form(item.source);
    return value.kind === 'local' && value.id === this.locals.get(item.target);
  }

  private twoWay(branch: Branch, code: Statement[]): void {
    const { selector, arms, merged } = branch;
    const chance = this.chanceOf(selector.node);
    const condition = this.form(selector);
    const [yes, no] = [0, 1].map((arm) => this.arm(branch, arms.get(arm), [arm]));
    const isPlain = (arm: number, body: Code): boolean =>
      body.length === 1 && !this.needsLocal(arms.get(arm));
    if (merged.length === 1 && isPlain(0, yes) && isPlain(1, no)) {
      const [whenTrue, whenFalse] = [0, 1].map((arm) =>
        this.form((arms.get(arm)?.slots[0].item as Item & { kind: 'set' }).source),
      );
      return this.define(merged[0], selectMux(condition, whenTrue, whenFalse, chance), code);
    }
    const { test } = condition;
    const flat = chance && flattenIf({ kind: 'if', test, yes, no }, chance, this.siteOf(branch));
    if (flat) return void code.push(...flat);
    code.push(
      yes.length > 0 ? { kind: 'if', test, yes, no } : { kind: 'if', test: negated(test), yes: no, no: yes },
    );
  }

  private manyWay(branch: Branch, code: Statement[]): void {
    const { selector, table, arms } = branch;
    const noMatch = table.labels.length;
    const listed = [...arms.keys()].filter((arm) => arm !== REST && arm !== noMatch).sort((a, b) => a - b);
    const unlisted = [...table.labels.keys()].filter((arm) => !arms.has(arm));
    const groups = listed.map((arm) => ({ arms: [arm], body: this.arm(branch, arms.get(arm), [arm]) }));
    let otherwise = this.arm(branch, arms.get(REST), arms.has(noMatch) ? unlisted : [...unlisted, noMatch]);
    if (arms.has(noMatch)) {
      groups.push({ arms: unlisted, body: otherwise });
      otherwise = this.arm(branch, arms.get(noMatch), [noMatch]);
    }
    const cases = groups
      .map((group) => ({
        ...group,
        labels: group.arms.flatMap((arm) => table.labels[arm]).map((label) => Number(label) | 0),
      }))
      .filter(({ labels }) => labels.length > 0);
    const { value, width } = this.form(selector);
    const whole = { kind: 'switch', selector: value, cases, otherwise } as const;
    const byArm = this.odds?.shares(selector.node, table);
    const shares = cases.map((item) => item.arms.reduce((sum, arm) => sum + (byArm?.[arm] ?? 0), 0));
    shares.push(
      Math.max(
        0,
        shares.reduce((left, share) => left - share, 1),
      ),
    );
    const flat =
      byArm &&
      this.odds &&
      flattenSwitch({ ...this.siteOf(branch), branch: whole, width, shares, surprise: this.odds.surprise });
    for (const statement of flat ?? [whole]) code.push(statement);
  }
}

export function emitJob(job: Job, kernel: KernelBuilder, odds?: Odds): Code {
  return new Emitter(job.words, kernel, odds).scope(placeJob(job, kernel.target.optimizations, odds));
}
