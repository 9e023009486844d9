// Runs the commands and the recipes of the manual's page.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { transformDesign } from '../../src/passes/fluid/transform/index.js';
import { ROOT, sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';
import { core } from './cores.js';

const PAGE = readFileSync(join(ROOT, 'docs/transforms.md'), 'utf8');
const blocks = (language: string) =>
  [...PAGE.matchAll(/^```(\w*)\n([^]*?)^```$/gm)].flatMap(([, tag, text]) =>
    tag === language ? [text] : [],
  );

test.each(blocks('sh').flatMap((text) => text.trim().split('\n')))('%s', async (line) => {
  const { status, stderr } = await sluice(line.split(' ').slice(1));
  expect([status, stderr]).toEqual([0, expect.stringContaining('not cycle-accurate')]);
});

test.each([
  ['short', 2, 4],
  ['long_wires', 1, 6],
])('the recipe %s lets tokens through %i links, and leaves %i stages', async (name, through, stages) => {
  const repipe = `${join(tempFolder({ recipes: blocks('repipe')[0] }), 'recipes')}:${name}`;
  const { top } = transformDesign(await core('c4_fwd'), { repipe });
  const { fluid, instances } = name === 'short' ? top : top.instances[0].graph;
  expect([fluid?.links.filter((link) => link.through).length, instances.length]).toEqual([through, stages]);
});
