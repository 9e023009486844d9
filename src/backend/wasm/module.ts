// Encodes a kernel as a WebAssembly module.
//
// It imports from `host` the `memory`, with the state at its start, and the functions `task`, `routine` and `watch`.
// The cycle loop calls whatever is in slot 0 of the exported table `watchers`; the export `watch` calls the host's.

import type { Kernel, KernelFunction } from '../../schedule/kernel/ir.js';
import { Bytes } from './bytes.js';
import type { Linkage } from './expressions.js';
import { encodeFunction } from './function.js';
import { I32, Op } from './opcodes.js';

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { custom: 0, type: 1, import: 2, function: 3, table: 4, export: 7, code: 10 } as const;
const Kind = { function: 0, table: 1, memory: 2 } as const;
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const FUNCTION_NAMES = 1;

/** Every function takes up to two integers, and may give one. */
function typeOf(parameters: number, hasResult: boolean): number {
  return 2 * parameters + Number(hasResult);
}

const TYPE_COUNT = 6;
const WATCH_TYPE = typeOf(0, true);
const IMPORTS = [
  { name: 'task', type: typeOf(2, false) },
  { name: 'routine', type: typeOf(1, false) },
  { name: 'watch', type: WATCH_TYPE },
];

function signatureOf({ hasBase, hasArgument = false, body }: KernelFunction): number {
  return typeOf(Number(hasBase) + Number(hasArgument), body.at(-1)?.kind === 'return');
}

/** Each process has an export or more, and no other limit of a module comes as soon. */
export const MAX_EXPORTS = 100_000 - IMPORTS.length - 1;

/** `scratch` is where the scratch limbs start in the memory, in bytes. */
export function encodeKernel(
  { target, functions, exports, imports }: Kernel,
  scratch: number,
): Uint8Array<ArrayBuffer> {
  const names = [
    ...IMPORTS.map(({ name }) => `$${name}`),
    ...[...imports, ...functions].map(({ name }) => name),
    'watch',
  ];
  const indices = new Map(names.map((name, index) => [name, index]));
  const linkage: Linkage = {
    scratch,
    vectors: target.optimizations.has('simd'),
    watchType: WATCH_TYPE,
    indexOf: (name) => indices.get(name) as number,
  };
  const callHost = Uint8Array.of(0, Op.call, linkage.indexOf('$watch'), Op.end);
  const bodies = [...functions.map((source) => encodeFunction(source, linkage)), callHost];
  const integers = (count: number): number[] => new Array<number>(count).fill(I32);

  return new Bytes()
    .raw(HEADER)
    .section(Section.type, (out) => {
      out.unsigned(TYPE_COUNT);
      for (let type = 0; type < TYPE_COUNT; type++)
        out
          .byte(FUNCTION_TYPE)
          .sized(integers(type >> 1))
          .sized(integers(type & 1));
    })
    .section(Section.import, (out) => {
      out
        .unsigned(IMPORTS.length + imports.length + 1)
        .text('host')
        .text('memory')
        .raw([Kind.memory, 0, 0]);
      for (const { name, type } of IMPORTS) out.text('host').text(name).byte(Kind.function).unsigned(type);
      for (const source of imports)
        out.text('first').text(source.name).byte(Kind.function).unsigned(signatureOf(source));
    })
    .section(Section.function, (out) =>
      out.vector([...functions.map(signatureOf), WATCH_TYPE], (type) => out.unsigned(type)),
    )
    .section(Section.table, (out) => out.raw([1, FUNCTION_REFERENCE, 1, 1, 1]))
    .section(Section.export, (out) => {
      out
        .unsigned(exports.length + 2)
        .text('watchers')
        .raw([Kind.table, 0]);
      for (const name of [...exports, 'watch'])
        out.text(name).byte(Kind.function).unsigned(linkage.indexOf(name));
    })
    .section(Section.code, (out) => out.vector(bodies, (body) => out.sized(body)))
    .section(Section.custom, (out) =>
      out
        .text('name')
        .section(FUNCTION_NAMES, (list) =>
          list.vector(names, (name, index) => list.unsigned(index).text(name)),
        ),
    ).view;
}
