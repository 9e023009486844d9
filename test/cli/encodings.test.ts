// Every kind of file that users write gives the same result however their editor saved it, and wherever it is.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTextFile } from '../../runtime/text-file.js';
import { sluice, spawnSluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const crlf = (text) => text.replaceAll('\n', '\r\n');

const FORMS = [
  { form: 'UTF-8', save: (text) => text },
  { form: 'a BOM', save: (text) => `\ufeff${text}` },
  { form: 'UTF-16LE and CRLF', save: (text) => utf16(`\ufeff${crlf(text)}`) },
  { form: 'UTF-16BE', save: (text) => utf16(`\ufeff${text}`).swap16() },
  { form: 'Latin-1', save: (text) => Buffer.from(text, 'latin1') },
  { form: 'CRLF', save: crlf },
  { form: 'spaces in its path', save: (text) => text, folder: 'my files (2)' },
];

const STAGES = `// Größe
step :: {
  a as input bits:8
  b as output bits:8
  b = a + 1
}
chain :: {
  x as input bits:8
  y as output bits:8
  first as step a:x b:between
  second as step a:between b:y
}
`;
const COUNTER = (name) => `module top (input clk);
  reg [7:0] ${name} = 0;
  always @(posedge clk) ${name} <= ${name} + 1;
  final $display("%0d", ${name});
endmodule`;
const NETLIST = {
  creator: 'Größe',
  modules: { top: { ports: { größe: { direction: 'output', bits: ['1', '0', '1'] } } } },
};

/** `file` is saved in each form, and `others` as they are. `run` gets what makes a path of a name in their folder. */
const KINDS = [
  {
    kind: 'Verilog',
    file: [
      'a.v',
      '// Größe\n`define SUM 1 + \\\n 2\nmodule a; initial $display("é\\\nü %0d", `SUM); endmodule\n',
    ],
    run: (at) => sluice(['run', at('a.v')]),
    prints: 'éü 3\n',
  },
  {
    kind: 'an include file',
    file: ['wört.vh', '`define WORD "é" // Größe\n'],
    others: { 'a.v': '`include "wört.vh"\nmodule a; initial $display(`WORD); endmodule' },
    run: (at) => sluice(['run', at('a.v')]),
    prints: 'é\n',
  },
  {
    kind: 'Pyrope',
    file: ['a.prp', STAGES],
    run: (at) => sluice(['run', at('a.prp'), '--send', 'x=5']),
    prints: 'y=7\n',
  },
  {
    kind: 'a netlist',
    file: ['a.json', JSON.stringify(NETLIST, undefined, 1)],
    run: (at) => sluice(['run', at('a.json'), '--json']),
    prints: '"ports":{"größe":"0x5"}',
  },
  {
    kind: 'a list of arguments',
    file: ['a.f', '+define+N=4 // Größe\n"é 1.v" \\\n+word=ü\n'],
    others: {
      'é 1.v':
        'module a; string s; initial if ($value$plusargs("word=%s", s)) $display("%s%0d", s, `N); endmodule',
    },
    run: (at) => sluice(['run', '-F', at('a.f')]),
    prints: 'ü4\n',
  },
  {
    kind: 'a memory image',
    file: ['a.hex', '0a // Größe\n@2\nff\n'],
    others: {
      'a.v': `module a #(parameter FILE = ""); reg [7:0] m [0:2];
        initial begin $readmemh(FILE, m); $display("%h %h", m[0], m[2]); end endmodule`,
    },
    run: (at) => sluice(['run', at('a.v'), `-GFILE="${at('a.hex')}"`]),
    prints: '0a ff\n',
  },
  {
    kind: 'a recipe',
    file: ['a.repipe', 'recipe short # Größe\n  both = merge(first, second)\n'],
    others: { 'a.prp': STAGES },
    run: (at) => sluice(['run', at('a.prp'), '--repipe', `${at('a.repipe')}:short`, '--send=x=5', '--json']),
    prints: '"cycleAccurate":false',
  },
  {
    kind: 'a transform history',
    // Without it, `total` would be taken for `count`, which is 1.
    file: [
      'a.transforms',
      'sluice transforms 1\n# Größe\nversion 78e99f8740b0 from 5ed7efc9cc2d\n  delete count\n  create total 40\n',
    ],
    others: { 'old.v': COUNTER('count'), 'new.v': COUNTER('total') },
    async run(at) {
      await sluice(['run', at('old.v'), '--cycles=1', '--save', at('old.ckpt')]);
      return sluice([
        'run',
        at('new.v'),
        '--cycles=1',
        '--restore',
        at('old.ckpt'),
        '--transforms',
        at('a.transforms'),
      ]);
    },
    prints: '41\n',
  },
  {
    kind: 'a script for the prompt',
    file: ['script', '# Größe\npoke count 40\nrun 2\nsave "é 1.ckpt"\nrun 5\nload "é 1.ckpt"\npeek count\n'],
    others: { 'a.v': COUNTER('count') },
    async run(at) {
      const onSpawn = ({ stdin }) => stdin.end(readFileSync(at('script')));
      const result = await spawnSluice(['live', at('a.v'), '--no-watch'], { cwd: at('.'), onSpawn });
      expect(readdirSync(at('.'))).toContain('é 1.ckpt');
      return result;
    },
    prints: 'count = 42',
  },
  {
    kind: 'a regression list',
    file: ['a.regress', 'zähler: "é 1.v" // Größe\n  --seed {1,2}\n'],
    async run(at) {
      const { stdout, ...rest } = await sluice(['regress', at('a.regress'), '--list']);
      return { ...rest, stdout: stdout.replaceAll(at('é 1.v'), 'FILE') };
    },
    prints: "zähler/1: sluice run 'FILE' --seed 1\nzähler/2: sluice run 'FILE' --seed 2\n",
  },
];

describe.each(KINDS)('$kind', ({ file: [name, text], others = {}, run, prints }) => {
  test.each(FORMS)('with $form', async ({ save, folder = 'plain' }) => {
    const files = Object.entries({ ...others, [name]: save(text) });
    const root = tempFolder(
      Object.fromEntries(files.map(([file, content]) => [join(folder, file), content])),
    );
    const { status, stdout, stderr } = await run((file) => join(root, folder, file));
    expect([status, stdout], stderr).toEqual([0, expect.stringContaining(prints)]);
  });
});

test.each([
  ['UTF-16 with no BOM', utf16('a é\n'), 'a é\n'],
  ["Windows' own characters", Buffer.from('\x80 \x93a\x94', 'latin1'), '€ “a”'],
  ['one line of Latin-1 in UTF-8', Buffer.from('\xef\xbb\xbf\xc3\xa9\n\xe9\n\xc3\xa9', 'latin1'), 'é\né\né'],
  ['files that were joined', '\ufeffa\n\ufeffb', 'a\nb'],
  ['CR alone', 'a\rb', 'a\nb'],
])('a text file may have %s', (_, content, text) => {
  expect(readTextFile(join(tempFolder({ file: content }), 'file'))).toBe(text);
});

test('UTF-32 is refused by name', () => {
  const file = Buffer.from('fffe000061000000', 'hex');
  expect(() => readTextFile(join(tempFolder({ file }), 'file'))).toThrow('UTF-32');
});
