// Cuts a text down to what a fault needs.

import { tokensOf } from './mutate-text.js';

const MOST_TRIES = 400;

export async function shrink(text: string, stillFails: (text: string) => Promise<boolean>): Promise<string> {
  let [smallest, tries] = [text, 0];
  for (const split of [(whole: string) => whole.split(/(?<=\n)/), tokensOf]) {
    let parts = split(smallest);
    for (let size = parts.length >> 1; size > 0; size >>= 1) {
      for (let at = parts.length - size; at >= 0 && tries++ < MOST_TRIES; at -= size) {
        const fewer = parts.toSpliced(at, size);
        if (await stillFails(fewer.join(''))) parts = fewer;
      }
    }
    smallest = parts.join('');
  }
  return smallest;
}
