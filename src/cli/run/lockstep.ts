// The options of `sluice run` that check a RISC-V core against the reference model.

import { resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import type { AddressRange } from '../../riscv/model/memory.js';
import { ISA_NAMES, type IsaName } from '../../riscv/model/isa.js';
import { errorAt } from '../../support/diagnostics.js';
import { checkWritable } from '../../support/output-file.js';
import { checkDestination } from '../destination.js';
import { flagOf } from '../flags.js';
import { each } from '../values.js';
import type { RunExtension } from './extension.js';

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

export const lockstepOptions: RunExtension<LockstepFlags> = {
  define(command) {
    command
      .optionsGroup('Lockstep:')
      .option('--lockstep', 'check each instruction that a RISC-V core retires against a reference model')
      .option('--lockstep-scope <scope>', 'the core to check, if several have an RVFI port')
      .option('--lockstep-map <field=signal,...>', 'signals that stand for those of RVFI', each(mapping))
      .addOption(
        new Option(
          '--lockstep-isa <name>',
          "the core's instructions (default: with M, as wide as its port)",
        ).choices(ISA_NAMES),
      )
      .option('--lockstep-device <first-last>', 'addresses that are not plain memory', each(range))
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
    checkDestination(path, [...scenario.files, scenario.elf?.path]);
    if (flags.lockstepSave !== undefined) checkWritable(path);
    // The checkpoint that the run starts from is not replaced.
    const checkpoint =
      scenario.restore && resolve(scenario.restore.path) === resolve(path) ? undefined : path;
    const { inLockstep } = await import('../../riscv/lockstep/companion.js');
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
