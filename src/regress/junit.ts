// A report as JUnit XML, which CI systems show: a suite for each entry of the list, and a case for each run.

import { listIn } from '../support/lists.js';
import type { Status } from './job.js';
import { detailsOf, type Report, type RunResult } from './report.js';

const ELEMENTS: Readonly<Record<Status, string | undefined>> = {
  passed: undefined,
  failed: 'failure',
  timeout: 'failure',
  crashed: 'error',
  error: 'error',
  skipped: 'skipped',
};

/** XML has no way at all to write most control characters, or half of a surrogate pair. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '?')
    .replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('');
}

function totals(name: string, runs: readonly RunResult[]): string {
  const count = (element: string): number => runs.filter(({ status }) => ELEMENTS[status] === element).length;
  const time = runs.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  const [failures, errors, skipped] = ['failure', 'error', 'skipped'].map(count);
  return attributes({ name, tests: runs.length, failures, errors, skipped, time });
}

function testCase(run: RunResult, classname: string): string {
  const head = `    <testcase${attributes({ name: run.name, classname, time: run.seconds.toFixed(3) })}`;
  const element = ELEMENTS[run.status];
  if (!element) return `${head}/>`;
  const message = run.message?.split('\n')[0] ?? '';
  const cause = attributes(element === 'skipped' ? { message } : { message, type: run.status });
  return `${head}>\n      <${element}${cause}>${escaped(detailsOf(run).join('\n'))}</${element}>\n    </testcase>`;
}

export function toJUnit({ list, runs }: Report): string {
  const suites = new Map<string, RunResult[]>();
  for (const run of runs) {
    const [entry] = run.name.split('/');
    listIn(suites, entry).push(run);
  }
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals(list.name, runs)}>`,
    ...[...suites].flatMap(([entry, cases]) => [
      `  <testsuite${totals(entry, cases)}>`,
      ...cases.map((run) => testCase(run, entry)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
