// Something for each element of each variable, made when first needed.

import type { Variable } from '../tree.js';

export class ElementMap<Item> {
  readonly variables = new Map<Variable, Map<number, Item>>();

  constructor(private readonly create: (variable: Variable, element: number) => Item) {}

  get(variable: Variable, element: number): Item {
    let elements = this.variables.get(variable);
    if (!elements) this.variables.set(variable, (elements = new Map()));
    let item = elements.get(element);
    if (item === undefined) elements.set(element, (item = this.create(variable, element)));
    return item;
  }

  find(variable: Variable, element: number): Item | undefined {
    return this.variables.get(variable)?.get(element);
  }
}
