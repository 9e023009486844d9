// Gives storage and instances their places: registers first, as they are hot, then instances, then memories.

import { Header, HEADER_LIMBS } from '../../../runtime/model.js';
import { cellLimbs, limbCount, type Cell } from '../../../runtime/state.js';
import type { Graph } from '../../lgraph/graph.js';
import { errorAt } from '../../support/diagnostics.js';
import { LIMITS } from '../../support/limits.js';
import type { Location } from '../../support/source.js';
import type { StagePlan } from './plan.js';

/** The name under which the root's graph holds a field of the header. */
export function headerName(field: keyof typeof Header): string {
  return `$header ${field}`;
}

/** A stage's first limbs have no name, and are for its tuned code. So no two instances have the same base either. */
export const PRIVATE_LIMBS = 8;

const HEADER_OFFSETS = new Map(
  Object.entries(Header).map(([field, offset]) => [
    headerName(field as keyof typeof Header),
    offset as number,
  ]),
);

export function layOut(
  graph: Graph,
  stages: readonly StagePlan[],
  isRoot: boolean,
): Pick<StagePlan, 'cells' | 'children' | 'layout'> {
  let limbs = isRoot ? HEADER_LIMBS : PRIVATE_LIMBS;
  const take = (count: number, loc: Location | undefined): number => {
    limbs += count;
    if (limbs * 4 > LIMITS.stateBytes) {
      throw errorAt(loc, `with this the design has more than ${LIMITS.stateBytes / 2 ** 20} MB of state`);
    }
    return limbs - count;
  };
  const cells: Cell[] = [];
  const place = (memories: boolean): void => {
    graph.storage.forEach(({ name, kind, width, depth, init, loc }, id) => {
      if ((kind === 'memory') !== memories) return;
      cells[id] = {
        offset: HEADER_OFFSETS.get(name) ?? take(cellLimbs({ width, depth }), loc),
        width,
        depth,
        init,
      };
    });
  };

  place(false);
  const children = stages.map((stage, index) => ({
    stage,
    offset: take(stage.layout.limbs, graph.instances[index].loc),
  }));
  place(true);
  const instances = new Map(
    children.map(({ stage, offset }, index) => [
      graph.instances[index].name,
      { offset, layout: stage.layout },
    ]),
  );
  const named = new Map(cells.map((cell, id) => [graph.storage[id].name, cell]));
  return { cells, children, layout: { limbs, cells: named, instances } };
}

/** The cells of values that lie one after another in the scratch limbs. */
export function operandCells(widths: readonly number[]): Cell[] {
  let offset = 0;
  return widths.map((width) => {
    offset += limbCount(width);
    return { offset: offset - limbCount(width), width, depth: 1 };
  });
}
