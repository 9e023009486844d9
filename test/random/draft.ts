// A module while it is being generated.

import { optional, type Part } from './code.js';
import { declare, hex, randomSignal, seeing, type Scope, type Signal } from './scope.js';

export class Draft {
  readonly items: Part[] = [];
  /** The nets with the digests of its instances. */
  readonly digests: string[] = [];
  private names = 0;

  /** `scope` holds what new logic may read. It only grows, so logic has no true loop. */
  constructor(public scope: Scope) {}

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  signal(prefix: string): Signal {
    return randomSignal(this.scope.dice, this.name(prefix));
  }

  /** Adds lines that can only be dropped together. */
  add(...lines: Part[]): void {
    this.items.push(optional(...lines));
  }

  publish(...signals: Signal[]): void {
    this.scope = seeing(this.scope, ...signals);
  }

  readonly newCounter = (): string => {
    const name = this.name('i');
    this.add(`integer ${name};`);
    return name;
  };

  /** Declares a variable with an initial value. Unguarded, it may go without. */
  register(prefix: string): Signal {
    const { dice, guarded } = this.scope;
    const signal = this.signal(prefix);
    const width = signal.bits.count;
    this.add(
      `reg ${declare(signal)}${guarded || dice.chance(0.8) ? ` = ${hex(width, dice.value(width))}` : ''};`,
    );
    return signal;
  }

  /** Declares a memory and fills it. */
  memory(): Signal {
    const { dice } = this.scope;
    const span = () => ({
      low: dice.chance(0.2) ? dice.between(1, 5) : 0,
      count: dice.pick([2, 3, 4, 5, 8, 16]),
    });
    const memory = { ...this.signal('m'), words: dice.some(1, dice.pick([1, 1, 2]), span) };
    const counters = memory.words.map(() => this.newCounter());
    const loops = memory.words.map(({ low, count }, at) => {
      const name = counters[at];
      return `for (${name} = ${low}; ${name} < ${low + count}; ${name} = ${name} + 1) `;
    });
    const word = memory.name + counters.map((name) => `[${name}]`).join('');
    const value = `${hex(memory.bits.count, dice.bits(memory.bits.count))} * (${counters.join(' * 17 + ')} + 1)`;
    this.add(`reg ${declare(memory)};`, `initial ${loops.join('')}${word} = ${value};`);
    return memory;
  }
}
