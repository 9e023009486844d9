// A binary heap of timed items. Those of one time come out in the order they went in.

/** Entries are used again, so that a steady run allocates nothing. */
interface Entry<Item> {
  time: number;
  sequence: number;
  item: Item;
  ticket: number;
}

function before<Item>(a: Entry<Item>, b: Entry<Item>): boolean {
  return a.time < b.time || (a.time === b.time && a.sequence < b.sequence);
}

export class EventQueue<Item> {
  size = 0;
  /** Those from `size` on are spare. */
  private readonly heap: Entry<Item>[] = [];
  private sequence = 0;

  /** The earliest entry, which holds until the queue next changes. The queue is not empty. */
  get first(): Readonly<Entry<Item>> {
    return this.heap[0];
  }

  /** The time of the item after the first, or infinity. */
  get secondTime(): number {
    const { heap, size } = this;
    return Math.min(size > 1 ? heap[1].time : Infinity, size > 2 ? heap[2].time : Infinity);
  }

  /** In the order in which they will come out. */
  entries(): Readonly<Entry<Item>>[] {
    return this.heap.slice(0, this.size).sort((a, b) => (before(a, b) ? -1 : 1));
  }

  /** The ticket is the caller's, to tell later whether the entry still counts. */
  push(time: number, item: Item, ticket = 0): void {
    const { heap } = this;
    if (this.size === heap.length) heap.push({ time, sequence: 0, item, ticket });
    let at = this.size++;
    const entry = heap[at];
    entry.time = time;
    entry.sequence = this.sequence++;
    entry.item = item;
    entry.ticket = ticket;
    for (; at > 0 && before(entry, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = entry;
  }

  /** Removes the first. The queue is not empty. */
  pop(): void {
    const { heap } = this;
    const size = --this.size;
    if (size === 0) return;
    const last = heap[size];
    heap[size] = heap[0];
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && before(heap[child + 1], heap[child])) child++;
      if (!before(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
  }
}
