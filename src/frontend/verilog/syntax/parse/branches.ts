// The shapes that statements and generate constructs share: `if` chains, `case` arms and block names.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Expression, Located } from '../ast.js';
import type { Parser } from './parser.js';

interface Branches<Arm, Body> {
  readonly arms: (Arm & { readonly body: Body })[];
  readonly otherwise?: Body;
}

/** Reads from `if` to the end of the chain. */
export function parseIfArms<Body>(
  p: Parser,
  parseBody: () => Body,
): Branches<{ condition: Expression }, Body> {
  const arms = [];
  while (p.accept('if')) {
    arms.push({ condition: p.parenthesized(), body: parseBody() });
    if (!p.accept('else')) return { arms };
  }
  return { arms, otherwise: parseBody() };
}

/** Reads from the first arm to `endcase`. */
export function parseCaseArms<Label, Body>(
  p: Parser,
  parseLabel: () => Label,
  parseBody: () => Body,
): Branches<Located & { labels: Label[] }, Body> {
  const arms = [];
  let otherwise: Body | undefined;
  while (!p.closes('endcase')) {
    const loc = p.loc();
    if (p.accept('default')) {
      if (otherwise) throw errorAt(loc, "this 'case' already has a 'default'");
      p.accept(':');
      otherwise = parseBody();
    } else arms.push({ loc, labels: p.listUntil(':', parseLabel), body: parseBody() });
  }
  return { arms, otherwise };
}

/** The name after `begin` or `fork`, or else the label before it. */
export function parseBlockName(p: Parser, label: string | undefined): string | undefined {
  if (!p.accept(':')) return label;
  const { loc, name } = p.name("the block's name");
  if (label !== undefined) throw errorAt(loc, `this block already has the label '${label}'`);
  return name;
}
