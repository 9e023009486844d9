// Source order, across inlining.

import type { Order } from './graph.js';

export function compareOrders(a: Order, b: Order): number {
  const at = a.findIndex((place, index) => place !== b[index]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}
