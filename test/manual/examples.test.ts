// The examples of the manual do what it says. `follow.ts` has the rules.

import { expect, test } from 'vitest';
import { followPage } from './follow.js';
import { blocksOf, PAGES, readPage } from './pages.js';

/** Their commands run the benchmarks, and make the samples of a release. */
const UPKEEP = ['docs/benchmarks.md', 'checkpoints/README.md'];

test.each(PAGES.filter((page) => !UPKEEP.includes(page) && blocksOf(readPage(page)).length > 0))(
  '%s',
  (page) => followPage(page, readPage(page)),
);

const block = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\`\n`;
const design = (body: string) => block('verilog', `// a.v\nmodule a; ${body} endmodule`);
const GREETS = design('initial $display("hello\\nworld");');

test.each([
  [
    'a block of no known kind',
    block('json', '{}'),
    "page:1: there is no way to run a block of the kind 'json'",
  ],
  ['a file that is not used', GREETS, 'nothing uses a.v'],
  ['other output', GREETS + block('console', '$ sluice run a.v\nhullo\n...'), 'but it printed'],
  ['output that is left out', GREETS + block('console', '$ sluice run a.v\nhello'), 'but it printed'],
  ['a failing command', design('initial $fatal;') + block('sh', 'sluice run a.v'), 'exits with 1'],
  ['a warning', design('initial $warning("no");') + block('sh', 'sluice run a.v'), 'the page leaves out'],
  ['output with no command', block('console', 'hello'), 'follows no command'],
  ['an edit that does not fit', GREETS + block('diff', '--- a.v\n-bye\n+hi'), 'the old text 0 times'],
  ['a script that throws', block('ts', "throw new Error('no');"), 'page:1: no'],
  ['a false claim in Pyrope', block('pyrope', 'cassert 1 == 2'), 'exits with 2'],
])('a page fails for %s', async (_, markdown, message) => {
  await expect(followPage('page', markdown)).rejects.toThrow(message);
});
