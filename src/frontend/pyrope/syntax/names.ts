// The names that a piece of syntax mentions.

const mentioned = new WeakMap<object, ReadonlySet<string>>();

/** With the names of fields and of its own variables, so it may use fewer from outside, but no others. */
export function namesIn(syntax: object): ReadonlySet<string> {
  const known = mentioned.get(syntax);
  if (known) return known;
  const names = new Set<string>();
  const stack = [syntax];
  for (let node = stack.pop(); node; node = stack.pop()) {
    for (const [key, value] of Object.entries(node) as [string, unknown][]) {
      if (key === 'name' && typeof value === 'string' && node !== syntax) names.add(value);
      else if (key !== 'loc' && typeof value === 'object' && value) stack.push(value);
    }
  }
  mentioned.set(syntax, names);
  return names;
}
