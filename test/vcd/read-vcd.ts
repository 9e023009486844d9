// Reads a VCD file into what it means, so that files from different writers can be compared.

export interface Waves {
  timescale: string;
  /** By full name and range: `time=value` for each change. Values are binary, `x` or a real. */
  signals: Record<string, string[]>;
}

export function readVcd(text: string): Waves {
  const [head, body] = text.split(/\$enddefinitions\s+\$end/);
  const histories = new Map<string, Map<string, string>>();
  for (const [, id] of head.matchAll(/\$var \S+ \d+ (\S+)/g)) histories.set(id, new Map());
  let time = '';
  for (const [, stamp, vector, bit, id] of body.matchAll(/^(?:#(\d+)|(?:([br]\S+) |([01xz]))(\S+))$/gm)) {
    if (stamp) time = stamp;
    else histories.get(id)!.set(time, normalize(vector ?? `b${bit}`));
  }
  const signals: Waves['signals'] = {};
  const scopes: string[] = [];
  for (const [, keyword, content] of head.matchAll(/\$(scope|upscope|var)\s(.*?)\s?\$end/g)) {
    const words = content.split(' ');
    if (keyword === 'scope') scopes.push(words[1]);
    else if (keyword === 'upscope') scopes.pop();
    else signals[[...scopes, words.slice(3).join('')].join('.')] = changes(histories.get(words[2])!);
  }
  return { timescale: /\$timescale\s+(\S+)/.exec(head)![1], signals };
}

function normalize(value: string) {
  if (/x|nan/i.test(value)) return 'x';
  return value.startsWith('r') ? String(Number(value.slice(1))) : value.slice(1).replace(/^0+(?=.)/, '');
}

function changes(history: Map<string, string>) {
  const entries = [...history];
  return entries
    .filter(([, value], index) => value !== entries[index - 1]?.[1])
    .map((entry) => entry.join('='));
}
