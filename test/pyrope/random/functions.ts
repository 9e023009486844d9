// Random functions, each with its meaning in plain BigInt arithmetic. A wrong interval shows as a wrong value.

import type { Dice } from '../../random/dice.js';

export type Values = Map<string, bigint>;

interface Code<Result> {
  readonly text: string;
  run(values: Values): Result;
}

export interface Sized {
  readonly name: string;
  readonly width: number;
  readonly signed: boolean;
}

export const typeName = ({ width, signed }: Omit<Sized, 'name'>) => `${signed ? 's' : 'u'}${width}`;
export const wrapped = (value: bigint, { width, signed }: Omit<Sized, 'name'>) =>
  signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);

function saturated(value: bigint, { width, signed }: Omit<Sized, 'name'>) {
  const max = (1n << BigInt(signed ? width - 1 : width)) - 1n;
  const min = signed ? ~max : 0n;
  return value < min ? min : value > max ? max : value;
}

const BINARY: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

const RELATIONS: Record<string, (a: bigint, b: bigint) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const VARIABLES = ['x', 'y', 'z'];

export class RandomFunction {
  readonly inputs: Sized[];
  readonly body: Code<bigint>;
  private loops = 0;

  constructor(private readonly dice: Dice) {
    this.inputs = ['a', 'b', 'c'].map((name) => ({ name, ...this.size() }));
    const statements = this.statements(2, 5);
    const result = this.integer(2);
    this.body = {
      text: `var x = a; var y = b; var z = 1\n${statements.text}\n${result.text}`,
      run: (values) => {
        values.set('x', values.get('a')!).set('y', values.get('b')!).set('z', 1n);
        return statements.run(values) ?? result.run(values);
      },
    };
  }

  private size() {
    const { dice } = this;
    return {
      width: dice.chance(0.7) ? dice.between(1, 6) : dice.pick([8, 31, 32, 33, 64]),
      signed: dice.chance(0.5),
    };
  }

  private leaf(): Code<bigint> {
    const { dice } = this;
    const name = dice.pick([...VARIABLES, 'a', 'b', 'c']);
    if (dice.chance(0.75)) return { text: name, run: (values) => values.get(name)! };
    const value = dice.chance(0.8) ? BigInt(dice.between(-9, 9)) : dice.value(34);
    return { text: `(${value})`, run: () => value };
  }

  private integer(depth: number): Code<bigint> {
    if (depth === 0 || this.dice.chance(0.15)) return this.leaf();
    const { dice } = this;
    const [a, b] = [this.integer(depth - 1), this.integer(depth - 1)];
    const of = (text: string, run: (a: bigint, b: bigint, values: Values) => bigint): Code<bigint> => ({
      text: `(${text})`,
      run: (values) => run(a.run(values), b.run(values), values),
    });
    const [low, count, size] = [BigInt(dice.between(0, 7)), dice.between(1, 9), this.size()];
    const op = dice.pick(Object.keys(BINARY));
    const divisor = dice.pick([1n, 2n, 3n, 8n, -1n, -4n]);
    return dice.choose(
      [10, () => of(`${a.text} ${op} ${b.text}`, BINARY[op])],
      [1, () => of(`${a.text} / (${divisor})`, (x) => x / divisor)],
      [1, () => of(`${a.text} % (${divisor})`, (x) => x % divisor)],
      [1, () => of(`${a.text} / (${b.text} | 1)`, (x, y) => x / (y | 1n))],
      [
        1,
        () =>
          of(`${a.text} / (${b.text} + free)`, (x, y, v) =>
            y + v.get('free')! ? x / (y + v.get('free')!) : 0n,
          ),
      ],
      [
        1,
        () =>
          of(`${a.text} % (${b.text} + free)`, (x, y, v) =>
            y + v.get('free')! ? x % (y + v.get('free')!) : 0n,
          ),
      ],
      [1, () => of(`${a.text} << (${b.text} & 7)`, (x, y) => x << (y & 7n))],
      [2, () => of(`${a.text} >> (${b.text} & 63)`, (x, y) => x >> (y & 63n))],
      [1, () => of(`-${a.text}`, (x) => -x)],
      [1, () => of(`~${a.text}`, (x) => ~x)],
      [1, () => of(`abs(${a.text})`, (x) => (x < 0n ? -x : x))],
      [1, () => of(`min(${a.text}, ${b.text})`, (x, y) => (x < y ? x : y))],
      [1, () => of(`max(${a.text}, ${b.text})`, (x, y) => (x > y ? x : y))],
      [2, () => of(`${typeName(size)}(${a.text})`, (x) => wrapped(x, size))],
      [2, () => of(`${a.text}:${typeName(size)}:[saturate]`, (x) => saturated(x, size))],
      [1, () => of(`${a.text}@[${low}..+${count}]`, (x) => BigInt.asUintN(count, x >> low))],
      [
        1,
        () => of(`${a.text}@sext[(${b.text} & 7)..+${count}]`, (x, y) => BigInt.asIntN(count, x >> (y & 7n))),
      ],
      [
        1,
        () =>
          of(`${a.text}@+[0..<${count}]`, (x) =>
            BigInt(BigInt.asUintN(count, x).toString(2).replaceAll('0', '').length),
          ),
      ],
      [
        1,
        () =>
          of(
            `(${a.text}, 5, -3)[${b.text} + free]`,
            (x, y, v) => [x, 5n, -3n][Number(y + v.get('free')!)] ?? 0n,
          ),
      ],
      [
        4,
        () => {
          const test = this.test(depth - 1);
          return of(`if ${test.text} { ${a.text} } else { ${b.text} }`, (x, y, values) =>
            test.run(values) ? x : y,
          );
        },
      ],
    );
  }

