import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CASES as GROWTH_CASES } from '../../bench/suite/growth-cases.js';
import { RUN_LIMITS } from '../../runtime/limits.js';
import { fold } from '../../src/lgraph/fold.js';
import type { Node } from '../../src/lgraph/graph.js';
import { Logic } from '../../src/lgraph/logic.js';
import { EMPTY_GRAPH } from '../../src/lgraph/renumber.js';
import { flatten } from '../../src/passes/inline.js';
import { LIMITS } from '../../src/support/limits.js';
import { ROOT, sluice, spawnSluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';
import { CASES, type Input } from './cases.js';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const give = ([name, text, ...command]: Input) =>
  sluice([...command, name], { cwd: tempFolder({ [name]: text }) });
const withInputs = Object.entries(CASES).flatMap(([what, { input, ...rest }]) =>
  input ? [[what, { input, ...rest }] as const] : [],
);

test("the page's figures are those of the code", () => {
  const rows = read('docs/limits.md').matchAll(/^\| (.+?) +\| +([\d,]+)( MB)? \|$/gm);
  const figures = [...rows].map(([, what, digits, unit]) => [
    what,
    Number(digits.replaceAll(',', '')) * (unit ? 2 ** 20 : 1),
  ]);
  expect(Object.fromEntries(figures)).toEqual(
    Object.fromEntries(Object.entries(CASES).map(([what, { figure }]) => [what, figure])),
  );
});

test('every named limit is on the page', () => {
  const listed = read('test/limits/cases.ts');
  const names = Object.keys({ ...LIMITS, ...RUN_LIMITS });
  expect(names.filter((name) => !listed.includes(`LIMITS.${name}`))).toEqual([]);
});

test.each(withInputs)('past the limit: %s', async (_, { figure, input, says = `${figure}` }) => {
  const { status, stderr } = await give(input(figure + 1));
  expect([status, stderr.match(/error: .*/)?.[0]]).toEqual([2, expect.stringContaining(says)]);
});

test.each(withInputs.filter(([, { fits }]) => fits))('at the limit: %s', async (_, { figure, input }) => {
  expect(await give(input(figure))).toMatchObject({ status: 0 });
});

test('a text file past the limit is not read', async () => {
  const cwd = tempFolder({ 'top.v': '' });
  truncateSync(join(cwd, 'top.v'), CASES['Size of a text file'].figure + 1);
  expect((await sluice(['run', 'top.v'], { cwd })).stderr).toContain('it is larger than 500 MB');
});

test('a graph takes no more nodes than the limit, as it is built or inlined', () => {
  const logic = new Logic(fold);
  logic.nodes.length = LIMITS.nodes;
  expect(() => logic.constant(1, 0)).toThrow(`more than ${LIMITS.nodes} operations`);
  const graph = { ...EMPTY_GRAPH, nodes: new Array<Node>(LIMITS.nodes + 1) };
  const instances = [{ name: 'u', graph, inputs: [], order: [0] }];
  expect(() => flatten({ ...EMPTY_GRAPH, instances })).toThrow(`over ${LIMITS.nodes} operations`);
});

test('a design that does not fit the heap is refused', async () => {
  const cwd = tempFolder({ 'top.sv': GROWTH_CASES.chain.design(30_000) });
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  const { status, stderr } = await spawnSluice(['run', 'top.sv', '--cycles', '1'], { cwd, env });
  expect([status, stderr]).toEqual([2, expect.stringContaining("does not fit Node's heap of 64 MB")]);
});
