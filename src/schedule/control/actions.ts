// Puts a function's calls and memory writes under the tests that their enables are made of, and keeps their order.

import type { NodeId } from '../../lgraph/graph.js';
import type { Action, Job, Resource, Words } from '../words/word.js';
import { Band, type Branches, type Test } from './branches.js';
import { armScope, BOOLEAN, choiceOf, type Branch, type Choice, type Use } from './scope.js';
import type { Usage } from './usage.js';

const MAX_GUARD_TERMS = 24;

export class Actions {
  private readonly words: Words;

  constructor(
    private readonly job: Job,
    private readonly usage: Usage,
    private readonly branches: Branches,
  ) {
    this.words = job.words;
  }

  addCall(action: Action): void {
    const gate = this.gateOf(action);
    // Calls keep their order, so only those that follow each other can share a gate's branch.
    this.addAction(action, Band.calls, gate !== undefined && this.branches.isLast(gate) ? gate : undefined);
  }

  /** The writes to one memory keep their order, so they go under a gate only if all can. */
  addMemoryWrites(actions: readonly Action[]): void {
    const resourceOf = (action: Action): Resource => (action.kind === 'write' ? action.site.resource : '');
    const gates = new Map<Resource, NodeId | undefined>();
    for (const action of actions) {
      const [resource, gate] = [resourceOf(action), this.gateOf(action)];
      gates.set(resource, !gates.has(resource) || gates.get(resource) === gate ? gate : undefined);
    }
    // Likewise into the arms of the registers' `switch`, where they share what those arms compute.
    const switches = new Map<Resource, Test | undefined>();
    for (const action of actions) {
      const resource = resourceOf(action);
      const [test, earlier] = [this.caseOf(action, gates.get(resource)), switches.get(resource)];
      const isSame = earlier?.selector === test?.selector && earlier?.table === test?.table;
      switches.set(resource, !switches.has(resource) || isSame ? test : undefined);
    }
    for (const action of actions) {
      const resource = resourceOf(action);
      this.addAction(action, Band.memories, gates.get(resource), switches.get(resource) !== undefined);
    }
  }

  /** The first test of an action after its gate, if that lets it happen in just one arm of a `switch`. */
  private caseOf({ enable }: Action, gate: NodeId | undefined): Choice | undefined {
    const [term, arm] = this.guardOf(enable).at(gate === undefined ? 0 : 1) ?? [];
    const choice = term !== undefined && arm === 0 ? choiceOf(this.words, term) : undefined;
    const isOne = choice?.values.size === 1 && this.words.value(choice.otherwise) === 0n;
    return isOne && choice.table !== BOOLEAN ? choice : undefined;
  }

  private gateOf({ enable }: Action): NodeId | undefined {
    const [selector, arm] = this.guardOf(enable).at(0) ?? [];
    return selector !== undefined && arm === 0 && this.job.gates.has(selector) ? selector : undefined;
  }

  private addAction(action: Action, band: number, gate: NodeId | undefined, inCase = false): void {
    if (this.words.value(action.enable) === 0n) return;
    let scope = gate === undefined ? this.branches.root : armScope(this.branches.gate(gate, band), 0);
    let guard = this.guardOf(action.enable).slice(gate === undefined ? 0 : 1);
    const choice = inCase ? this.caseOf(action, gate) : undefined;
    for (const [arm, enable] of choice?.values ?? []) {
      scope = armScope(this.branches.after(scope, choice as Choice, 0, Band.branches), arm);
      guard = [...this.guardOf(enable), ...guard.slice(1)];
    }
    for (const [selector, arm] of guard) {
      const last = scope.slots.at(-1);
      const reusable =
        last && last.key >= band && last.item?.kind === 'branch' && last.item.selector.node === selector;
      const branch = reusable
        ? (last.item as Branch)
        : this.branches.add(scope, band, { selector, table: BOOLEAN });
      scope = armScope(branch, arm);
    }
    const slot = scope.addSlot(band);
    const use = (node: NodeId, repeated?: boolean): Use => this.usage.use(node, slot, repeated);
    if (action.kind === 'invoke') {
      slot.item = { kind: 'invoke', callee: action.callee, args: action.args.map((arg) => use(arg)) };
    } else {
      const { site, address, value, mask } = action;
      const partial = mask !== undefined;
      slot.item = {
        kind: 'store',
        site,
        address: use(address, partial),
        value: use(value),
        mask: partial ? use(mask, true) : undefined,
      };
    }
  }

  /** An enable as nested tests: each selector, and the arm to take. */
  private guardOf(enable: NodeId): [NodeId, number][] {
    const { nodes } = this.words;
    const term = (id: NodeId): [NodeId, number] =>
      nodes[id].op === 'not' ? [nodes[id].args[0], 1] : [id, 0];
    const terms: [NodeId, number][] = [];
    let rest = enable;
    for (; nodes[rest].op === 'and'; rest = nodes[rest].args[0]) {
      if (terms.unshift(term(nodes[rest].args[1])) > MAX_GUARD_TERMS) return [term(enable)];
    }
    return nodes[rest].op === 'const' ? terms : [term(rest), ...terms];
  }
}
