// What tasks report: failures of the design, warnings, and errors in its input.

import { describe, expect, test } from 'vitest';
import { SluiceError } from '../../runtime/errors.js';
import { simulateCode } from './simulate.js';

describe('severity', () => {
  test.each([
    ['$finish;', '', []],
    ['$stop;', '', ['top.sv:3:1: fatal: $stop was called (at 0s in top)']],
    ['$fatal(1, "code %0d", 7);', '', ['top.sv:3:1: fatal: code 7 (at 0s in top)']],
    ['$fatal("no level");', '', ['top.sv:3:1: fatal: no level (at 0s in top)']],
    ['#3 $error("naïve");', 'after', ['top.sv:3:4: error: naïve (at 3s in top)']],
    ['$warning("odd"); $info("fine");', 'after', []],
  ])('%s', async (code, output, failures) => {
    expect(await simulateCode(`${code} $write("after");`)).toMatchObject({ output, failures });
  });
});

describe('warns once', () => {
  test.each([
    ['$warning("odd");', '', 'top.sv:3:1: warning: odd'],
    ['$display("%v", 1);', '', "'%v' shows every value as strong"],
    [
      'repeat (3) $fdisplay(32\'h80000009, "lost");',
      '',
      "'h80000009 is not the descriptor of an open, writable",
    ],
    ['n = $fgetc(0);', '', "'h0 is not the descriptor of an open, readable file"],
    ['$readmemh("a.hex", bytes);', '1 2 3 4\n5 6', 'a.hex:2:1: warning: the words from here on do not fit'],
    [
      '$readmemh("a.hex", bytes);',
      '001 100 200',
      "a.hex:1:5: warning: this word is cut to the array's 8 bits",
    ],
    ['n = $value$plusargs("n=%d", n);', '', "'1o' is not a valid value for '%d'"],
    ['n = $dist_poisson(n, 0);', '', 'must be above 0'],
  ])('%s %j', async (code, image, message) => {
    const { warnings } = await simulateCode(code, { 'a.hex': image }, { plusargs: ['+n=1o'] });
    expect(warnings).toEqual([expect.stringContaining(message)]);
  });
});

test('a short image leaves the other words alone, without a warning', async () => {
  const code = 'bytes[1] = 9; $readmemh("a.hex", bytes); $write("%0d %0d", bytes[0], bytes[1]);';
  expect(await simulateCode(code, { 'a.hex': '\ufeff7\r\n' })).toMatchObject({ output: '7 9', warnings: [] });
});

test('an image may address an array whose bounds have the top bit set', async () => {
  const code = `reg [7:0] high[32'h80000000:32'h80000003]; $readmemh("a.hex", high); $write("%h", high[32'h80000002]);`;
  expect(await simulateCode(code, { 'a.hex': '@80000001 11 22' })).toMatchObject({ output: '22' });
});

describe('text after a byte-order mark', () => {
  test.each([
    ['n = $fscanf(file, "%h", bytes[0]); $write("%h", bytes[0]);', '1f'],
    ['n = $fgets(text, file); $write(text);', '1f 2\r\n'],
    ['n = $ungetc($fgetc(file), file); n = $fscanf(file, "%s", text); $write(text);', '1f'],
    ['n = $fgets(text, file); n = $rewind(file); n = $fscanf(file, "%s", text); $write(text);', '1f'],
    ['$write("%0h", $fgetc(file));', 'ef'],
    ['n = $fscanf(file, "%c", bytes[0]); $write("%h", bytes[0]);', 'ef'],
  ])('%s', async (code, output) => {
    const opened = `integer file; file = $fopen("a.txt", "r"); ${code}`;
    expect(await simulateCode(opened, { 'a.txt': '\ufeff1f 2\r\n' })).toMatchObject({ output });
  });
});

