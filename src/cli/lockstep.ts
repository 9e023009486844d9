// The options of `sluice run` that check a RISC-V core against the reference model, and those of `sluice generate`.

import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { AddressRange } from '../riscv/model/memory.js';
import { ISA_NAMES, type IsaName } from '../riscv/model/isa.js';
import { errorAt } from '../support/diagnostics.js';
import { checkWritable } from '../support/output-file.js';
import type { RunExtension } from './extension.js';
import { count, each } from './flags.js';
import { checkDestination, flagOf } from './scenario.js';

interface LockstepFlags {
  readonly lockstep?: boolean;
  readonly lockstepScope?: string;
  readonly lockstepMap?: [field: string, signal: string][][];
  readonly lockstepIsa?: IsaName;
  readonly lockstepDevice?: AddressRange[];
  readonly lockstepSave?: string;
}

const DEFAULT_CHECKPOINT = 'mismatch.ckpt';

function mapping(text: string): [field: string, signal: string][] {
  return text.split(',').map((item) => {
    const [, field, signal] = /^\s*(\w+)\s*=(.*)$/s.exec(item) ?? [];
    if (field === undefined)
      throw new InvalidArgumentError('Expected FIELD=SIGNAL, such as valid=core.retire.');
    return [field, signal.trim()];
  });
}

function range(text: string): AddressRange {
  const [, first, last] = /^(0x[\da-f]+|\d+)-(0x[\da-f]+|\d+)$/i.exec(text.replaceAll('_', '')) ?? [];
  if (first !== undefined && BigInt(first) <= BigInt(last)) return [BigInt(first), BigInt(last)];
  throw new InvalidArgumentError('Expected a first and a last address, such as 0x10000000-0x10000fff.');
}

export const lockstepExtension: RunExtension<LockstepFlags> = {
  define(command) {
    command
      .optionsGroup('Lockstep:')
      .option('--lockstep', 'check each instruction that a RISC-V core retires against a reference model')
      .option('--lockstep-scope <instance>', 'the core to check, if several have an RVFI port')
      .option(
        '--lockstep-map <field=signal,...>',
        'signals that stand for those of RVFI; may be repeated',
        each(mapping),
      )
      .addOption(
        new Option('--lockstep-isa <name>', "the core's instructions (default: IM)").choices(ISA_NAMES),
      )
      .option(
        '--lockstep-device <first-last>',
        'addresses that are not plain memory; may be repeated',
        each(range),
      )
      .option(
        '--lockstep-save <file>',
        `the checkpoint from before a mismatch (default: ${DEFAULT_CHECKPOINT})`,
      );
  },

  async extend(scenario, flags, terminal) {
    if (!flags.lockstep) {
      const stray = Object.keys(flags).find((key) => key.startsWith('lockstep'));
      if (stray) throw errorAt(undefined, `${flagOf(stray)} needs --lockstep`);
      return scenario;
    }
    const { lockstepSave: path = DEFAULT_CHECKPOINT } = flags;
    checkDestination(path, [...scenario.files, scenario.elf?.path ?? '']);
    if (flags.lockstepSave !== undefined) checkWritable(path);
    // The checkpoint that the run starts from is not replaced.
    const checkpoint =
      scenario.restore && resolve(scenario.restore.path) === resolve(path) ? undefined : path;
    const { inLockstep } = await import('../riscv/lockstep/companion.js');
    const options = {
      elf: scenario.elf?.path,
      scope: flags.lockstepScope,
      signals: Object.fromEntries(flags.lockstepMap?.flat() ?? []),
      isa: flags.lockstepIsa,
      devices: flags.lockstepDevice,
      from: scenario.reset?.cycles,
    };
    return {
      ...scenario,
      // No output depends on the registers behind a retirement port.
      options: { ...scenario.options, keep: 'all' },
      companions: [
        ...(scenario.companions ?? []),
        (sim) => inLockstep(sim, options, checkpoint, terminal.observer),
      ],
    };
  },
};

export function defineGenerate(program: Command): Command {
  return program
    .command('generate')
    .description('write a random RISC-V program that is dense in pipeline hazards')
    .requiredOption('-o, --output <file>', 'the ELF executable to write')
    .option('--seed <n>', 'the same seed gives the same program (default: 0)', count(0))
    .addOption(new Option('--isa <name>', 'the instructions to use (default: rv32im)').choices(ISA_NAMES))
    .option('--length <n>', 'about how many instructions (default: 2000)', count(1))
    .option('--base <address>', 'where it is loaded and starts (default: 0x80000000)', count(0))
    .option('--misaligned', 'also load and store at misaligned addresses');
}
