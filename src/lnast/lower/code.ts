// A list of instructions under construction, with jumps to places that are not known yet.

import type { Instruction, NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import type { CaseTable } from '../../lgraph/ops.js';
import { listIn } from '../../support/lists.js';

/** Up to this many labels are tested one by one. */
const MAX_LINEAR_LABELS = 4;

/** The jumps that wait to learn their destination. */
export type Jumps = number[];

export class Code {
  readonly instructions: Instruction[] = [];

  constructor(private readonly logic: Logic) {}

  get here(): number {
    return this.instructions.length;
  }

  emit(instruction: Instruction): void {
    this.instructions.push(instruction);
  }

  /** Adds a jump, taken unless the bit is 1, to those that `land` will complete. */
  jump(jumps: Jumps, unless?: NodeId): Jumps {
    const known = unless === undefined ? 0n : this.logic.value(unless);
    if (known === 1n) return jumps;
    jumps.push(this.here);
    this.emit(known === 0n ? { kind: 'jump', to: 0 } : { kind: 'jump', to: 0, unless });
    return jumps;
  }

  /** Makes the jumps go to the next instruction. */
  land(jumps: Jumps): void {
    for (const at of jumps) this.instructions[at] = { ...this.instructions[at], kind: 'jump', to: this.here };
  }

  /** A binary search for the selector among the labels. Gives the jumps to each arm. */
  dispatch(selector: NodeId, table: CaseTable): Map<number, Jumps> {
    const { logic } = this;
    const jumps = new Map<number, Jumps>();
    const search = (labels: readonly { label: bigint; arm: number }[]): void => {
      if (labels.length <= MAX_LINEAR_LABELS) {
        for (const { label, arm } of labels)
          this.jump(listIn(jumps, arm), logic.not(logic.equals(selector, label)));
        this.jump(listIn(jumps, table.labels.length));
        return;
      }
      const middle = labels.length >> 1;
      const pivot = logic.constant(logic.width(selector), labels[middle].label);
      const upper = this.jump([], logic.binary('ult', selector, pivot));
      search(labels.slice(0, middle));
      this.land(upper);
      search(labels.slice(middle));
    };
    const all = table.labels.flatMap((labels, arm) => labels.map((label) => ({ label, arm })));
    search(all.sort((a, b) => (a.label < b.label ? -1 : 1)));
    return jumps;
  }
}
