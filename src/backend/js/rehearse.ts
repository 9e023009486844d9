// Runs a kernel on scrambled state for a moment, and then puts the state back.
//
// V8 optimizes only the code that it has seen run, and starts a function over in its slow tier each time another
// branch is first taken. A processor keeps finding new branches for millions of cycles. After a rehearsal nearly all
// have run, so each function is optimized about once.

import { limbCount, placementsOf, type Block, type Layout } from '../../../runtime/state.js';
import type { Code, Expr, Kernel } from '../../schedule/kernel/ir.js';
import { operandsOf, partsOf } from '../../schedule/kernel/walk.js';

const MAX_ROUNDS = Number(process.env.X_ROUNDS ?? 2000);
const MAX_MILLISECONDS = Number(process.env.X_MS ?? 60);
/** The state has to be copied, so a larger one is not worth it. */
const MAX_LIMBS = 2 ** 24;
const MAX_REGISTERS = 20_000;

interface Register {
  readonly at: number;
  readonly mask: number;
}

function registersOf(root: Layout): Register[] {
  const registers: Register[] = [];
  for (const { base, layout } of placementsOf(root)) {
    for (const { offset, width, depth } of layout.cells.values()) {
      for (let limb = 0; depth === 1 && limb < limbCount(width); limb++) {
        registers.push({ at: base + offset + limb, mask: -1 >>> Math.max(0, 32 * (limb + 1) - width) });
      }
    }
    if (registers.length > MAX_REGISTERS) break;
  }
  return registers;
}

/** The values that the code tests for, by the bits that the tested value can have. Chance would miss most of them. */
function soughtValues(kernel: Kernel): number[] {
  const values = new Set<number>([0]);
  const inExpr = (expr: Expr): void => {
    if (expr.kind === 'compare' && expr.b.kind === 'const') values.add(expr.b.value);
    operandsOf(expr).forEach(inExpr);
  };
  const inCode = (code: Code): void => {
    for (const statement of code) {
      if (statement.kind === 'switch') for (const { labels } of statement.cases) values.add(labels[0]);
      const { exprs, bodies } = partsOf(statement);
      exprs.forEach(inExpr);
      bodies.forEach(inCode);
    }
  };
  for (const { body } of kernel.functions) inCode(body);
  return [...values];
}

/** `run` must change nothing but the state. */
export function rehearse(kernel: Kernel, layout: Layout, { limbs }: Block, run: () => void): void {
  if (limbs.length > MAX_LIMBS) return;
  const saved = limbs.slice();
  const registers = registersOf(layout);
  const sought = soughtValues(kernel);
  let seed = 1;
  const random = (): number => {
    seed ^= seed << 13;
    seed ^= seed >>> 17;
    return (seed ^= seed << 5);
  };
  const pick = (): number => sought[(random() >>> 1) % sought.length];

  const deadline = performance.now() + MAX_MILLISECONDS;
  for (let round = 0; round < MAX_ROUNDS && performance.now() < deadline; round++) {
    // Chains of flags are only got through when few are set, or few are clear; so the odds vary.
    const changed = 1 << (random() & 3);
    const ones = [1, 3, 8, 8, 13][round % 5];
    for (const { at, mask } of registers) {
      const dice = random();
      if ((dice & 7) >= changed) limbs[at] = saved[at];
      else if (mask === 1) limbs[at] = ((dice >>> 3) & 15) < ones ? 1 : 0;
      else if (dice & 8) limbs[at] = random() & (dice & 16 ? random() : -1) & mask;
      else limbs[at] = (dice & 16 ? pick() : pick() | (random() << ((dice >>> 5) & 31))) & mask;
    }
    run();
  }
  limbs.set(saved);
}
