// Compiling again after an edit gives what a fresh compilation gives, and keeps the graphs that the edit does not reach.

import { expect, test } from 'vitest';
import { readDesign } from '../../src/api/read.js';
import type { Design } from '../../src/lgraph/graph.js';
import { printDesign } from '../../src/lgraph/print.js';
import { graphsOf } from '../../src/lgraph/traverse.js';
import { changedModules } from '../../src/live/changes.js';
import { Sources } from '../../src/live/sources.js';
import { Project } from './project.js';

function rebuilt(before: Design, after: Design): string {
  const old = new Set(graphsOf(before.top));
  const names = graphsOf(after.top).flatMap((graph) => (old.has(graph) ? [] : [graph.name]));
  return names.sort().join(' ');
}

const EDITS: readonly (readonly [
  what: string,
  file: string,
  from: string,
  to: string,
  changed: string,
  rebuilt: string,
])[] = [
  ['a comment', 'parts.sv', 'module counter', '// Counts.\n\nmodule  counter', '', ''],
  ['a comment in an include', 'parts.svh', '`define', '// The step.\n`define', '', ''],
  ['a statement', 'parts.sv', 'count + ', 'count - ', 'counter', 'counter top'],
  ['another spelling', 'parts.sv', 'count = 0', "count = 8'h00", '', 'counter top'],
  ['a macro in an include', 'parts.svh', "8'd1", "8'd2", 'counter', 'counter top'],
  ['a package that a package uses', 'parts.sv', '200', '100', 'judge', 'judge top'],
  ['a string parameter', 'parts.sv', '"one"', '"two"', 'greeter', 'greeter top'],
  ['a path into an instance', 'parts.sv', '.value(count)', '.value(counter.count)', 'top', 'top'],
  [
    'a timescale',
    'parts.sv',
    'module top',
    '`timescale 1ns/1ps\nmodule top',
    'top',
    'counter greeter judge top',
  ],
  ['a comment', 'parts.prp', 'second :: {', '// The second.\nsecond ::   {', '', ''],
  ['a comment in an import', 'shared.prp', 'let STEP', '// The step.\nlet STEP', '', ''],
  ['a stage', 'parts.prp', '^ 1', '^ 2', 'third', 'third top'],
  ['a constant that a function uses', 'parts.prp', 'OFFSET = 3', 'OFFSET = 5', 'second', 'second top'],
  ['an imported function', 'shared.prp', 'a + a', 'a * a', 'first', 'first top'],
  ['a type', 'parts.prp', 'bits:8', 'bits:9', 'first second third top', 'first second third top'],
];

test.each(EDITS)('%s, in %s', async (_, file, from, to, changed, expected) => {
  const project = new Project();
  const files = [project.path(file.endsWith('.prp') ? 'parts.prp' : 'parts.sv')];
  const sources = new Sources(files, {});
  const before = await sources.read();
  project.edit(file, from, to);
  const paths = new Set<string>();
  const after = await sources.read([], paths);
  expect(changedModules(before, after).join(' ')).toBe(changed);
  expect(rebuilt(before, after)).toBe(expected);
  // The text has the line and column of each operation.
  expect(printDesign(after)).toBe(printDesign(await readDesign(files, {})));
  expect(paths).toContain(project.path(file));
});

test('the modules that a broken edit does not touch outlast it', async () => {
  const project = new Project();
  const sources = new Sources([project.path('parts.sv')], {});
  const before = await sources.read();
  project.edit('parts.svh', "8'd1", '+;');
  await expect(sources.read()).rejects.toThrow(/parts.sv:15:\d+: error: syntax error/);
  await expect(sources.read()).rejects.toThrow('syntax error');
  project.edit('parts.svh', '+;', "8'd1");
  expect(rebuilt(before, await sources.read())).toBe('');
});
