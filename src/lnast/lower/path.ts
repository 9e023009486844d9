// The condition under which a statement runs. Few statements need it, so its nodes are made on demand.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';

export class Path {
  private known: NodeId | undefined;

  /** Without more arguments, the path that is always taken. */
  constructor(
    private readonly logic: Logic,
    private readonly outer?: Path,
    private readonly condition = (): NodeId => logic.constant(1, 1),
  ) {}

  and(condition: () => NodeId): Path {
    return new Path(this.logic, this, condition);
  }

  /** One bit, as a chain of `and(outer, inner)`. */
  get node(): NodeId {
    const pending: Path[] = [this];
    for (let path = this.outer; path && pending[pending.length - 1].known === undefined; path = path.outer) {
      pending.push(path);
    }
    for (const path of pending.reverse()) {
      const outer = path.outer?.known;
      path.known ??=
        outer === undefined ? path.condition() : this.logic.binary('and', outer, path.condition());
    }
    return this.known as NodeId;
  }
}
