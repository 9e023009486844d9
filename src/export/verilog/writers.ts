// What the parts of one module are written with.

import type { Calls } from './calls.js';
import type { Events } from './events.js';
import type { LegalGraph } from './legalize.js';
import type { Nets } from './nets.js';
import type { Writes } from './writes.js';

export interface Writers {
  readonly legal: LegalGraph;
  readonly nets: Nets;
  readonly writes: Writes;
  readonly calls: Calls;
  readonly events: Events;
}
