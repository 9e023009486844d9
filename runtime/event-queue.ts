// A binary heap of timed items. Those of one time come out in the order they went in.

interface Entry<Item> {
  readonly time: number;
  readonly sequence: number;
  readonly item: Item;
}

function before<Item>(a: Entry<Item>, b: Entry<Item>): boolean {
  return a.time < b.time || (a.time === b.time && a.sequence < b.sequence);
}

export class EventQueue<Item> {
  private readonly heap: Entry<Item>[] = [];
  private sequence = 0;

  /** The earliest time, or infinity. */
  get nextTime(): number {
    return this.heap.length > 0 ? this.heap[0].time : Infinity;
  }

  /** The time of the item after the next, or infinity. */
  get secondTime(): number {
    const { heap } = this;
    return Math.min(heap.length > 1 ? heap[1].time : Infinity, heap.length > 2 ? heap[2].time : Infinity);
  }

  /** In no order. */
  items(): Item[] {
    return this.heap.map(({ item }) => item);
  }

  /** In the order in which they will come out. */
  entries(): { readonly time: number; readonly item: Item }[] {
    return this.heap.toSorted((a, b) => (before(a, b) ? -1 : 1));
  }

  peek(): Item | undefined {
    return this.heap.length > 0 ? this.heap[0].item : undefined;
  }

  push(time: number, item: Item): void {
    const { heap } = this;
    const entry = { time, sequence: this.sequence++, item };
    let at = heap.length;
    for (; at > 0 && before(entry, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = entry;
  }

  /** The queue is not empty. */
  pop(): Item {
    const { heap } = this;
    const { item } = heap[0];
    const last = heap.pop();
    if (!last || heap.length === 0) return item;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
      if (!before(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return item;
  }
}