  private test(depth: number): Code<boolean> {
    const { dice } = this;
    if (depth > 0 && dice.chance(0.4)) {
      const [a, b] = [this.test(depth - 1), this.test(depth - 1)];
      return dice.pick<Code<boolean>>([
        { text: `(${a.text} and ${b.text})`, run: (values) => a.run(values) && b.run(values) },
        { text: `(${a.text} or ${b.text})`, run: (values) => a.run(values) || b.run(values) },
        { text: `(not ${a.text})`, run: (values) => !a.run(values) },
      ]);
    }
    const [a, b, op] = [this.leaf(), this.integer(depth), dice.pick(Object.keys(RELATIONS))];
    return {
      text: `${a.text} ${op} ${b.text}`,
      run: (values) => RELATIONS[op](a.run(values), b.run(values)),
    };
  }

  /** Gives the value of a `ret`, if one runs. */
  private statements(depth: number, most = 2): Code<bigint | undefined> {
    const list = this.dice.some(1, most, () => this.statement(depth));
    return {
      text: list.map(({ text }) => text).join('\n'),
      run: (values) => list.reduce<bigint | undefined>((result, { run }) => result ?? run(values), undefined),
    };
  }

  private statement(depth: number): Code<bigint | undefined> {
    const { dice } = this;
    const [name, value] = [dice.pick(VARIABLES), this.integer(2)];
    const set = (text: string, next: (old: bigint, given: bigint) => bigint): Code<undefined> => ({
      text,
      run: (values) => void values.set(name, next(values.get(name)!, value.run(values))),
    });
    const test = this.test(1);
    const nests = depth > 0 ? 1 : 0;
    return dice.choose<Code<bigint | undefined>>(
      [6, () => set(`${name} = s70(${value.text})`, (_, given) => BigInt.asIntN(70, given))],
      [
        1,
        () => set(`${name}@[2..=4] = ${value.text}`, (old, given) => (old & ~0x1cn) | ((given & 7n) << 2n)),
      ],
      [
        1,
        () => ({
          text: `if ${test.text} { ret ${value.text} }`,
          run: (values) => (test.run(values) ? value.run(values) : undefined),
        }),
      ],
      [4 * nests, () => this.branch(test, depth)],
      [2 * nests, () => this.match(depth)],
      [nests, () => this.loop(value, depth)],
    );
  }

  private branch(first: Code<boolean>, depth: number): Code<bigint | undefined> {
    const second = this.test(1);
    const [a, b, c] = [0, 1, 2].map(() => this.statements(depth - 1));
    return {
      text: `if ${first.text} {\n${a.text}\n} elif ${second.text} {\n${b.text}\n} else {\n${c.text}\n}`,
      run: (values) => (first.run(values) ? a : second.run(values) ? b : c).run(values),
    };
  }

  private match(depth: number): Code<bigint | undefined> {
    const subject = this.leaf();
    const [a, b, c] = [0, 1, 2].map(() => this.statements(depth - 1));
    const isOpen = this.dice.chance(0.3);
    return {
      text: `match ${subject.text} {\n-1, 0 {\n${a.text}\n}\n${isOpen ? '>= 2' : 'in 2..<5'} {\n${b.text}\n}\nelse {\n${c.text}\n}\n}`,
      run: (values) => {
        const value = subject.run(values);
        return (value === -1n || value === 0n ? a : value >= 2n && (isOpen || value < 5n) ? b : c).run(
          values,
        );
      },
    };
  }

  private loop(count: Code<bigint>, depth: number): Code<bigint | undefined> {
    const name = `n${this.loops++}`;
    const body = this.statements(depth - 1);
    return {
      text: `var ${name} = ${count.text} & 3\nwhile ${name} > 0 {\n${name} -= 1\n${body.text}\n}`,
      run: (values) => {
        let result;
        for (let left = count.run(values) & 3n; left > 0n && result === undefined; left--)
          result = body.run(values);
        return result;
      },
    };
  }
}
