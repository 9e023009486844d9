// The results as an SVG bar chart: each back end's speed as a multiple of Verilator's.

import { speedUp, type Measurement, type Results } from './results.js';

const [WIDTH, LEFT, RIGHT, TOP, BOTTOM] = [720, 180, 56, 64, 34];
const [ROW, BAR] = [34, 13];
const INK = '#1f2328';
const SERIES = [
  { label: 'Sluice', runs: 'sluice', colour: '#0b62c4' },
  { label: 'Sluice, JavaScript back end', runs: 'javascript', colour: '#9cc3ee' },
] as const;

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${escaped}</text>`;
}

const box = (x: number, y: number, width: number, height: number, colour: string): string =>
  `<rect x="${x.toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="${height}" fill="${colour}"/>`;

export function chartOf({ machine, measurements }: Results): string {
  const rows = measurements.filter(({ verilator }) => verilator);
  const valuesOf = (row: Measurement): number[] =>
    SERIES.flatMap(({ runs }) => speedUp(row, row[runs]) ?? []);
  const largest = Math.max(2, ...rows.flatMap(valuesOf));
  const step = [1, 2, 5, 10, 20, 50].find((size) => largest / size <= 8) ?? 100;
  const xOf = (value: number): number => LEFT + (value / largest) * (WIDTH - LEFT - RIGHT);
  const bottom = TOP + rows.length * ROW;
  const height = bottom + BOTTOM;

  const ticks = Array.from({ length: Math.floor(largest / step) + 1 }, (_, n) => n * step).flatMap(
    (value) => [
      box(xOf(value), TOP, 1, bottom - TOP, '#e3e6ea'),
      text(xOf(value), bottom + 18, `${value}x`, 'text-anchor="middle"'),
    ],
  );
  const bars = rows.flatMap((row, index) => {
    const values = valuesOf(row);
    const middle = TOP + (index + 0.5) * ROW;
    const top = middle - (values.length * BAR) / 2;
    return [
      text(LEFT - 10, middle + 4, row.title, 'text-anchor="end"'),
      ...values.flatMap((value, series) => [
        box(LEFT, top + series * BAR, xOf(value) - LEFT, BAR - 1, SERIES[series].colour),
        // Past Verilator's line, so that the two never cross.
        text(
          xOf(Math.max(value, 1)) + 5,
          top + series * BAR + 10,
          `${value.toFixed(value < 10 ? 2 : 1)}x`,
          'font-size="11"',
        ),
      ]),
    ];
  });
  const legend = [
    box(LEFT, 39, 12, 12, SERIES[0].colour),
    text(LEFT + 17, 50, SERIES[0].label),
    box(LEFT + 80, 39, 12, 12, SERIES[1].colour),
    text(LEFT + 97, 50, SERIES[1].label),
    box(LEFT + 305, 37, 2, 16, '#c2410c'),
    text(LEFT + 313, 50, `Verilator ${machine.verilator}`),
  ];
  const title = "Simulated cycles a second, as a multiple of Verilator's";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="${INK}">`,
    `<title>${title}</title>`,
    box(0, 0, WIDTH, height, '#ffffff'),
    text(LEFT, 24, title, 'font-size="15" font-weight="bold"'),
    ...legend,
    ...ticks,
    ...bars,
    box(xOf(1) - 1, TOP, 2, bottom - TOP, '#c2410c'),
    '</svg>\n',
  ].join('\n');
}
