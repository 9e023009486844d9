import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { designToDot } from '../../src/lgraph/dot.js';
import { printDesign } from '../../src/lgraph/print.js';
import { parseTree } from '../../src/lnast/parse.js';
import { lowered, treeFile } from '../lnast/trees.js';
import { lacks, runTool, tempFolder } from '../support/oracles.js';
import { counter, pair } from './examples.js';

const everything = () => lowered(parseTree(treeFile('every-construct'))).design;

describe('printDesign', () => {
  test('shows nodes with their names, and constants in place', () => {
    expect(printDesign(counter().design()).replace(/%\d+/g, '%')).toBe(`timescale -9 -9

graph counter {
  input clk: 1
  input enable: 1
  output count: 8 = %.count
  register count: 8 init 0
  %.clk: 1 = input clk
  %.enable: 1 = input enable
  %.count: 8 = read count
  %: 8 = add %.count, 8'1
  %: 8 = mux %.enable, %, %.count
  store count = % on rise %.clk
  signal clk: 1 = %.clk
  signal enable: 1 = %.enable
  signal count: 8 = %.count
}
`);
  });

  test('shows a graph once for all its instances', () => {
    expect(printDesign(pair().design()).match(/^graph \w+/gm)).toEqual(['graph counter', 'graph pair']);
  });

  test.each([
    /^graph adder#2 \{ {2}\/\/ .*every-construct.lnast:11:8$/m,
    /^ {2}memory words: 8 x 8 /m,
    /^ {4}\d+: defer words\[3'2\] = %\d+ mask %\d+ after 64'5$/m,
    /^ {4}\d+: fork 3, 4 join any$/m,
    /^ {4}\d+: call \$readmemh\("image.hex", memory words, _\)$/m,
  ])('has a line like %s', (line) => {
    expect(printDesign(everything())).toMatch(line);
  });
});

describe.skipIf(lacks('dot'))('Graphviz reads designToDot', () => {
  const draw = (format: string, text: string) =>
    runTool('dot', [`-T${format}`, join(tempFolder({ 'g.dot': text }), 'g.dot')]);

  test('with an edge for each use', () => {
    const lines = draw('plain', designToDot(counter().design())).split('\n');
    // Two into the adder, three into the mux, three into the register, one out of it, and one to the output.
    expect(lines.filter((line) => line.startsWith('edge'))).toHaveLength(10);
  });

  test('with odd names kept as text', () => {
    expect(draw('svg', designToDot(everything()))).toContain('register lane[0].&quot;odd`');
  });
});
