// Seeds on the command lines of the long random runs.

import { InvalidArgumentError } from 'commander';

export function seedOf(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('A seed is a whole number.');
  return Number(text);
}
