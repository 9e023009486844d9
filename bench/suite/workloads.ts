// The designs that are measured, and the ways of building each with Verilator.

import { parse } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** One way to build with Verilator, on top of the options that `sluice compare` gives it. */
export interface Variant {
  readonly name: string;
  readonly arguments?: readonly string[];
  /** Lines for a configuration file. */
  readonly configuration?: string;
  /** For the C++ compiler, in place of `-O3 -march=native`. */
  readonly optimization?: string;
}

export interface Workload {
  readonly name: string;
  readonly title: string;
  /** Workloads that differ only in their program have the same one. */
  readonly design: string;
  /** Decides which targets it counts for. */
  readonly kind: 'core' | 'cluster' | 'mesh' | 'idle' | 'datapath' | 'other';
  readonly cores?: number;
  /** Those of `sluice run`. Their paths start from `folder`. */
  readonly arguments: readonly string[];
  readonly folder: string;
  /** The module of which it has many instances. */
  readonly repeated?: string;
  /** The variants that are worth building. Each is run, and the fastest is the baseline. */
  readonly variants: readonly string[];
}

/** All that `--variants` can name. */
export function variantsOf({ repeated }: Workload): Variant[] {
  const general = [
    { name: 'O3' },
    { name: 'O2', optimization: '-O2 -march=native' },
    { name: 'Os', optimization: '-Os -march=native' },
    { name: 'unsplit', arguments: ['--output-split', '0'] },
    { name: 'threads', arguments: ['--threads', '2'] },
  ];
  if (repeated === undefined) return general;
  const shared = { arguments: ['--inline-mult', '0'], configuration: `no_inline -module "${repeated}"` };
  return [
    ...general,
    { name: 'shared', ...shared },
    { name: 'shared-Os', ...shared, optimization: '-Os -march=native' },
    {
      name: 'hierarchical',
      arguments: ['--hierarchical'],
      configuration: `hier_block -module "${repeated}"`,
    },
  ];
}

type Entry = Omit<Workload, 'folder' | 'design'> & { readonly design?: string };

const rv32 = (program: string): Entry => ({
  name: `rv32-${program}`,
  title: `RV32IM core, ${program}`,
  design: 'rv32',
  kind: 'core',
  cores: 1,
  arguments: ['-F', 'testbenches/rv32/soc.f', '--elf', `testbenches/rv32/images/${program}.elf`],
  variants: ['O3'],
});

const cluster = (cores: number, cycles: number, variants: readonly string[]): Entry => ({
  name: `cluster-${cores}`,
  title: `${cores} RV32IM cores`,
  kind: 'cluster',
  cores,
  arguments: ['-F', 'testbenches/cluster/cluster.f', `-GCORES=${cores}`, `+cycles=${cycles}`],
  repeated: 'tile',
  variants,
});

const mesh = (side: number, variants: readonly string[]): Entry => ({
  name: `mesh-${side}x${side}`,
  title: `${side}x${side} mesh`,
  kind: 'mesh',
  cores: side * side,
  arguments: ['-F', 'testbenches/mesh/busy.f', `-GWIDTH=${side}`, `-GHEIGHT=${side}`],
  repeated: 'node',
  variants,
});

const ENTRIES: readonly Entry[] = [
  ...['control', 'memory', 'arithmetic'].map(rv32),
  {
    name: 'rv64-fluid',
    title: 'RV64I fluid core',
    kind: 'core',
    cores: 1,
    arguments: [
      'testbenches/fluid/c5_fwd.prp',
      '-GXLEN=64',
      '--elf',
      'testbenches/fluid/images/rv64i/control.elf',
    ],
    variants: ['O3'],
  },
  cluster(16, 1_500_000, ['O3']),
  cluster(64, 300_000, ['O3']),
  mesh(1, ['O3']),
  mesh(2, ['O3']),
  mesh(4, ['O3']),
  mesh(8, ['O3']),
  mesh(16, ['O3']),
  {
    name: 'hub',
    title: 'mostly idle SoC',
    kind: 'idle',
    arguments: ['-F', 'testbenches/hub/hub.f', '+ticks=250'],
    repeated: 'subsystem',
    variants: ['O3'],
  },
  {
    name: 'hash',
    title: 'SHA-256 pipeline',
    kind: 'datapath',
    arguments: ['-F', 'testbenches/hash/hash.f', '+cycles=1500000'],
    repeated: 'sha256_round',
    variants: ['O3'],
  },
];

export const WORKLOADS: readonly Workload[] = ENTRIES.map((entry) => ({
  design: entry.name,
  folder: ROOT,
  ...entry,
}));

/** A design from elsewhere, given as `LIST` or `TITLE=LIST`. */
export function outsideWorkload(given: string, kind: 'core' | 'other', folder: string): Workload {
  const [, named, list] = /^(?:([^=]+)=)?(.*)$/s.exec(given) ?? [];
  const title = named ?? parse(list).name;
  const name = title.toLowerCase().replace(/\W+/g, '-');
  const cores = kind === 'core' ? 1 : undefined;
  return { name, title, design: name, kind, cores, arguments: ['-f', list], folder, variants: ['O3', 'O2'] };
}
