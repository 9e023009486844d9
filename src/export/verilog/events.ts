// Event controls, and the wires that they watch.

import type { Trigger } from '../../lgraph/graph.js';
import type { LegalGraph } from './legalize.js';
import type { Nets } from './nets.js';
import { Scope } from './scope.js';
import type { Operand } from './statements.js';

const EDGES = { rise: 'posedge ', fall: 'negedge ', change: '' } as const;

export class Events {
  private readonly watchers = new Map<string, Scope>();

  constructor(
    private readonly legal: LegalGraph,
    private readonly nets: Nets,
  ) {}

  /** Their definitions are for the module to write. */
  scopes(): Scope[] {
    return [...this.watchers.values()];
  }

  /** An expression that follows a value at all times. */
  watched(operand: Operand): string {
    const key = `${operand.node} ${operand.as === 'name'}`;
    let scope = this.watchers.get(key);
    if (!scope) this.watchers.set(key, (scope = new Scope(this.legal, this.nets, [operand], 'wire')));
    return scope.expressions.operand(operand.node, operand.as);
  }

  /** Such as `@(posedge clock)`. */
  control(triggers: readonly Trigger[]): string {
    const { logic } = this.legal;
    const terms = triggers.flatMap(({ edge, signal }) => {
      const { op, args } = logic.nodes[signal];
      const parts =
        edge === 'change' && op === 'concat'
          ? args.filter((part) => logic.value(part) === undefined)
          : [signal];
      return parts.map((node) => EDGES[edge] + this.watched({ node, as: op === 'const' ? 'name' : 'bits' }));
    });
    if (terms.length === 0) terms.push(this.watched({ node: logic.constant(1, 0), as: 'name' }));
    return `@(${[...new Set(terms)].join(' or ')})`;
  }
}
