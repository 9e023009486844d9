// Random stages, each with its meaning by the Liam axioms: run top to bottom, and undo all on an abort.

import type { Dice } from '../../random/dice.js';

export const INPUTS = 3;
export const OUTPUTS = 2;
/** Not a power of two, so that some indexes are past the end. */
export const WORDS = 3;

/** All that an abort undoes. Registers and memories come in pairs: inline, then deferred. */
export interface State {
  variable: number;
  registers: number[];
  memories: number[][];
  read: boolean[];
  kept: boolean[];
  sent: (number | undefined)[];
  printed: string;
}

export interface Cycle {
  readonly tokens: readonly (number | undefined)[];
  readonly stopped: readonly boolean[];
  readonly start: State;
  now: State;
}

interface Code<Result> {
  readonly text: string;
  run(cycle: Cycle): Result;
}

const ABORT = Symbol('abort');

function take(cycle: Cycle, port: number): number {
  const token = cycle.tokens[port];
  if (token === undefined) throw ABORT;
  cycle.now.read[port] = true;
  return token;
}

function send(cycle: Cycle, port: number, value: number): void {
  if (cycle.stopped[port]) throw ABORT;
  cycle.now.sent[port] = value & 15;
}

/** Gives whether the code got to its end. */
export function attempt(cycle: Cycle, code: Code<unknown>): boolean {
  const before = structuredClone(cycle.now);
  try {
    code.run(cycle);
    return true;
  } catch (error) {
    if (error !== ABORT) throw error;
    cycle.now = before;
    return false;
  }
}

export class RandomStage {
  readonly body: Code<void>;
  readonly text: string;

  constructor(private readonly dice: Dice) {
    this.body = this.statements(3, 4);
    // `free` stays 0. It keeps an index from being a constant, which would be refused past the end.
    this.text = `random :: {
      free as input plain u2
      i as input bits:4 count:${INPUTS}
      o as output bits:4 count:${OUTPUTS}
      @r0 as bits:4
      @r1 as bits:4 deferred
      @m0 as bits:4 count:${WORDS}
      @m1 as bits:4 count:${WORDS} deferred
      var v:bits:4 = 0
      ${this.body.text}
    }`;
  }

  private value(depth: number): Code<number> {
    const { dice } = this;
    const [input, output, pair, constant] = [INPUTS, OUTPUTS, 2, 16].map((count) =>
      dice.between(0, count - 1),
    );
    const seen = (cycle: Cycle) => (pair === 0 ? cycle.now : cycle.start);
    const inner = (make: (a: Code<number>) => Code<number>) =>
      [Math.min(depth, 1) * 2, () => make(this.value(depth - 1))] as const;
    return dice.choose<Code<number>>(
      [4, () => ({ text: `i[${input}]`, run: (cycle) => take(cycle, input) })],
      [1, () => ({ text: `o[${output}]`, run: ({ now }) => now.sent[output] ?? 0 })],
      [2, () => ({ text: `@r${pair}`, run: (cycle) => seen(cycle).registers[pair] })],
      [2, () => ({ text: 'v', run: ({ now }) => now.variable })],
      [1, () => ({ text: `${constant}`, run: () => constant })],
      inner((a) => {
        const b = this.value(depth - 1);
        return { text: `(${a.text} + ${b.text})`, run: (cycle) => a.run(cycle) + b.run(cycle) };
      }),
      inner((a) => ({
        text: `@m${pair}[(${a.text} + free) & 3]`,
        run: (cycle) => {
          const index = a.run(cycle) & 3;
          return seen(cycle).memories[pair][index] ?? 0;
        },
      })),
      inner((a) => ({
        text: `i[(${a.text} + free) & 3]`,
        run: (cycle) => {
          const index = a.run(cycle) & 3;
          return index < INPUTS ? take(cycle, index) : 0;
        },
      })),
    );
  }

