// What the manual points to is there.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { FENCED, PAGES, readPage } from './pages.js';

const prose = (page: string) => readPage(page).replace(FENCED, '');

/** As GitHub makes them. */
const anchorsOf = (page: string) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page: string) =>
  [
    ...prose(page)
      .replace(/`[^`]*`/g, '')
      .matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g),
  ].map(([, path, anchor]) => ({ target: path ? posix.join(posix.dirname(page), path) : page, anchor }));

test.each(PAGES)('the links of %s resolve', (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) => !existsSync(ROOT + target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test.each(PAGES)('no two headings of %s have one anchor', (page) => {
  expect(anchorsOf(page).filter((anchor, index, all) => all.indexOf(anchor) < index)).toEqual([]);
});

const SOURCES = ['src', 'runtime'].flatMap((folder) =>
  readdirSync(ROOT + folder, { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
);

test('the pages that the sources name exist', () => {
  const named = SOURCES.filter((path) => path.endsWith('.ts')).flatMap(
    (path) => readFileSync(ROOT + path, 'utf8').match(/(?<=docs\/|')[\w-]+\.md\b/g) ?? [],
  );
  expect(named.length).toBeGreaterThan(0);
  expect(named.filter((name) => !PAGES.includes(`docs/${name}`))).toEqual([]);
});

test('the architecture names every folder of src/, and no source that is gone', () => {
  const named = prose('docs/architecture.md').match(/(?<=`)[\w/-]+(\/|\.ts)(?=`)/g)!;
  const exists = (path: string) => {
    const bare = path.replace(/\/$/, '');
    return existsSync(ROOT + bare) || SOURCES.some((source) => source.endsWith(`/${bare}`));
  };
  expect(named.filter((path) => !exists(path))).toEqual([]);
  expect(SOURCES.filter((path) => /^src\/\w+$/.test(path) && !named.includes(`${path}/`))).toEqual([]);
});

test('the README lists every page of the manual', () => {
  const listed = linksOf('README.md').map(({ target }) => target);
  expect(PAGES.filter((page) => page.startsWith('docs/') && !listed.includes(page))).toEqual([]);
});
