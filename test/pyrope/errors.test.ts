// Each fault is reported at its place, which `»` marks.

import { expect, test } from 'vitest';
import { readTree } from '../../src/api/read.js';
import { SluiceError } from '../../src/index.js';
import { sourceFile } from './sources.js';

const stage = (body: string) => `s :: { a as input u8; o as output u8; ${body} }`;
const fun = (body: string) => `let top = fun(a:u8, t:u1) -> (o:u8) { ${body} }`;
const proc = (body: string) => `let top = proc(a:u8, t:u1) -> (o:u8) { ${body} }`;
const pipe = (body: string) =>
  `${stage('K as parameter u4 = 1; o = a')}\np :: { x as input u8; y as output u8; ${body} }`;
const wrap = (settings: string, ports: string) => `w :: verilog("w.v"${settings}) { ${ports} }`;
const MAPPED = 'x as input data:d valid:v ready:r';

const OTHERS = {
  'loop.prp': 'let back = import("main.prp")',
  'w.v': 'module w(input c, input [3:0] d, input v, output r); assign r = 1; endmodule',
};

const CASES: Record<string, [source: string, message: string][]> = {
  text: [
    ['let a = »12ab', "'12ab' is not a number"],
    ['let a = »"open', 'does not end on its line'],
    ['let a = »"\\q"', "unknown escape '\\q'"],
    ['»/* no */', 'no block comments'],
    ['»#comment', "needs a space after its '#'"],
    ['let a = »$', "unexpected character '$'"],
    ['// \u2028\tis no line end\nlet a =»\u00a01', 'unexpected character U+00A0'],
    ['let a = 1 »2', 'expected the end of the statement'],
    ['let a = (1, 2»', "expected ',' or ')', found the end of the file"],
    ['if true »{', 'never closed'],
    ['s :: { »in as input u8 }', "the reserved word 'in'"],
    ['s :: { a as »inptu u8 }', "did you mean 'input'?"],
  ],
  variables: [
    ['let c = 1; »c = 4', "'c' is immutable"],
    [fun('»a = 1'), "'a' is immutable"],
    ['for i in 0..<2 { »i = 1 }', "'i' cannot be assigned"],
    ['let a = 1; let »a = 2', "'a' is already declared at"],
    [fun('let b = a; if t { let »b = 2 }'), "'b' would shadow"],
    ['let n = 1; let f = fun(»n) { n }; f(1)', "'n' would shadow"],
    ['{ let inner = 1 }; puts »inner', "'inner' is not declared"],
    ['let count = 1; puts »cuont', "did you mean 'count'?"],
    [fun('var v:u8; o = »v'), 'read before it is assigned'],
    ['let a, b = (1, 2); »let c, d = (1, 2, 3)', '2 names on the left, but 3 values'],
    [`var total = 0\n${stage('»total = a')}`, 'belongs to the code around this block'],
    [fun('var s = "a"; »if t { s = "b" }'), "'s' differs from path to path"],
  ],
  types: [
    ['var t = (a:u2 = 1) ++ (b:u2 = 1); t.»b = 4', 'does not fit in u2'],
    ['let »a:u4 = 20', '20 does not fit in u4'],
    [fun('»o = a + 1'), 'a value from 1 to 256 may not fit in u8'],
    [fun('»o = a - t'), 'from -1 to 255'],
    [fun('let »v:uint = -a'), 'may not fit in uint'],
    [fun('o = »a:u7'), 'may not fit in u7'],
    [proc('if a > 0 { »o = a - 1 }'), 'may not fit in u8'],
    ['let »a:u8 = "text"', 'expected an integer, found a string'],
    ['let »a:(x:u1, y:u1) = (x = 1)', "field 'y' is missing"],
    ['let »a:u8[2] = (1, 2, 3)', 'expected 2 items, found 3'],
    ['let T = »(t:type, n:u8)', "cannot be of type 'type'"],
    ['let t = (real = 1); puts t.»rael', "did you mean 'real'?"],
    ['puts (1, 2)»[2]', 'index 2 is out of range'],
    ['var s:enum(on, off) = "on"; »s = 1', 'expected a member of enum(on, off)'],
    ['let E = enum(on, off); puts E.»of', 'did you mean'],
    ['puts enum(a, b).a »== enum(c, d).c', 'different enums'],
    ['let E = enum(a = 1, »b = 1)', 'repeats the name or number'],
    ['let a:bits:»0 = 0', 'a width must be at least 1'],
    ['let »f:fun(:u8) -> (:u8) = proc(x) -> (y) { y =# x }', 'this proc is not a fun'],
    ['let f:fun(:u2) -> (:u8) = fun(x) { x }; f(»9)', '9 does not fit in u2'],
  ],
  expressions: [
    [fun('if »a { o = 1 }'), 'expected a boolean'],
    [fun('o = not »a'), 'expected a boolean'],
    [fun('o = »if t { 1 }'), "is an 'else' missing?"],
    ['puts 1 »/ 0', 'divides by zero'],
    [fun('o = a »>> (a - 1)'), 'may be negative'],
    [fun('o = a»@[7..=0]'), 'selects no bits'],
    [fun('o = a»@[t..=7]'), "write 'from..+count'"],
    [fun('o»@[8] = 1'), 'bit 8 is past the 8 bits'],
    [fun('o = »concat(a + 1, t)'), 'known sizes'],
    [fun('for i in 0»..<a { }'), 'must be known at compile time'],
    [fun('match a { 1 { } »2, 1 { } }'), 'an earlier arm also matches 1'],
    [fun('var n = a; »while n != 5 { n = u8(n + 2) }'), 'nothing shows that this loop ends'],
    ['puts »"{} {}", 1', 'needs more values'],
    ['puts "{}", 1, »2', "no '{}' for this value"],
    ['puts »"{:q}", 1', "stray '{'"],
  ],
  functions: [
    [proc('»{ if t { ret }; o = a } #> { puts a }'), "must be in the last block of a '#>'"],
    [proc('ref »bit = a@[t]; { } #> { o = bit }'), "cannot pass a '#>'"],
    ['let f = fun(a, b) { a }; »f(1)', "'f' needs a value for 'b'"],
    ['let f = fun(a) { a }; f(1, »2)', 'has only 1 input'],
    ['let f = fun(size) { 1 }; f(»szie = 2)', "did you mean 'size'?"],
    ['let f = fun(a:u2) { a }; f(»4)', '4 does not fit in u2'],
    ['let f = fun() -> (»y) { }; f()', "'y' is never assigned"],
    ['let f = fun(n) { »f(n + 1) }; f(0)', 'nested more than 200 deep'],
    [fun('o = a»#[1]'), 'allowed only in a proc'],
    [fun('reg »r:u8'), 'only a stage or a proc can have a register'],
    [`let p = proc() { }\n${fun('»p()')}`, 'allowed only in a proc'],
    [proc('var »v:u8; v::[wrap] = v + 1; o = v'), "'v' depends on itself within a cycle"],
    [proc('var »v:u8; o = v'), 'read but never assigned'],
    ['let top = fun(»a) { a }', 'needs a type of a fixed width'],
    ['let lib = »import("absent.prp")', "cannot find 'absent.prp'"],
    ['»ret 1', "'ret' must be in a function"],
  ],
  attributes: [
    ['let d::[debug] = 1; let »e = d + 1', "'e' is not 'debug'"],
    [fun('let d::[debug] = t; if d { »o = 1 }'), "'o' is not 'debug'"],
    [`let check::[debug] = fun(x) { ret x < 8 }\n${fun('let »ok = check(a)')}`, "'ok' is not 'debug'"],
    [fun('let d::[debug] = a; let same = fun(x) { x }; »o = same(d)'), "'o' is not 'debug'"],
    [stage('let d::[debug] = a; if d > 0 { keep »a }'), "cannot depend on a 'debug' value"],
    [fun('let »c::[comptime] = a'), 'known only at run time'],
    [`let f = fun(n::[comptime]) { n }\n${fun('o = f(»a)')}`, "'n' is 'comptime'"],
    ['let a::[size_class = 1] = 0; puts a::[»size_class > 1]', "the check of attribute 'size_class' fails"],
    ['»cassert 1 > 2, "only {}", 1', 'only 1'],
    [fun('cassert »t'), "use 'assert'"],
    ['let »r:u8:[rand]', "must be 'comptime'"],
  ],
  stages: [
    [stage('»a = 1'), "'a' cannot be assigned"],
    [stage('keep »o'), 'only to a fluid input'],
    [stage('let v = a; o = »v?'), 'only to one fluid port'],
    [stage('@count as u8; »@cuont = a'), "did you mean '@count'?"],
    [stage('»@n as inline; @n++'), 'grow without end'],
    [stage('»@r as u8 = a'), 'must be known at compile time'],
    [stage('@m as u8 count:4; o = @m»[4]'), 'out of range'],
    [stage('@m as u8 count:4 »fiel:"x"'), "did you mean 'file'?"],
    [stage('»@m as u64 count:1G'), 'memory is larger than'],
    [stage('o = a»#[1]'), 'a stage keeps state in registers'],
    [stage('if a > 0 { »b as input u8 }'), 'known only at run time'],
    [stage('»v as u8'), "say whether it is an 'input'"],
    ['s :: { »a as input; consume a }', "the type of 'a' is not known"],
    ['s :: { »N as parameter }', 'has no default'],
    ['»a as input u8', 'must be in a stage or pipe'],
  ],
  pipes: [
    [pipe('i as s a:x »oo:y'), "has no port or parameter 'oo'"],
    [pipe('»i as s a:x'), "port 'o' of 'i' is not connected"],
    [pipe('i as s a:x o:y »a:x'), 'connected twice'],
    [pipe('i as s a:x o:y K:»16'), '16 does not fit in u4'],
    [pipe('i as s a:»5 o:y'), 'only a plain input takes a value'],
    [pipe('i as s a:x o:middle; j as s »a:midle o:y'), "nothing writes net 'midle'; did you mean 'middle'?"],
    [pipe('connect x, y; i as s a:x »o:spare'), "nothing reads net 'spare'"],
    [pipe('i as s a:x o:y; j as s a:x »o:y'), 'has two writers'],
    [pipe('z as output u4; connect x, y; i as s a:x »o:z'), "'i.o' is u8, but net 'z' is u4"],
    [pipe('z as input plain u8; connect x, _; i as s »a:z o:y'), 'joins a fluid port and a plain one'],
    [pipe('for n in 0..<2 { »i as s a:x o:_ }'), "in a loop, write 'i[i]'"],
    [pipe('i as s a:x o:y; puts »x'), 'cannot have logic'],
    [pipe('i as »missing a:x o:y'), "'missing' is not declared"],
    ['p :: { »again as p }', 'nested more than 200 deep'],
  ],
  wrappers: [
    [`»${wrap('', MAPPED)}`, "input 'c' of module 'w' is not mapped"],
    [wrap(', »clock = "clk"', MAPPED), "has no input 'clk'"],
    [wrap(', »clokc = "c"', MAPPED), "did you mean 'clock'?"],
    [wrap('', '»x as input u8 data:d valid:v ready:r'), 'its data has 4 bits'],
    [wrap('', '»x as input data:d valid:v'), "one of 'ready:' and 'stop:'"],
    [wrap('', 'x as input data:v valid:»d ready:r'), 'must have one bit'],
  ],
};