  private test(depth: number): Code<boolean> {
    const { dice } = this;
    const [input, output] = [dice.between(0, INPUTS - 1), dice.between(0, OUTPUTS - 1)];
    const [a, b] = depth > 0 ? [this.test(depth - 1), this.test(depth - 1)] : [];
    const [value, nests] = [this.value(1), a ? 1 : 0];
    const isHeld = ({ tokens, now }: Cycle) =>
      tokens[input] !== undefined && (!now.read[input] || now.kept[input]);
    return dice.choose<Code<boolean>>(
      [2, () => ({ text: `i[${input}]?`, run: ({ tokens }) => tokens[input] !== undefined })],
      [1, () => ({ text: `i[${input}]!`, run: isHeld })],
      [1, () => ({ text: `o[${output}]?`, run: ({ now }) => now.sent[output] !== undefined })],
      [2, () => ({ text: `o[${output}]!`, run: ({ stopped }) => stopped[output] })],
      [3, () => ({ text: `${value.text} < 7`, run: (cycle) => value.run(cycle) < 7 })],
      [
        2 * nests,
        () => ({ text: `(${a!.text} and ${b!.text})`, run: (cycle) => a!.run(cycle) && b!.run(cycle) }),
      ],
      [
        2 * nests,
        () => ({ text: `(${a!.text} or ${b!.text})`, run: (cycle) => a!.run(cycle) || b!.run(cycle) }),
      ],
      [2 * nests, () => ({ text: `(not ${a!.text})`, run: (cycle) => !a!.run(cycle) })],
    );
  }

  private statements(depth: number, most = 3): Code<void> {
    const list = this.dice.some(1, most, () =>
      depth > 0 && this.dice.chance(0.5) ? this.compound(depth) : this.simple(),
    );
    return {
      text: list.map(({ text }) => text).join('\n'),
      run: (cycle) => list.forEach(({ run }) => run(cycle)),
    };
  }

  private simple(): Code<void> {
    const { dice } = this;
    const [input, output, pair] = [INPUTS, OUTPUTS, 2].map((count) => dice.between(0, count - 1));
    const [value, index] = [this.value(2), this.value(1)];
    const store = (target: string, write: (cycle: Cycle, value: number) => unknown): Code<void> => ({
      text: `${target} = ${value.text}`,
      run: (cycle) => void write(cycle, value.run(cycle) & 15),
    });
    const storeAt = (
      array: string,
      length: number,
      write: (cycle: Cycle, at: number, value: number) => unknown,
    ) =>
      store(`${array}[(${index.text} + free) & 3]`, (cycle, bits) => {
        const at = index.run(cycle) & 3;
        if (at < length) write(cycle, at, bits);
      });
    return dice.choose<Code<void>>(
      [3, () => store(`o[${output}]`, (cycle, bits) => send(cycle, output, bits))],
      [1, () => storeAt('o', OUTPUTS, send)],
      [2, () => store('v', ({ now }, bits) => (now.variable = bits))],
      [3, () => store(`@r${pair}`, ({ now }, bits) => (now.registers[pair] = bits))],
      [3, () => storeAt(`@m${pair}`, WORDS, ({ now }, at, bits) => (now.memories[pair][at] = bits))],
      [1, () => ({ text: `consume i[${input}]`, run: (cycle) => void take(cycle, input) })],
      [1, () => ({ text: `keep i[${input}]`, run: ({ now }) => void (now.kept[input] = true) })],
      [
        1,
        () => ({
          text: `puts "{}", ${value.text}`,
          run: (cycle) => {
            const shown = value.run(cycle);
            cycle.now.printed += `${shown}\n`;
          },
        }),
      ],
    );
  }

  private compound(depth: number): Code<void> {
    const [a, b, test, value] = [
      this.statements(depth - 1),
      this.statements(depth - 1),
      this.test(2),
      this.value(1),
    ];
    return this.dice.pick<Code<void>>([
      { text: `try {\n${a.text}\n}`, run: (cycle) => void attempt(cycle, a) },
      {
        text: `try {\n${a.text}\n} else {\n${b.text}\n}`,
        run: (cycle) => void (attempt(cycle, a) || b.run(cycle)),
      },
      {
        text: `if ${test.text} {\n${a.text}\n} else {\n${b.text}\n}`,
        run: (cycle) => (test.run(cycle) ? a : b).run(cycle),
      },
      {
        text: `match ${value.text} & 3 {\n0, 3 {\n${a.text}\n}\n1 {\n${b.text}\n}\nelse {}\n}`,
        run: (cycle) => [a, b, undefined, a][value.run(cycle) & 3]?.run(cycle),
      },
    ]);
  }
}
