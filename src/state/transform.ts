// Register transforms: what became of each name between two versions of a design.

/**
 * A name also stands for all that is below it: `core` for `core.pc`, a fluid port for the parts of its register, an
 * array for its elements. One in which every index is `[*]` stands for any indices.
 */
export type Step =
  | {
      readonly kind: 'rename' | 'move';
      readonly from: string;
      readonly to: string;
      readonly guessed?: boolean;
    }
  /** Without a value, it starts as the design starts it. */
  | { readonly kind: 'create'; readonly name: string; readonly value?: bigint }
  | { readonly kind: 'delete'; readonly name: string }
  /** Only for the reader: a cell takes whatever size the design gives it. */
  | { readonly kind: 'resize'; readonly name: string; readonly from: string; readonly to: string };

/** Steps that happen at once, so two can swap names. Of those that fit a name, the longest counts. */
export type Transform = readonly Step[];

/** Transforms that happen one after another. */
export type Chain = readonly Transform[];

const INDEX = /\[-?\d+\]/g;

export function patternOf(name: string): string {
  return name.includes('[') ? name.replace(INDEX, '[*]') : name;
}

export function wildcardsIn(pattern: string): number {
  return pattern.split('[*]').length - 1;
}

interface Rules {
  /** By old name, the new one; nothing for a name that is deleted. */
  readonly fates: ReadonlyMap<string, string | undefined>;
  readonly created: ReadonlyMap<string, bigint | undefined>;
  /** A name that a rule is about has one of these in it, which is quick to rule out. */
  readonly clues: readonly string[];
}

const MAX_CLUES = 32;

const compiled = new WeakMap<Transform, Rules>();

function rulesOf(transform: Transform): Rules {
  let rules = compiled.get(transform);
  if (rules) return rules;
  const [fates, created] = [new Map<string, string | undefined>(), new Map<string, bigint | undefined>()];
  for (const step of transform) {
    if (step.kind === 'create') created.set(step.name, step.value);
    else if (step.kind === 'delete') fates.set(step.name, undefined);
    else if (step.kind !== 'resize') fates.set(step.from, step.to);
  }
  const clues = [...fates.keys(), ...created.keys()].map((key) => key.split('[*]').findLast(Boolean) ?? '');
  compiled.set(transform, (rules = { fates, created, clues }));
  return rules;
}

/** The longest start of a name that a rule is about, and that rule's key. */
function match(rules: ReadonlyMap<string, unknown>, name: string): { head: string; key: string } | undefined {
  if (rules.size === 0) return undefined;
  for (let end = name.length; end > 0; end--) {
    if (end < name.length && !'.$['.includes(name[end])) continue;
    const head = name.slice(0, end);
    const key = rules.has(head) ? head : patternOf(head);
    if (rules.has(key)) return { head, key };
  }
  return undefined;
}

/** The old name or pattern in the step that says what becomes of a name. */
export function ruleFor(transform: Transform, name: string): string | undefined {
  return match(rulesOf(transform).fates, name)?.key;
}

function through(transform: Transform, name: string): string | undefined {
  const { fates, created, clues } = rulesOf(transform);
  if (clues.length <= MAX_CLUES && !clues.some((clue) => name.includes(clue))) return name;
  const found = match(fates, name);
  let result = name;
  if (found) {
    const to = fates.get(found.key);
    if (to === undefined) return undefined;
    const indices = [...(found.head.match(INDEX) ?? [])];
    result = to.replaceAll('[*]', () => indices.shift() ?? '[*]') + name.slice(found.head.length);
  }
  const creation = match(created, result);
  // What is renamed into a new instance is not created with it.
  const isNew =
    creation && (!found || creation.head.length >= result.length - (name.length - found.head.length));
  return isNew ? undefined : result;
}

/** Nothing if it is deleted on the way. */
export function renamed(chain: Chain, name: string): string | undefined {
  return chain.reduce<string | undefined>((now, transform) => now && through(transform, now), name);
}

export function inverse(transform: Transform): Transform {
  return transform.map((step): Step => {
    if (step.kind === 'create') return { kind: 'delete', name: step.name };
    if (step.kind === 'delete') return { kind: 'create', name: step.name };
    return { ...step, from: step.to, to: step.from };
  });
}

/** Gives the value that a `create` step has for a name at the end of the chain. */
export function givenValues(chain: Chain): (name: string) => bigint | undefined {
  if (!chain.some((steps) => steps.some((step) => step.kind === 'create' && step.value !== undefined)))
    return () => undefined;
  const back = chain.toReversed().map((transform) => ({ transform, undo: inverse(transform) }));
  return (last) => {
    let name: string | undefined = last;
    for (const { transform, undo } of back) {
      if (name === undefined) break;
      const { created } = rulesOf(transform);
      const found = match(created, name);
      if (found?.head === name) return created.get(found.key);
      name = through(undo, name);
    }
    return undefined;
  };
}