test('the seed changes $urandom, and not $random', async () => {
  const code = '$write("%0d ", $random); $write("%0d", $urandom);';
  const draw = async (seed: number) => (await simulateCode(code, {}, { seed })).output.split(' ');
  const [first, again, other] = [await draw(1), await draw(1), await draw(2)];
  expect(again).toEqual(first);
  expect(other[0]).toBe(first[0]);
  expect(other[1]).not.toBe(first[1]);
});

describe('refuses', () => {
  test.each([
    ['$readmemh("b.hex", bytes);', '', "top.sv:3:1: error: $readmemh: cannot read 'b.hex': no such file"],
    [
      '$readmemh("a.hex", bytes);',
      '1\n 2g',
      'a.hex:2:3: error: expected a hex digit, and found "g" (read by $readmemh at top.sv:3:1)',
    ],
    ['$readmemb("a.hex", bytes);', '12', 'a.hex:1:2: error: expected a binary digit'],
    ['$readmemh("a.hex", bytes);', '1 / 2', 'a.hex:1:3: error: expected a hex digit'],
    ['$readmemh("a.hex", bytes);', '@', 'found the end of the file'],
    ['$readmemh("a.hex", bytes);', '1 /* 2', 'a.hex:1:3: error: this comment has no end'],
    ['$readmemh("a.hex", bytes);', '@10 1', '@10 (16) is outside addresses 0 to 3'],
    ['$readmemh("a.hex", bytes, 0, 4);', '', "address 4 is outside the array's 0 to 3"],
    ['$writememh("absent/a.hex", bytes);', '', "cannot write 'absent/a.hex'"],
    ['$dumpfile("absent/a.vcd"); $dumpvars;', '', "top.sv:3:28: error: cannot write 'absent/a.vcd'"],
    ['n = $fopen("a.hex", "rw");', '', "'rw' is not a mode"],
    ['$display("%d %d", n);', '', "no argument is left for '%d'"],
    ['$display("%q", n);', '', "'%q' is not a format"],
    ['$display("%99999999d", n);', '', 'is wider than'],
    ['text = "%y"; text = $sformatf(text, n);', '', "'%y' is not a format"],
    ['n = $sscanf("1", "%d %d", n);', '', "no variable is left for '%d'"],
    ['n = $value$plusargs("n", n);', '', 'must end with its only format'],
    ['$timeformat(-20, 0, "", 0);', '', 'the unit is -20'],
    ['text = "ab"; forever text = {text, text};', '', 'the string would have more than'],
    ['text = "ab"; forever text = $sformatf("%s%s", text, text);', '', 'the string would have more than'],
    ['n = $fgets(text, $fopen("/dev/zero", "r"));', '', 'a line or a field of the input has more than'],
    [
      'n = $fscanf($fopen("a.hex", "r"), "%h", n);',
      Buffer.from('\ufeff12', 'utf16le'),
      "'a.hex' is in UTF-16",
    ],
    ['$readmemh("a.hex", bytes);', '@1234567890abcdef0 1', 'this address is outside addresses 0 to 3'],
    ['$system("true");', '', 'may not run shell commands'],
  ])('%s %j', async (code, image, message) => {
    const error = await simulateCode(code, { 'a.hex': image }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SluiceError);
    expect(error.message).toContain(message);
  });
});

test('the interpreter finds a loop that never lets time advance', async () => {
  const run = simulateCode('forever n = ~n;', {}, { backend: 'interp' });
  await expect(run).rejects.toThrow(
    'top.sv:2:1: error: this process keeps running without letting time advance',
  );
});

test('$ferror says why', async () => {
  const code = 'n = $ferror($fopen("a", "r"), text); $display(text); n = $ferror(-5, text); $display(text);';
  expect((await simulateCode(code)).output).toBe('no such file or folder\nbad file descriptor\n');
});

test('dumping the words of a memory in a loop gives one warning, and the run goes on', async () => {
  const { output, warnings } = await simulateCode(
    'for (n = 0; n < 4; n++) $dumpvars(0, bytes[n]); $display(n);',
  );
  expect(output.trim()).toBe('4');
  expect(warnings).toEqual([expect.stringContaining("'bytes' has no signal to dump")]);
});
