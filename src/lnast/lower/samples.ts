// How processes see variables: state as it is now, and nets and inputs as they were when the process woke.

import type { NodeId } from '../../lgraph/graph.js';
import type { Variable } from '../tree.js';
import { ElementMap } from './element-map.js';
import type { Reader } from './expressions.js';
import type { Nets } from './nets.js';
import { elementName, type Places } from './places.js';
import type { Usage } from './usage.js';

export class Samples {
  private readonly samples = new ElementMap((variable, element) => this.addSample(variable, element));

  constructor(
    private readonly places: Places,
    private readonly nets: Nets,
  ) {}

  readerFor(usage: Usage): Reader {
    const { places } = this;
    const read: Reader['read'] = (variable, index, offset, width) => {
      const seesOwnWrite = places.isStored(variable) && !usage.exposed.has(variable);
      if (!places.netOf(variable) || seesOwnWrite) {
        return places.logic.slice(places.readStorage(places.storageOf(variable), index), offset, width);
      }
      const bitsOf = (element: number): NodeId =>
        places.logic.slice(this.view(variable, element), offset, width);
      return places.pick(variable, index, width, bitsOf);
    };
    return { read, varies: () => false };
  }

  /** An element of an input or net. Bits of it that are state are read directly. */
  view(variable: Variable, element: number): NodeId {
    if (!this.places.isStored(variable)) return this.samples.get(variable, element);
    return this.nets.compose(variable, element, (_, { from, to }) =>
      this.places.logic.slice(this.samples.get(variable, element), from, to - from),
    );
  }

  private addSample(variable: Variable, element: number): NodeId {
    const { width, loc } = variable;
    const name = `${elementName(variable, element)}$sample`;
    const net = this.places.read(variable, this.places.addressOf(variable, element));
    return this.places.addFollower({ name, kind: 'sample', width, depth: 1, init: 0n, loc }, () => net).read;
  }
}
