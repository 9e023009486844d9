import { expect, test } from 'vitest';
import { parseExpression } from '../../src/frontend/verilog/syntax/index.js';
import { errorOf, grouped } from './parsing.js';

const read = (text: string) => parseExpression({ path: 'value', text });

test.each([
  ['a || b && c | d ^ e & f', '(a || (b && (c | (d ^ (e & f)))))'],
  ['a & b == c < d << e + f * g ** h', '(a & (b == (c < (d << (e + (f * (g ** h)))))))'],
  ['a - b - c', '((a - b) - c)'],
  ['a ** b ** c', '((a ** b) ** c)'],
  ['-a ** b', '((-a) ** b)'],
  ['a ^~ ~&b', '(a ~^ (~&b))'],
  ['a ? b ? c : d : e ? f : g', '(a ? (b ? c : d) : e ? f : g)'],
  ['a -> b -> c ? d : e', '(a -> (b -> (c ? d : e)))'],
  ['a + b inside {1, [2:3]} == c', '(((a + b) inside 2) == c)'],
  ['(1:2:3) + (* keep *) \\a+b ', '(2 + a+b)'],
  ["a == 8'd3?b:c", '((a == 3) ? b : c)'],
])('%s groups as %s', (text, expected) => {
  expect(grouped(read(text))).toBe(expected);
});

test.each([
  ['12', { width: 32, sized: false, signed: true, value: 12n }],
  ["8 'sh F_f", { width: 8, sized: true, signed: true, value: 255n }],
  ["'h1_0000_0000", { width: 33, signed: false, value: 2n ** 32n }],
  ["4'hff", { value: 15n }],
  ["8'bz1x", { value: 2n, xMask: 1n, zMask: 0xfcn }],
  ["8'b0?", { zMask: 1n }],
  ["12'ox1", { value: 1n, xMask: 0xff8n }],
  ["5'dx", { xMask: 31n }],
  ["'1", { kind: 'fill', bit: '1' }],
  ['1_0.5e-1', { kind: 'real', value: 1.05 }],
  ['2.5ns', { kind: 'time', value: 2.5, exponent: -9 }],
  [String.raw`"\101\x42\n\"é"`, { value: 'AB\n"\xc3\xa9' }],
  ["4'(a)", { kind: 'cast', target: { value: 4n } }],
  ["p::t'{default: 0}", { kind: 'pattern', type: { scope: 'p', name: 't' }, items: [{ key: 'default' }] }],
  ["'{2{a, b}}", { kind: 'pattern', count: { value: 2n }, items: [{}, {}] }],
  ['{2{a, b}}', { kind: 'replicate', parts: [{}, {}] }],
  ['{<< byte {a}}', { kind: 'stream', direction: '<<', size: { kind: 'type' } }],
  ['a[1].b[2 -: 3]', { kind: 'slice', mode: '-:', base: { name: 'b', base: { kind: 'index' } } }],
  ['f(1, , .c(2))', { kind: 'call', args: [{}, { value: undefined }, { name: 'c' }] }],
  ['(a += b++)', { kind: 'assignExpression', op: '+', value: { kind: 'increment', prefix: false } }],
])('%s is read', (text, expected) => {
  expect(read(text)).toMatchObject(expected);
});

test.each([
  ["4'b12", "'2' is not allowed in this binary number"],
  ["4'h", 'has no digits'],
  ["0'd0", 'width of 0'],
  ["99999999999'd0", 'wider than the limit'],
  ['"open', 'string does not end'],
  ['a /* open', "no closing '*/'"],
  ['a \u00a0 b', 'unexpected character U+00A0'],
  ['a +', 'expected an expression, found the end of the file'],
  ["'{a: 1, 2}", 'every item of a pattern has a key'],
])('%s is refused', (text, message) => {
  expect(errorOf(() => read(text))).toContain(message);
});
