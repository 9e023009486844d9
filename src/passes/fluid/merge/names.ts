// The names that merging adds to a design.

/** Where a group of merged stages has what belongs to none of them. */
export function mergedScope([first]: readonly string[]): string {
  return `${first}$merged`;
}

/** With a number after it: a signal that is 1 when a token is about to be sent or taken inside the group. */
export const MOVES = '$moves';

/** The signal that is 1 in the states that the group's simplified logic is right for. */
export const EXPECTED = '$expected';

/** The state of a link inside a group, by the port that reads it. What can never be needed is absent. */
export function bufferNames(port: string): Readonly<Record<'count' | 'first' | 'second', string>> {
  return { count: `${port}$count`, first: `${port}$first`, second: `${port}$second` };
}

/** The port that reads a buffer, if the name is that of this part of one. */
export function portOf(name: string, part: keyof ReturnType<typeof bufferNames>): string | undefined {
  const suffix = bufferNames('')[part];
  return name.endsWith(suffix) ? name.slice(0, -suffix.length) : undefined;
}

export function isBufferState(name: string): boolean {
  return Object.values(bufferNames('')).some((suffix) => name.endsWith(suffix));
}
