// How `--help` reads: options and examples look the same in every command.

import type { Argument, Command, HelpConfiguration, Option } from 'commander';
import { inPackage } from '../support/package.js';
import { isRepeating } from './values.js';

/** A command line, and what it does. */
export type Example = readonly [command: string, purpose: string];

function describe({ description, argChoices, parseArg }: Option | Argument): string {
  const [, text, fallback = ''] = /^(.*?)( \(default: .*)?$/s.exec(description) ?? [];
  const choices = argChoices ? `: ${argChoices.slice(0, -1).join(', ')} or ${argChoices.at(-1)}` : '';
  return `${text}${choices}${isRepeating(parseArg) ? '; may be repeated' : ''}${fallback}`;
}

export const HELP_STYLE: HelpConfiguration = {
  optionDescription: describe,
  argumentDescription: describe,
  subcommandTerm: (command) => command.name(),
};

export function formatExamples(examples: readonly Example[]): string {
  return examples.map(([command, purpose]) => `  # ${purpose}\n  ${command}\n`).join('');
}

/** Ends a command's help. `page` is its file in the manual. */
export function addExamples(command: Command, page: string, examples: readonly Example[]): Command {
  return command.addHelpText(
    'after',
    () => `\nExamples:\n${formatExamples(examples)}\nThe manual: ${inPackage(`docs/${page}`)}`,
  );
}
