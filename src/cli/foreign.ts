// What users of other simulators pass out of habit, and what Sluice has in its place.

/** What Verilator and Icarus are often told about their own build, with no bearing on what a design means. */
export const BUILD_OPTION =
  /^(-W.+|-O[0-3]|-g20(05-sv|09|12)|--?(sv|cc|exe|build|binary|timing|assert|quiet))$/;

/** Other names for options, by the name that Sluice has. */
const OPTIONS: readonly (readonly [own: string, foreign: RegExp])[] = [
  ['--vcd', /^--?trace(-fst|-vcd)?$/],
  ['--top', /^(-s|-top(-module)?)$/],
  ['-G', /^-P./],
  ['--x-init', /^--x-(initial|assign)$/],
];

/** Files that are no design, each with what to do about it. */
const FILES: readonly (readonly [name: RegExp, advice: string])[] = [
  [/\.elf$/i, 'is a program, not a design; load it with --elf'],
  [/\.ckpt$/i, 'is a checkpoint, not a design; start from it with --restore'],
  [/\.f$/i, 'is a list; read it with -F, or with -f if its paths start from the working folder'],
  [/\.regress$/i, "is a list of runs, which 'sluice regress' takes"],
  [/\.c[jt]s$/i, 'is CommonJS; a testbench script is an ES module that ends in .ts, .mts, .js or .mjs'],
  [/\.m?[jt]s$/i, 'is run as a testbench script only if its ending is in lower case'],
  [/\.(hex|mem)$/i, 'is a memory image, not a design; the design reads it with $readmemh or $readmemb'],
  [/\.vhdl?$/i, 'is VHDL; turn it into a JSON netlist with GHDL and Yosys, and run that'],
  [
    /\.(c|cc|cpp|cxx)$/i,
    'is C or C++, which Sluice does not compile; --clock and --reset drive a design, a .ts testbench does more, and --dpi serves imports',
  ],
];

export function ownOptionFor(foreign: string): string | undefined {
  return OPTIONS.find(([, pattern]) => pattern.test(foreign))?.[0];
}

/** It completes a sentence that starts with the file's name. */
export function adviceOn(file: string): string | undefined {
  return FILES.find(([name]) => name.test(file))?.[1];
}
