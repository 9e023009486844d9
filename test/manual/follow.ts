// Does what a page says, block by block, in a new folder after `sluice examples .`.
//
// | block               | is                                                                              |
// | ------------------- | ------------------------------------------------------------------------------- |
// | starts `// NAME`    | that file, which a later block must name                                        |
// | `sh`                | commands, one on a line                                                         |
// | `console`           | commands after `$ `, each with what it prints, or a session of `sluice live`    |
// | `diff`              | an edit: `--- FILE`, `-OLD TEXT` and `+NEW TEXT`                                |
// | `ts`, `pyrope`      | a program, which is run                                                         |
// | `diagram`           | no example                                                                      |
//
// Any other block is an error. A command must exit with 0, unless it ends in `# exits with N`.

import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { ROOT } from '../support/command.js';
import { lacks } from '../support/oracles.js';
import { tempFolder } from '../support/temp-folder.js';
import { blocksOf, type Block } from './pages.js';
import { PROMPT, Session } from './session.js';
import { runCommand } from './shell.js';
import { expectTranscript, linesOf } from './transcript.js';

/** These install, test or measure the project itself. */
const NOT_RUN = /^(npm|npx (vitest|tsx bench\/\S+)) /;

class Follower {
  readonly folder = tempFolder();
  private session: Session | undefined;

  async follow({ language, text, line, file }: Block): Promise<void> {
    if (file !== undefined) return writeFileSync(join(this.folder, file), text);
    switch (language) {
      case 'sh':
        if (/^yosys /m.test(text) && lacks('yosys')) return;
        for (const command of linesOf(text)) await this.run(command);
        return;
      case 'console':
        for (const exchange of text.split(/^(?=\$ )/m)) await this.converse(linesOf(exchange));
        return;
      case 'diff':
        return this.edit(text);
      case 'ts':
        return this.importScript(`line${line}.ts`, text);
      case 'pyrope':
        writeFileSync(join(this.folder, `line${line}.prp`), text);
        return this.run(`sluice run line${line}.prp`, []);
      case 'diagram':
        return;
      default:
        throw new Error(`there is no way to run a block of the kind '${language}'`);
    }
  }

  async endSession(): Promise<void> {
    await this.session?.end();
    this.session = undefined;
  }

  private async converse(lines: readonly string[]): Promise<void> {
    const [first, ...shown] = lines;
    if (!first.startsWith('$ ')) {
      if (!this.session) throw new Error('this output follows no command');
      return this.session.follow(lines);
    }
    if (!shown.some((line) => line.startsWith(PROMPT))) return this.run(first.slice(2), shown);
    this.session = new Session(first.split(' ').slice(2), this.folder);
    return this.session.follow(shown);
  }

  private async run(line: string, shown?: readonly string[]): Promise<void> {
    await this.endSession();
    const command = line.replace(/ +# .*/, '').replace(/^npx sluice/, 'sluice');
    if (NOT_RUN.test(command) || (command.startsWith('sluice compare') && lacks('verilator'))) return;
    const result = await runCommand(command, this.folder);
    const status = Number(/# exits with (\d+)/.exec(line)?.[1] ?? 0);
    if (result.status !== status)
      expect.fail(`'${command}' exits with ${result.status}:\n${result.stdout}${result.stderr}`);
    expectTranscript(result, shown);
  }

  /** Replaces the file at once, as editors do. */
  private edit(diff: string): void {
    const [name, before, after] = linesOf(diff).map((line) => line.replace(/^(--- |[-+])/, ''));
    const [path, draft] = [join(this.folder, name), join(this.folder, 'draft')];
    const parts = readFileSync(path, 'utf8').split(before);
    if (parts.length !== 2) throw new Error(`${name} has the old text ${parts.length - 1} times`);
    writeFileSync(draft, parts.join(after));
    renameSync(draft, path);
  }

  private async importScript(name: string, text: string): Promise<void> {
    writeFileSync(join(this.folder, name), text);
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    process.chdir(this.folder);
    try {
      await import(join(this.folder, name));
    } finally {
      process.chdir(ROOT);
      log.mockRestore();
    }
  }
}

export async function followPage(page: string, markdown: string): Promise<void> {
  const follower = new Follower();
  await runCommand('sluice examples .', follower.folder);
  const blocks = blocksOf(markdown);
  for (const [index, block] of blocks.entries()) {
    try {
      const { file } = block;
      if (file !== undefined && !blocks.slice(index + 1).some(({ text }) => text.includes(file)))
        throw new Error(`nothing uses ${file}`);
      await follower.follow(block);
    } catch (error) {
      (error as Error).message = `${page}:${block.line}: ${(error as Error).message}`;
      throw error;
    }
  }
  await follower.endSession();
}
