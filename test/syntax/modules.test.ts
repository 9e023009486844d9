import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/support/limits.js';
import { errorOf, parse, parseModule } from './parsing.js';

const inModule = (text: string) => `module m; ${text} endmodule`;
const inProcess = (text: string) => inModule(`initial ${text}`);
const named = (...names: string[]) => names.map((name) => ({ name }));

test.each([
  ['t [1:0] a, b [2];', [{ kind: 'variable', type: { name: 't' }, declarators: named('a', 'b') }]],
  [
    't a [1:0] (.x, .y(), .*);',
    [{ kind: 'instance', connections: [{ implicit: true }, { value: undefined }] }],
  ],
  ['t #(.W(1)) a (.x(1),), b ();', [{ connections: named('x') }, { name: 'b', parameters: named('W') }]],
  [
    'wire (weak0, pull1) #(1, 2) w = 1;',
    [{ strength: { zero: 'weak', one: 'pull' }, delay: { values: [{}, {}] } }],
  ],
  ['nand #1 (y, a, b), g (z, a, b);', [{ type: 'nand', name: undefined }, { name: 'g' }]],
  [
    'for (genvar i = 0; i < 2; i += 2) g: begin end',
    [{ declares: true, next: { op: '+' }, body: { name: 'g' } }],
  ],
  ['generate if (a) ; else if (b) ; else ; endgenerate', [{ arms: [{}, {}], otherwise: { bare: true } }]],
  ['typedef t; typedef enum bit {A[2], B = 1} t;', [{ type: { members: [{ range: {} }, { value: {} }] } }]],
  [
    'int q[$], d[], s[string];',
    [{ declarators: ['queue', 'dynamic', 'associative'].map((kind) => ({ unpacked: [{ kind }] })) }],
  ],
  [
    'task t; input signed a; reg [3:0] a, b; endtask',
    [
      {
        ports: [{ type: { keyword: 'reg', signing: 'signed' } }],
        declarations: [{ declarators: named('b') }],
      },
    ],
  ],
  [
    'function f(output int a, b, input c); endfunction',
    [{ ports: [{}, { direction: 'output', type: { keyword: 'int' } }, { type: { kind: 'implicit' } }] }],
  ],
  [
    'import "DPI-C" pure c_f = function int f(int a);',
    [{ kind: 'dpiImport', name: 'f', foreignName: 'c_f' }],
  ],
  [
    'specify specparam d = 1; (a => b) = d; $setuphold(posedge c, a, 1, 1, , , , dc, da); endspecify',
    [
      { keyword: 'specparam' },
      { hasTiming: true, delayed: [{ target: { name: 'dc' }, value: { name: 'c' } }, {}] },
    ],
  ],
  ['a: assert final (x);', [{ keyword: 'always_comb', body: { label: 'a', deferred: 'final' } }]],
  [
    'assert property (@(posedge c) disable iff (r) (a) && b |=> (c ##1 d));',
    [
      {
        property: {
          kind: 'clocked',
          body: {
            kind: 'disableIff',
            body: { op: '|=>', left: { kind: 'boolean' }, right: { kind: 'delay' } },
          },
        },
      },
    ],
  ],
  ['cover property (a[*2] ##1 b);', [{ property: { kind: 'unchecked', construct: 'repetition' } }]],
  [
    'property p; int v; a |-> b; endproperty',
    [{ body: { kind: 'unchecked', construct: 'a local variable' } }],
  ],
])('the item %s is read', (text, items) => {
  expect(parseModule(inModule(text)).items).toMatchObject(items);
});

test.each([
  ['a <= b <= c;', { blocking: false, value: { op: '<=' } }],
  ["a = #1 'b1;", { control: { values: [{ value: 1n, based: false }] }, value: { based: true } }],
  ['a <= repeat (2) @(e) b;', { control: { kind: 'repeatEvent' } }],
  ['@(*) t;', { control: { terms: '*' }, body: { expression: { kind: 'call' } } }],
  ['@(posedge a iff b, c or negedge d);', { control: { terms: [{ iff: {} }, {}, { edge: 'negedge' }] } }],
  ['if (a) if (b) ; else ;', { otherwise: undefined, arms: [{ body: { otherwise: {} } }] }],
  [
    'unique case (a) inside 1, [2:3]: ; default ; endcase',
    { qualifier: 'unique', match: 'inside', arms: [{ labels: [{}, { kind: 'range' }] }] },
  ],
  ['foreach (a[1].b[, j]) ;', { array: { name: 'b' }, variables: [undefined, { name: 'j' }] }],
  [
    'for (int i = 0, j = 1; ; i++, j--) ;',
    { declarations: [{ declarators: named('i', 'j') }], step: [{}, {}] },
  ],
  [
    'b: fork t v; wait fork; join_any : b',
    { name: 'b', join: 'join_any', declarations: [{}], body: [{ kind: 'waitFork' }] },
  ],
])('the statement %s is read', (text, body) => {
  const [process] = parseModule(inProcess(text)).items;
  expect({ body: { otherwise: undefined, ...(process as { body: object }).body } }).toMatchObject({ body });
});

test('ports in a header inherit from those before', () => {
  const { items } = parseModule(
    'module m (output logic [1:0] a, b, bit c, bus_if.host d, word_t e); endmodule',
  );
  expect(items).toMatchObject([
    { direction: 'output', declarators: named('a', 'b') },
    { direction: 'output', type: { keyword: 'bit' } },
    { kind: 'interfacePort', interface: 'bus_if', modport: 'host' },
    { direction: undefined, inheritedDirection: 'output' },
  ]);
});

