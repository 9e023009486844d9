// The arguments of `sluice examples`.

import type { Command } from 'commander';
import { addExamples } from '../help.js';

export function defineExamples(program: Command): Command {
  const command = program
    .command('examples')
    .summary('list the example designs, or copy them to run and edit')
    .description(
      'List the example designs that come with Sluice, each with the command that runs it. Given a folder, also copy them there. No file is overwritten.',
    )
    .argument('[folder]', "where to make the folder 'testbenches', as the manual calls it");
  return addExamples(command, 'command-line.md', [
    ['sluice examples', 'see what there is'],
    ['sluice examples .', "copy them here, so that the manual's commands work as they are"],
  ]);
}
