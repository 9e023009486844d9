// Keeps apart things that have come to have one name, such as the register `\u.q ` and the `q` of an instance `u`.

/** The first of a name keeps it. Each later one gets `$2`, `$3` and so on after it. */
export function withDistinctNames<Item extends { readonly name: string }>(items: readonly Item[]): Item[] {
  const taken = new Set(items.map(({ name }) => name));
  const counts = new Map<string, number>();
  return items.map((item) => {
    let count = counts.get(item.name);
    counts.set(item.name, 1);
    if (count === undefined) return item;
    while (taken.has(`${item.name}$${++count}`));
    counts.set(item.name, count);
    return { ...item, name: `${item.name}$${count}` };
  });
}