test('a listed port may be an expression or a hole', () => {
  const { ansi, ports } = parseModule('module m (a, .b(x[1]), {y, z}, ); endmodule');
  expect([ansi, ...ports.map(({ name, value }) => [name, value?.kind])]).toEqual([
    false,
    ['a', 'identifier'],
    ['b', 'index'],
    [undefined, 'concat'],
    [undefined, undefined],
  ]);
});

test("a primitive's table is read a symbol at a time", () => {
  const text =
    'primitive p (output reg q = 1, input c, d); table (01)1:?:1; N? : b : -; endtable endprimitive';
  expect(parse(text).definitions).toMatchObject([
    {
      sequential: true,
      rows: [
        { inputs: ['01', '1'], output: '1' },
        { inputs: ['n', '?'], state: 'b' },
      ],
    },
  ]);
});

describe("SystemVerilog's keywords", () => {
  const old = inModule('reg logic, bit; wire do = bit--logic;');

  test('are names in a .v file that uses them so', () => {
    expect(parseModule(old, 'a.v').items[0]).toMatchObject({ declarators: named('logic', 'bit') });
  });

  test('are names under `begin_keywords, and else not in a .sv file', () => {
    expect(parseModule(`\`begin_keywords "1364-2005"\n${old}\n\`end_keywords`).items).toHaveLength(2);
    expect(errorOf(() => parse(old))).toContain("expected a name, found the keyword 'logic'");
  });

  test('do not hide the real error in a .v file of either kind', () => {
    expect(errorOf(() => parse(inModule('reg logic;\nwire 1;'), 'a.v'))).toMatch(/^a.v:2:6/);
    expect(errorOf(() => parse(inModule('logic a;\nwire 1;'), 'a.v'))).toMatch(/^a.v:2:6/);
    expect(errorOf(() => parse('class c; int a; endclass', 'a.v'))).toContain('classes are not supported');
    expect(errorOf(() => parse('module clocking; always_latch if (e) q = d; endmodule', 'a.v'))).toContain(
      "the keyword 'clocking'",
    );
  });
});

test.each([
  [
    inModule('wire a wire b;'),
    "a.sv:1:18: error: syntax error: expected ',' or ';', found the keyword 'wire'",
  ],
  [inProcess('begin a = 1;'), "expected 'end', found the keyword 'endmodule'"],
  ['module m;', "expected 'endmodule', found the end of the file"],
  [inProcess('begin a = 1; int b; end'), 'a declaration must come first'],
  [inProcess('begin : a end : b'), "the label 'b' does not match the name 'a'"],
  [inModule('t u (a, .b(c));'), 'all named or all in order'],
  [inModule('bufif1 (a, b);'), "'bufif1' takes 3 terminals, not 2"],
  ['assign a = b;', 'can only stand inside a module'],
  [inModule('covergroup g; endgroup'), 'covergroups are not supported'],
  [inModule('virtual bus_if b;'), 'virtual classes and interfaces are not supported'],
  [inProcess('a = new;'), 'classes are not supported'],
])('%s is refused', (text, message) => {
  expect(errorOf(() => parse(text))).toContain(message);
});

test.each([
  ['operators', (n: number) => `a = ${'b * c + '.repeat(n)}d;`],
  ['conditionals', (n: number) => `a = ${'b ? c : '.repeat(n)}d;`],
  ['else if', (n: number) => `${'if (a) ; else '.repeat(n)};`],
])('a chain of %s is not nesting', (_name, chain) => {
  expect(parseModule(inProcess(chain(20_000))).items).toHaveLength(1);
});

test.each([
  ['parentheses', (n: number) => inProcess(`a = ${'b + ('.repeat(n)}b${')'.repeat(n)};`)],
  ['calls', (n: number) => inProcess(`a = ${'f('.repeat(n / 2)}b${')'.repeat(n / 2)};`)],
  ['braces', (n: number) => inProcess(`a = ${'{b, '.repeat(n)}b${'}'.repeat(n)};`)],
  ['unary operators', (n: number) => inProcess(`a = ${'~'.repeat(n)}b;`)],
  ['selects', (n: number) => inProcess(`a = b${'[0]'.repeat(n)};`)],
  ['blocks', (n: number) => inProcess(`${'begin '.repeat(n)}${'end '.repeat(n)}`)],
  ['case statements', (n: number) => inProcess(`${'case (a) 1: '.repeat(n)};${' endcase'.repeat(n)}`)],
  ['generate blocks', (n: number) => inModule(`${'if (1) begin '.repeat(n)}${'end '.repeat(n)}`)],
  ['structs', (n: number) => inModule(`${'struct { '.repeat(n)}int a; ${'} a; '.repeat(n)}`)],
  [
    'properties',
    (n: number) => inModule(`assert property (${'('.repeat(n - 2)}a |-> b${')'.repeat(n - 2)});`),
  ],
])('%s nest up to the limit, and no further', (_name, nest) => {
  expect(parseModule(nest(LIMITS.nesting - 10)).items).toHaveLength(1);
  expect(errorOf(() => parse(nest(20_000)))).toContain(`nested more than ${LIMITS.nesting} levels`);
});
