// Writes results into the manual: the JSON, and from it the tables and the chart.

import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { chartOf } from './chart.js';
import type { Results } from './results.js';
import { markdownOf } from './tables.js';
import { ROOT } from './workloads.js';

export const PUBLISHED = `${ROOT}docs/benchmarks`;

/** The page, with new text between the marks of one part. */
function pageWith(part: string, text: string): string {
  const page = readFileSync(`${PUBLISHED}.md`, 'utf8');
  const place = new RegExp(`(?<=<!-- ${part} -->\n)[^]*(?=<!-- end of ${part} -->)`);
  if (!place.test(page)) throw new Error(`${PUBLISHED}.md has no place for '${part}'`);
  return page.replace(place, () => `\n${text}\n`);
}

/** The text of each published file, by its path. */
export async function publication(results: Results): Promise<Map<string, string>> {
  const page = pageWith('results', await markdownOf(results));
  const style = await resolveConfig(`${PUBLISHED}.json`);
  return new Map([
    [`${PUBLISHED}.json`, await format(JSON.stringify(results), { ...style, parser: 'json' })],
    [`${PUBLISHED}.md`, page],
    [`${PUBLISHED}.svg`, chartOf(results)],
  ]);
}

export async function publish(results: Results): Promise<void> {
  for (const [path, text] of await publication(results)) writeFileSync(path, text);
}

export async function publishTables(script: string, tables: string): Promise<void> {
  writeFileSync(`${PUBLISHED}.md`, pageWith(script, await format(tables, { parser: 'markdown' })));
}
