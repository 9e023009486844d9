import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { writeBtor2 } from '../../src/formal/btor2.js';
import { Random } from '../../src/formal/formula/random.js';
import { literal } from '../../src/formal/formula/smtlib.js';
import { modelOf } from '../../src/formal/model.js';
import { writeSmt2 } from '../../src/formal/smt2.js';
import { evaluate } from '../../src/lgraph/evaluate.js';
import type { Design, Node } from '../../src/lgraph/graph.js';
import type { Operation, Operator } from '../../src/lgraph/ops.js';
import { EMPTY_GRAPH } from '../../src/lgraph/renumber.js';
import { sluice } from '../support/command.js';
import { lacks } from '../support/oracles.js';
import { Btor2Machine } from './btor2-machine.js';
import { randomDesign, simulate } from './random-designs.js';

const DESIGNS = 'test/formal/designs';
const WIDTHS = [1, 3, 7, 33, 65];

/** Operands are inputs: `a` and `b` of the width, `narrow` and `wide` beside it, and one bit. */
function operations(width: number): Record<Exclude<Operator['op'], 'real'>, Operation<number>[]> {
  const [a, b, narrow, wide, bit] = [0, 1, 2, 3, 4];
  const binary = <Op extends Operator['op']>(op: Op, result = width) => [{ op, width: result, args: [a, b] }];
  const shift = <Op extends Operator['op']>(op: Op) =>
    [narrow, b, wide].map((by) => ({ op, width, args: [a, by] }));
  const table = { labels: [[0n, 3n], [2n]] };
  return {
    const: [{ op: 'const', width, args: [], value: 1n << BigInt(width - 1) }],
    and: binary('and'),
    or: binary('or'),
    xor: binary('xor'),
    add: binary('add'),
    sub: binary('sub'),
    mul: binary('mul'),
    udiv: binary('udiv'),
    sdiv: binary('sdiv'),
    urem: binary('urem'),
    srem: binary('srem'),
    eq: binary('eq', 1),
    ult: binary('ult', 1),
    slt: binary('slt', 1),
    shl: shift('shl'),
    lshr: shift('lshr'),
    ashr: shift('ashr'),
    // Debian's Boolector expands each product to bits before it looks at the constants.
    pow: shift('pow').slice(0, width > 7 ? 1 : 3),
    not: [{ op: 'not', width, args: [a] }],
    parity: [{ op: 'parity', width: 1, args: [a] }],
    slice: [{ op: 'slice', width, args: [wide], offset: 1 }],
    concat: [{ op: 'concat', width: width + 3, args: [bit, a, narrow] }],
    sext: [{ op: 'sext', width: width + 4, args: [a] }],
    mux: [{ op: 'mux', width, args: [bit, a, b] }],
    select: [[0], [1], [2]].map((arms) => ({ op: 'select', width, args: [narrow, a, b], table, arms })),
  };
}

/** A design with an output for each operation, and cases with the interpreter's values for them. */
function everyOperation(width: number, count: number) {
  const inputs = Object.entries({ a: width, b: width, narrow: 2, wide: width + 2, bit: 1 }).map(
    ([name, width]) => ({ name, width }),
  );
  const all = Object.values(operations(width)).flat();
  const nodes: Node[] = [
    ...inputs.map(({ width }, port): Node => ({ op: 'input', width, args: [], port })),
    ...all,
  ];
  const outputs = all.map(({ op, width }, index) => ({
    name: `${op}${index}`,
    width,
    node: inputs.length + index,
  }));
  const design: Design = {
    top: { ...EMPTY_GRAPH, name: 'ops', inputs, outputs, nodes },
    timescale: { unit: 0, precision: 0 },
  };
  const random = new Random(width);
  const [least, minusOne] = [1n << BigInt(width - 1), (1n << BigInt(width)) - 1n];
  const corners = [
    [least, minusOne],
    [minusOne, 0n],
    [1n, 0n],
  ];
  const cases = Array.from({ length: count }, (_, index) => {
    const values = inputs.map((port, at) => corners[index]?.[at] ?? random.value(port.width));
    const results = all.map((node) =>
      evaluate(
        node,
        (arg) => values[arg],
        (arg) => inputs[arg].width,
      ),
    );
    return {
      given: inputs.map((port, at) => ({ ...port, value: values[at] })),
      expected: outputs.map((port, at) => ({ ...port, value: results[at] })),
    };
  });
  return { model: modelOf(design, false, () => {}), cases };
}

