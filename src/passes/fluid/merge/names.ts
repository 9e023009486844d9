// The names that merging adds to a design.

/** Where a group of merged stages has what belongs to none of them. */
export function mergedScope([first]: readonly string[]): string {
  return `${first}$merged`;
}

/** The signal that is 1 when a token is about to be taken inside the group. */
export const MOVES = '$moves';

/** The signal that is 1 in the states that the group's simplified logic is right for. */
export const EXPECTED = '$expected';

/** The state of a link inside a group, by the port that reads it. What can never be needed is absent. */
export function bufferNames(port: string): Readonly<Record<'count' | 'first' | 'second', string>> {
  return { count: `${port}$count`, first: `${port}$first`, second: `${port}$second` };
}
