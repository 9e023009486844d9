// `import "DPI-C"` functions call JavaScript.

import { fileURLToPath } from 'node:url';
import { expect, test, vi } from 'vitest';
import { simulate } from './simulate.js';

const design = fileURLToPath(new URL('imports.sv', import.meta.url));

const imports = {
  add: vi.fn((a: number, b: number) => a + b),
  widen: (a: bigint) => a << 60n,
  c_name: (name: string, weight: number) => `${name.length} letters, ${weight}`,
  divide: (a: number, b: { value: number }, note: { value: string }) => {
    note.value = `rest ${a % b.value}`;
    b.value = Math.trunc(a / b.value);
  },
};

test('arguments and results are converted by their types', async () => {
  const { output } = await simulate(design, { imports });
  expect(output).toBe('38\n-3458764513820540928\n3 letters, 1.5\n3 rest 2\n');
  expect(imports.add.mock.calls).toEqual([[40, -2]]);
});

test.each([
  ['is missing', undefined, /imports\.sv:13:\d+: error: widen: this imported function is not bound/],
  ['returns nothing', () => {}, 'the result must be an exact integer, and is undefined'],
  ['returns a rounded number', () => 2 ** 60, 'the result must be an exact integer'],
  ['returns text', () => '1', 'is of type string'],
  ['is asynchronous', async () => 1n, 'cannot be asynchronous'],
])('a binding that %s is an error', async (_, widen, message) => {
  await expect(simulate(design, { imports: { ...imports, widen: widen! } })).rejects.toThrow(message);
});
