// A seeded source of choices, widths among them.

import { Dice as PlainDice } from '../../src/support/dice.js';

export class Dice extends PlainDice {
  /** Often a width next to a limb's, a double's or a machine word's. */
  width(): number {
    return this.choose(
      [6, () => 1],
      [10, () => this.between(2, 8)],
      [5, () => this.between(9, 30)],
      [9, () => this.between(31, 33)],
      [2, () => this.between(52, 54)],
      [5, () => this.between(63, 65)],
      [2, () => this.between(34, 126)],
      [2, () => this.between(127, 135)],
      [1, () => (this.chance(0.4) ? this.between(200, 600) : 96)],
    );
  }
}
