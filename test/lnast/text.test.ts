import { describe, expect, test } from 'vitest';
import { parseTree } from '../../src/lnast/parse.js';
import { printTree } from '../../src/lnast/print.js';
import { times, treeFile, treeOf } from './trees.js';

const inModule = (items: string) => `module m (a) -> (y) { net a: 8 variable y: 8 ${items} }`;

describe("LNAST's text", () => {
  test('prints every construct as it was read', () => {
    const file = treeFile('every-construct');
    expect(printTree(parseTree(file))).toBe(file.text);
  });

  test('reads quoted names', () => {
    const { top } = parseTree(treeFile('every-construct'));
    expect(top.name).toBe('');
    expect(top.variables.map(({ name }) => name)).toEqual(expect.arrayContaining(['lane[0]."odd`', 'if']));
  });

  test.each([
    ['shared', (last: string) => `add(${last}, ${last})`],
    ['deep', (last: string) => `add(${last}, a)`],
  ])('stays linear for a %s expression', (_, step) => {
    const lets = times(10_000, (n) => `let %${n + 1} = ${step(`%${n}`)}`);
    const text = printTree(treeOf(inModule(`let %0 = a ${lets} assign { y = %10000 }`)));
    expect(text.length).toBeLessThan(400_000);
    expect(printTree(treeOf(text))).toBe(text);
  });

  test.each([
    ['comb { y = aa }', "test.lnast:1:57: error: 'aa' is not declared; did you mean 'a'?"],
    ["comb { y = add(a, 4'1) }", "operand 2 of 'add' has width 4, not 8"],
    ['comb { y = frob(a) }', "'frob' is no operation"],
    ['comb { y = slice(a, 4) }', "'slice' takes 2 plain numbers, not 1"],
    ["comb { y = 8'256 }", '256 does not fit a width of 8'],
    ['comb { if a { } }', 'this has width 8, not 1'],
    ['comb { a = y }', "'a' is an input"],
    ['comb { y = %3 }', '%3 is not defined'],
    ['comb { case a { (1) { } (1) { } } }', 'label 1 is given twice'],
    ['initial { block b { fork all { exit b } } }', "this is not inside block 'b'"],
    ['initial { call $display ("open) }', 'this text has no end'],
    ['instance u: m (a) -> (y)', "module 'm' is not defined before this"],
    ['net a: 1', "'a' is declared twice"],
    ['comb { y = a', 'but found the end of the file'],
    [`comb { y = ${'not('.repeat(5000)}`, 'nested too deeply'],
  ])('refuses case %#', (items, message) => {
    expect(() => treeOf(inModule(items))).toThrow(message);
  });
});
