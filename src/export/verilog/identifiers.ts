// Gives names their form in Verilog, and keeps those of one scope apart.

import { isKeyword } from '../../frontend/verilog/syntax/keywords.js';
import { STARTED } from './combinational.js';

/** Words that Sluice reads as names, but that the standard or another tool reserves. */
const ALSO_RESERVED = new Set(
  'cell design global incdir include instance liblist library use bool wone wreal'.split(' '),
);

/** Verilator 5.006 takes these for its own even when they are escaped. The last is ours. */
const UNUSABLE = ['this', 'super', 'process', 'mailbox', 'semaphore', 'std', STARTED];

function isPlain(name: string): boolean {
  return /^[a-z_][\w$]*$/i.test(name) && !isKeyword(name, '1800-2023') && !ALSO_RESERVED.has(name);
}

/** A name as it is written: escaped, and so with a space at its end, unless it is a plain identifier. */
export function spell(name: string): string {
  return isPlain(name) ? name : `\\${name} `;
}

export class Namespace {
  /** Each name that is taken, with the last number that was tried after it. */
  private readonly taken = new Map(UNUSABLE.map((name) => [name, 0]));

  /** A user's name, changed only if it is taken or has a character that a preprocessor would act on. */
  keep(name: string): string {
    return this.unique(name.replace(/[^!-~]|[`"\\/]/g, '_') || '_');
  }

  /** A plain identifier that looks like `hint`. */
  invent(hint: string): string {
    const name = hint.replace(/\W+/g, '_').replace(/^_+|_+$/g, '');
    return this.unique(isPlain(name) ? name : `_${name}`);
  }

  private unique(base: string): string {
    let name = base;
    let count = this.taken.get(base) ?? 0;
    while (this.taken.has(name)) name = `${base}_${++count}`;
    this.taken.set(name, 0).set(base, count);
    return name;
  }
}
