// In a file a word takes as few bytes as its width needs, whatever it takes in a build's state.

export function storedBytes(width: number): number {
  return Math.ceil(width / 8);
}

/** Gives words of `from` bytes each as words of `to` bytes, the least significant first. */
export function restride(bytes: Uint8Array, from: number, to: number): Uint8Array {
  if (from === to) return bytes;
  const words = bytes.length / from;
  const result = new Uint8Array(words * to);
  const kept = Math.min(from, to);
  for (let word = 0; word < words; word++) {
    for (let byte = 0; byte < kept; byte++) result[word * to + byte] = bytes[word * from + byte];
  }
  return result;
}
