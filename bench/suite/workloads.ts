// The designs that are measured, and the ways of building each with Verilator.

import { parse } from 'node:path';
import { inPackage } from '../../src/support/package.js';

export const ROOT = inPackage('/');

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
  /** Decides which targets it counts for. */
  readonly kind: 'core' | 'cluster' | 'mesh' | 'idle' | 'datapath' | 'other';
  readonly cores?: number;
  /** Those of `sluice run`. Their paths start from `folder`. */
  readonly arguments: readonly string[];
  readonly folder: string;
  /** The start and the number of an argument that sets the length of the run: at least 6 s of Verilator. */
  readonly length?: readonly [string, number];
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
    { name: 'shared-O2', ...shared, optimization: '-O2 -march=native' },
    { name: 'shared-threads', ...shared, arguments: [...shared.arguments, '--threads', '2'] },
    {
      name: 'hierarchical',
      arguments: ['--hierarchical'],
      configuration: `hier_block -module "${repeated}"`,
    },
  ];
}

type Entry = Omit<Workload, 'folder'>;

const cluster = (cores: number, cycles: number, variants: readonly string[]): Entry => ({
  name: `cluster-${cores}`,
  title: `${cores} RV32IM cores`,
  kind: 'cluster',
  cores,
  arguments: ['-F', 'testbenches/cluster/cluster.f', 'bench/suite/sized_cluster.v', `-DCORES=${cores}`],
  length: ['+cycles=', cycles],
  repeated: 'tile',
  variants,
});

const mesh = (side: number, cycles: number, variants: readonly string[]): Entry => ({
  name: `mesh-${side}x${side}`,
  title: `${side}x${side} mesh`,
  kind: 'mesh',
  cores: side * side,
  arguments: [
    '-F',
    'testbenches/mesh/busy.f',
    '-GIMAGE="endless.hex"',
    `-GWIDTH=${side}`,
    `-GHEIGHT=${side}`,
  ],
  length: ['--cycles=', cycles],
  repeated: 'node',
  variants,
});

const ENTRIES: readonly Entry[] = [
  {
    name: 'rv32',
    title: 'RV32IM core',
    kind: 'core',
    cores: 1,
    arguments: ['-F', 'testbenches/rv32/soc.f', '--elf', 'testbenches/rv32/images/medley.elf'],
    length: ['--cycles=', 230e6],
    variants: ['O3'],
  },
  {
    name: 'rv64',
    title: 'RV64I fluid core',
    kind: 'core',
    cores: 1,
    arguments: [
      'testbenches/fluid/c5_fwd.prp',
      '-GXLEN=64',
      '--elf',
      'testbenches/fluid/images/rv64i/medley.elf',
    ],
    length: ['--cycles=', 130e6],
    variants: ['O3'],
  },
  cluster(16, 3e6, ['shared', 'shared-threads']),
  cluster(64, 600e3, ['shared', 'shared-threads', 'hierarchical']),
  mesh(1, 24e6, ['O3']),
  mesh(2, 6e6, ['shared']),
  mesh(4, 1e6, ['shared', 'shared-threads']),
  mesh(8, 200e3, ['shared', 'shared-threads']),
  mesh(16, 90e3, ['hierarchical']),
  {
    name: 'hub',
    title: 'mostly idle SoC',
    kind: 'idle',
    arguments: ['-F', 'testbenches/hub/hub.f'],
    length: ['+ticks=', 850],
    repeated: 'subsystem',
    variants: ['O3'],
  },
  {
    name: 'hash',
    title: 'SHA-256 pipeline',
    kind: 'datapath',
    arguments: ['-F', 'testbenches/hash/hash.f'],
    length: ['+cycles=', 12e6],
    repeated: 'sha256_round',
    variants: ['O3', 'threads'],
  },
];

export const WORKLOADS: readonly Workload[] = ENTRIES.map((entry) => ({
  folder: ROOT,
  ...entry,
}));

/** A design from elsewhere, given as `LIST` or `TITLE=LIST`. */
export function outsideWorkload(given: string, kind: 'core' | 'other', folder: string): Workload {
  const [, named, list] = /^(?:([^=]+)=)?(.*)$/s.exec(given) ?? [];
  const title = named ?? parse(list).name;
  const name = title.toLowerCase().replace(/\W+/g, '-');
  const cores = kind === 'core' ? 1 : undefined;
  return { name, title, kind, cores, arguments: ['-f', list], folder, variants: ['O3'] };
}
