// Counts, durations and speeds for people to read.

/** Groups digits by hand: `toLocaleString` would spend tens of milliseconds loading locale data. */
export function formatCount(count: number, noun?: string): string {
  const digits = String(count).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
  return noun === undefined ? digits : `${digits} ${noun}${count === 1 ? '' : 's'}`;
}

/** `start` is an earlier `performance.now()`. */
export function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

export function formatSeconds(seconds: number): string {
  return seconds < 0.1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}

/** Simulated cycles for each second of real time. */
export function formatSpeed(cycles: number, seconds: number): string {
  const hertz = cycles / seconds;
  if (hertz >= 1e6) return `${(hertz / 1e6).toFixed(2)} MHz`;
  return hertz >= 1e3 ? `${(hertz / 1e3).toFixed(1)} kHz` : `${hertz.toFixed(0)} Hz`;
}

/** Lines of aligned columns: the first to the left, the others to the right. */
export function formatTable(rows: readonly (readonly string[])[], gap = '   '): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => `${row.map(pad).join(gap).trimEnd()}\n`).join('');
}
