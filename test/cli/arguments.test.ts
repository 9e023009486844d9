import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { expandArguments } from '../../src/cli/arguments.js';
import { defineRun } from '../../src/cli/run/define.js';
import { tempFolder } from '../support/temp-folder.js';

const command = defineRun(new Command());

/** Expands `FLAG main.f` among some lists. $HERE is their folder, which the result shows as `.`. */
function expand(flag, lists, warn = () => {}) {
  const folder = tempFolder(lists);
  vi.stubEnv('HERE', folder);
  return expandArguments([flag, join(folder, 'main.f')], command.options, warn).map((word) =>
    word.replace(folder, '.'),
  );
}

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['comments', '// no\na.v /* no\nno */ b//c.v # no\n', ['a.v', 'b//c.v']],
  [
    'quotes, escapes and continued lines',
    '"a b.v" c\\ d.v \\\r\n-GS=\\"x\\"',
    ['a b.v', 'c d.v', '-G', 'S="x"'],
  ],
  ['single quotes', `-G 'S="a $b"' -GN=8'h1 -GM='0`, ['-G', 'S="a $b"', '-G', "N=8'h1", '-G', "M='0"]],
  ['environment variables', '$HERE/a.v ${HERE}/b.v $(HERE)/c.v', ['./a.v', './b.v', './c.v']],
  [
    'plus options',
    '+incdir+a+b +define+X=1+Y +libext+.v +trace',
    ['-I', 'a', '-I', 'b', '-D', 'X=1', '-D', 'Y', '+trace'],
  ],
  ['attached values', '-Ia -DX=1 --top=t --json', ['-I', 'a', '-D', 'X=1', '--top', 't', '--json']],
  ['a value that looks like an option', '--elf -f', ['--elf', '-f']],
])('a list may have %s', (_, text, words) => {
  expect(expand('-f', { 'main.f': text })).toEqual(words);
});

test('-F takes paths from its list, and -f from the working folder', () => {
  const lists = { 'main.f': 'a.v -F ip/ip.f -f ip/ip.f --top t', 'ip/ip.f': 'b.v -y lib /c.v' };
  expect(expand('-F', lists).join(' ')).toBe('./a.v ./ip/b.v -y ./ip/lib /c.v b.v -y lib /c.v --top t');
});

test('-F takes each file that a run reads from its list, and none that it writes', () => {
  expect(expand('-F', { 'main.f': '--repipe r:x --dpi d.ts --restore c --vcd w' }).join(' ')).toBe(
    '--repipe ./r:x --dpi ./d.ts --restore ./c --vcd w',
  );
});

test("'..' in a list that is reached through a link leads out of the list's real folder", () => {
  const folder = tempFolder({ 'ip/core/core.f': '../a.v', 'ip/a.v': 'right', 'a.v': 'wrong' });
  symlinkSync('ip/core', join(folder, 'link'));
  const [path] = expandArguments(['-F', join(folder, 'link/core.f')], command.options, () => {});
  expect(readFileSync(path, 'utf8')).toBe('right');
});

test('a word may have any number of parts', () => {
  expect(expand('-f', { 'main.f': `+define${'+X'.repeat(2e5)}` })).toHaveLength(4e5);
});

test("options of Verilator's build are passed over with a warning", () => {
  const warn = vi.fn();
  expect(expand('-f', { 'main.f': '-Wall a.v' }, warn)).toEqual(['a.v']);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.anything(), expect.stringContaining("'-Wall'"));
});

test.each([
  ['a cycle', { 'main.f': '-F other.f', 'other.f': '\n-F main.f' }, /other\.f:2:1: error: .*includes itself/],
  ['a missing list', { 'main.f': '-F none.f' }, /main\.f:1:1: error: cannot read .*none\.f/],
  [
    'an unset variable',
    { 'main.f': 'a.v $NOT_SET_ANYWHERE/b.v' },
    /main\.f:1:5: error: .*'NOT_SET_ANYWHERE'/,
  ],
  ['an unknown option', { 'main.f': '--tpo t' }, /main\.f:1:1: error: .*did you mean '--top'/],
  ['a missing value', { 'main.f': '-y' }, /needs a value/],
  ['an open comment', { 'main.f': 'a.v /* b.v' }, /main\.f:1:5: error: this comment does not end/],
  ['a zero byte', { 'main.f': 'a.v b\0.v' }, /main\.f:1:5: error: .*zero byte/],
  ['a value for a switch', { 'main.f': '--json=1' }, /main\.f:1:1: error: unknown option '--json=1'/],
  [
    'lists that multiply',
    { 'main.f': '-F a.f '.repeat(101), 'a.f': '-F b.f '.repeat(100), 'b.f': '' },
    /more than 10000 lists/,
  ],
  ['an open quote', { 'main.f': '"a.v' }, /quote or escape does not end/],
])('%s is refused', (_, lists, cause) => {
  expect(() => expand('-F', lists)).toThrow(cause);
});
