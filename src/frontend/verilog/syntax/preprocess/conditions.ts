// The open `ifdef directives, which decide whether text is kept.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Location } from '../../../../support/source.js';

interface Condition {
  readonly loc: Location;
  active: boolean;
  /** No later branch can be taken. */
  settled: boolean;
  sawElse: boolean;
}

export class Conditions {
  private readonly open: Condition[] = [];

  get active(): boolean {
    return this.open.at(-1)?.active ?? true;
  }

  begin(holds: boolean, loc: Location): void {
    const outer = this.active;
    this.open.push({ loc, active: outer && holds, settled: !outer || holds, sawElse: false });
  }

  branch(directive: 'elsif' | 'else', holds: boolean, loc: Location): void {
    const condition = this.open.at(-1);
    if (!condition) throw errorAt(loc, `\`${directive} without \`ifdef`);
    if (condition.sawElse) throw errorAt(loc, `\`${directive} after \`else`);
    condition.active = holds && !condition.settled;
    condition.settled ||= holds;
    condition.sawElse = directive === 'else';
  }

  end(loc: Location): void {
    if (!this.open.pop()) throw errorAt(loc, '`endif without `ifdef');
  }

  expectClosed(): void {
    const condition = this.open.at(-1);
    if (condition) throw errorAt(condition.loc, 'this condition has no `endif');
  }
}
