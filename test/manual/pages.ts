// The Markdown pages of the repository, and their fenced blocks.

import { readdirSync, readFileSync } from 'node:fs';
import { ROOT } from '../support/command.js';

export interface Block {
  readonly language: string;
  readonly text: string;
  /** That of the opening fence. */
  readonly line: number;
  /** The file that the block is, if its first line is `// NAME`. */
  readonly file: string | undefined;
}

export const FENCED = /^ *```(.*)\n([^]*?)^ *```$/gm;

export const PAGES = [
  'README.md',
  ...['docs', 'testbenches', 'checkpoints'].flatMap((folder) =>
    readdirSync(ROOT + folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.md'))
      .map((name) => `${folder}/${name}`),
  ),
];

export const readPage = (page: string): string => readFileSync(ROOT + page, 'utf8');

export function blocksOf(markdown: string): Block[] {
  return [...markdown.matchAll(FENCED)].map(({ 1: language, 2: text, index }) => ({
    language,
    text,
    line: markdown.slice(0, index).split('\n').length,
    file: /^\/\/ (\S+\.\w+)\n/.exec(text)?.[1],
  }));
}