const byName = (ports: readonly { name: string; value: bigint }[]) =>
  new Map(ports.map(({ name, value }) => [name, value]));

function solve(solver: 'z3' | 'boolector', text: string): string {
  const args = solver === 'z3' ? ['-smt2', '-in'] : ['--smt2'];
  const { stdout, stderr } = spawnSync(solver, args, {
    input: `${text}\n(check-sat)\n(exit)\n`,
    encoding: 'utf8',
    timeout: 120_000,
  });
  return (stdout + stderr).trim();
}

test.each(WIDTHS)('in BTOR2, each operation on %i bits has the value that the interpreter gives', (width) => {
  const { model, cases } = everyOperation(width, 100);
  const machine = new Btor2Machine(writeBtor2(model));
  for (const { given, expected } of cases) expect(machine.step(byName(given))).toEqual(byName(expected));
});

describe.skipIf(lacks('z3', 'boolector')).each(['z3', 'boolector'] as const)('%s', (solver) => {
  test.each(WIDTHS)("finds only the interpreter's value for each operation on %i bits", (width) => {
    const { model, cases } = everyOperation(width, 5);
    const text = writeSmt2(model);
    const is =
      (role: string) =>
      ({ name, value, width }: { name: string; value: bigint; width: number }) =>
        `(= |${role} ${name}| ${literal(value, width)})`;
    for (const [index, { given, expected }] of cases.entries()) {
      const fixed = `${text}(assert (and ${given.map(is('in')).join(' ')}))`;
      const agrees = `(and ${expected.map(is('out')).join(' ')})`;
      expect(solve(solver, `${fixed}(assert (not ${agrees}))`)).toBe('unsat');
      if (index === 0) expect(solve(solver, `${fixed}(assert ${agrees})`)).toBe('sat');
    }
  });

  test('reads a design with state, a memory and an assertion', async () => {
    const { stdout, status } = await sluice(['emit', 'smt2', `${DESIGNS}/stack.sv`]);
    expect(status).toBe(0);
    const can = (claim: string): string => solve(solver, `${stdout}(assert (and ${claim}))`);
    expect(can('(= initial #b1) (= |out top| #x2a)')).toBe('sat');
    expect(can('(= initial #b1) (not (= |out top| #x2a))')).toBe('unsat');
    expect(can('(= initial #b1) (= fails #b1)')).toBe('unsat');
    expect(can('(= |state count| #b101) (= fails #b1)')).toBe('sat');
    const pushes = '(= |in push| #b1) (= |state count| #b001)';
    expect(can(`${pushes} (not (= (select |next words| #b010) |in data|))`)).toBe('unsat');
    expect(can(`${pushes} (not (= |next count| #b010))`)).toBe('unsat');
  });
});

test('BTOR2 has the first contents of a memory, and a bad property for an assertion', async () => {
  const machine = new Btor2Machine((await sluice(['emit', 'btor2', `${DESIGNS}/stack.sv`])).stdout);
  const cycles = [1n, 2n, 3n, 4n, 5n, 6n].map((data) => [
    ...machine.step(new Map(Object.entries({ push: 1n, data }))).values(),
  ]);
  expect(cycles).toEqual([
    [42n, 0n],
    [1n, 0n],
    [2n, 0n],
    [3n, 0n],
    [4n, 0n],
    [5n, 1n],
  ]);
});

test.each([2, 4, 5, 6, 7, 38])('the formula of random design %i runs as the design does', async (seed) => {
  const { design, stimulus } = await randomDesign(seed);
  const machine = new Btor2Machine(writeBtor2(modelOf(design, 'clk', () => {})));
  const cycles = stimulus.map((inputs) => machine.step(inputs));
  // A design with a combinational loop has this property too.
  for (const results of cycles) if (results.get('unsettled') === 0n) results.delete('unsettled');
  expect(cycles).toEqual(await simulate(design, stimulus));
});

test.each([
  ['delayed', /no-formula.sv:\d+:\d+: error: this block has no formula.* it writes 'q'/],
  ['timed', /no-formula.sv:\d+:\d+: error: logic that depends on the time/],
  ['scaled', /no-formula.sv:\d+:\d+: error: arithmetic on reals/],
])('module %s is refused, with the place', async (top, message) => {
  const result = await sluice(['emit', 'btor2', `${DESIGNS}/no-formula.sv`, '--top', top]);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
