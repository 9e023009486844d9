// The options of `sluice generate`.

import { Option, type Command } from 'commander';
import { ISA_NAMES } from '../../riscv/model/isa.js';
import { addExamples } from '../help.js';
import { address, count } from '../values.js';

export function defineGenerate(program: Command): Command {
  const command = program
    .command('generate')
    .summary('write a random RISC-V program')
    .description('Write a random RISC-V program that is dense in pipeline hazards, to run in lockstep.')
    .requiredOption('-o, --output <file>', 'the ELF executable to write')
    .option('--seed <seed>', 'the same seed gives the same program (default: 0)', count(0))
    .addOption(new Option('--isa <name>', 'the instructions to use (default: rv32im)').choices(ISA_NAMES))
    .option('--length <n>', 'about how many instructions (default: 2000)', count(1))
    .option('--base <address>', 'where it is loaded and starts (default: 0x80000000)', address)
    .option('--misaligned', 'also load and store at misaligned addresses');
  return addExamples(command, 'lockstep.md', [
    ['sluice generate --seed 7 -o random.elf', 'write a program'],
    ['sluice run -F soc.f --elf random.elf --lockstep', "check a core's every instruction on it"],
  ]);
}
