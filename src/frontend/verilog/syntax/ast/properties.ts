// Concurrent assertions. Sequences and properties share one tree, which holds only the simple forms.

import type { Formal } from './declarations.js';
import type { Expression, Located, Name } from './expressions.js';
import type { EventControl, Statement } from './statements.js';

export type Property = Located &
  /** A condition; or, as a name or a call, perhaps a named property or sequence. */
  (
    | { readonly kind: 'boolean'; readonly value: Expression }
    | { readonly kind: 'clocked'; readonly clock: EventControl; readonly body: Property }
    | { readonly kind: 'disableIff'; readonly condition: Expression; readonly body: Property }
    | {
        readonly kind: 'implication';
        readonly op: '|->' | '|=>';
        readonly left: Property;
        readonly right: Property;
      }
    /** `left ##cycles right`, or `##cycles right`. */
    | {
        readonly kind: 'delay';
        readonly left?: Property;
        readonly cycles: Expression;
        readonly right: Property;
      }
    | { readonly kind: 'not'; readonly body: Property }
    | { readonly kind: 'and' | 'or'; readonly left: Property; readonly right: Property }
    /** Stands for a whole property that uses any other form. `construct` names it: `'throughout'`. */
    | { readonly kind: 'unchecked'; readonly construct: string }
  );

export interface ConcurrentAssertion extends Located {
  readonly kind: 'concurrentAssertion';
  readonly verb: 'assert' | 'assume' | 'cover' | 'restrict';
  readonly label?: string;
  readonly property: Property;
  readonly pass?: Statement;
  readonly fail?: Statement;
}

/** `property` or `sequence`. */
export interface PropertyDeclaration extends Name {
  readonly kind: 'property';
  readonly formals: readonly Formal[];
  readonly body: Property;
}

/** A clocking block that only names an event. `default clocking name;` has no event of its own. */
export interface Clocking extends Located {
  readonly kind: 'clocking';
  readonly isDefault: boolean;
  readonly name?: string;
  readonly event?: EventControl;
}

export interface DefaultDisable extends Located {
  readonly kind: 'defaultDisable';
  readonly condition: Expression;
}