const faultOf = (source: string, options = {}) =>
  readTree(sourceFile(source, OTHERS), options).then(
    () => 'no error',
    (error: unknown) => {
      expect(error).toBeInstanceOf(SluiceError);
      return (error as Error).message.replace(/\S*\//g, '');
    },
  );

for (const [topic, cases] of Object.entries(CASES)) {
  test.each(cases)(`${topic}: %s`, async (marked, message) => {
    const lines = marked.slice(0, marked.indexOf('»')).split('\n');
    const [first] = (await faultOf(marked.replace('»', ''))).split('\n');
    expect(first).toContain(message);
    expect(first).toContain(`main.prp:${lines.length}:${lines[lines.length - 1].length + 1}: error: `);
  });
}

test('an error inside a call or an instance says whose it is', async () => {
  const source =
    'let f = fun(x) -> (y:u2) { y = x }\ns :: { N as parameter; puts f(N) }\np :: { i as s N:1; j as s N:9 }';
  expect((await faultOf(source)).split('\n').slice(3)).toEqual([
    "main.prp:2:29: note: in the call of 'f'",
    "main.prp:3:20: note: in instance 'j'",
  ]);
});

test.each([
  [
    'a cycle of imports',
    'let other = import("loop.prp")',
    {},
    "loop.prp:1:12: error: 'main.prp' imports itself",
  ],
  ['an unknown top', stage(''), { top: 't' }, "to be the top; did you mean 's'?"],
  [
    'an unknown parameter',
    stage('SIZE as parameter = 1'),
    { parameters: { SIZ: 2 } },
    "did you mean 'SIZE'?",
  ],
  [
    'a parameter that is no value',
    stage('N as parameter'),
    { parameters: { N: '1 +' } },
    '<parameter N>:1:4: error',
  ],
])('%s is refused', async (_, source, options, message) => {
  expect(await faultOf(source, options)).toContain(message);
});
