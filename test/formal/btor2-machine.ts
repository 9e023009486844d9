// Runs BTOR2 by the format's own definitions, which are SMT-LIB's, and checks each line's sort.

interface Memory {
  readonly fill: bigint;
  readonly words: ReadonlyMap<bigint, bigint>;
}
type Value = bigint | Memory;

const abs = (value: bigint): bigint => (value < 0n ? -value : value);

export class Btor2Machine {
  private readonly lines: string[][];
  private readonly widths = new Map<string, number>();
  private state = new Map<string, Value>();

  constructor(text: string) {
    this.lines = text.split('\n').flatMap((line) => (/^\d/.test(line) ? [line.split(' ')] : []));
  }

  /** Gives the outputs and the bad properties of this cycle, by name, and moves on to the next. */
  step(inputs: ReadonlyMap<string, bigint>): Map<string, bigint> {
    const values = new Map<string, Value>();
    const results = new Map<string, bigint>();
    const next = new Map<string, Value>();
    const arrays = new Set<string>();
    for (const [id, op, sort, ...args] of this.lines) {
      const width = this.widths.get(sort) as number;
      this.widths.set(id, op === 'sort' && sort === 'bitvec' ? Number(args[0]) : width);
      if (op === 'sort') {
        if (sort === 'array') arrays.add(id);
        if (sort === 'array') this.widths.set(id, this.widths.get(args[1]) as number);
      } else if (op === 'output' || op === 'bad') results.set(args[0], values.get(sort) as bigint);
      else if (op === 'next') next.set(args[0], values.get(args[1]) as Value);
      else if (op === 'input') values.set(id, inputs.get(args[0]) ?? 0n);
      else if (op === 'state') values.set(id, this.state.get(id) ?? 0n);
      else if (op === 'init') {
        const first = values.get(args[1]) as Value;
        const filled =
          arrays.has(sort) && typeof first === 'bigint' ? { fill: first, words: new Map() } : first;
        if (!this.state.has(args[0])) values.set(args[0], filled);
      } else {
        const value = this.compute(op, width, args, values);
        values.set(id, typeof value === 'bigint' ? BigInt.asUintN(width, value) : value);
      }
    }
    this.state = next;
    return results;
  }

  private compute(op: string, width: number, args: string[], values: Map<string, Value>): Value {
    if (op === 'const') return BigInt(`0b${args[0]}`);
    const [a, b, c] = args.map((arg) => values.get(arg) as bigint);
    const [widthA, widthB] = args.map((arg) => this.widths.get(arg) as number);
    const array = values.get(args[0]) as Memory;
    const signed = (value: bigint): bigint => BigInt.asIntN(widthA, value);
    const amount = (): bigint => (b > width ? BigInt(width) : b);
    const sameWidths: Record<string, () => bigint> = {
      and: () => a & b,
      or: () => a | b,
      xor: () => a ^ b,
      add: () => a + b,
      sub: () => a - b,
      mul: () => a * b,
      udiv: () => (b === 0n ? -1n : a / b),
      urem: () => (b === 0n ? a : a % b),
      sdiv: () => (b === 0n ? (signed(a) < 0n ? 1n : -1n) : signed(a) / signed(b)),
      srem: () => (b === 0n ? a : signed(a) % abs(signed(b))),
      sll: () => a << amount(),
      srl: () => a >> amount(),
      sra: () => signed(a) >> amount(),
      eq: () => BigInt(a === b),
      ult: () => BigInt(a < b),
      slt: () => BigInt(signed(a) < signed(b)),
    };
    if (op in sameWidths && widthA === widthB) return sameWidths[op]();
    if (op === 'not' && widthA === width) return ~a;
    if (op === 'slice' && Number(args[1]) - Number(args[2]) + 1 === width) return a >> BigInt(args[2]);
    if (op === 'sext' && widthA + Number(args[1]) === width) return signed(a);
    if (op === 'concat' && widthA + widthB === width) return (a << BigInt(widthB)) | b;
    if (op === 'ite' && widthA === 1 && widthB === width) return a === 1n ? b : c;
    if (op === 'read') return array.words.get(b) ?? array.fill;
    if (op === 'write') return { fill: array.fill, words: new Map(array.words).set(b, c) };
    throw new Error(`'${op} ${args.join(' ')}' is unknown or has the wrong sort`);
  }
}
