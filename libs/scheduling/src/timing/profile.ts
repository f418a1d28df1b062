import { FAR, stretchesBetween } from '../problem/calendar';
import type { Calendar } from '../problem/problem';

export type Step = readonly [time: number, free: number];

// A node has the free units from its time to that of the next.
const enum Node {
  Time = 0,
  Free = 1,
  Next = 2,
  Previous = 3,
  Size = 4,
}

/** The free units of some shared resources over time, as a linked list. Bookings are undone last first. */
export class Profile {
  /** Nodes visited, the measure of work. */
  effort = 0;
  private nodes = new Int32Array(64 * Node.Size);
  private top = 0;
  /** The node that was looked at last. The next search is usually near it. */
  private finger = 0;
  /** Four numbers for each booking: its first node, its end, its need, and `top` before it. */
  private bookings = new Int32Array(256);
  private booked = 0;
  /** The nodes before any booking. */
  private readonly base: Int32Array;

  /** `steps` are the times, ascending, from which other units are free. */
  constructor(
    private readonly guards: number,
    private readonly capacity: number,
    steps: readonly Step[],
  ) {
    this.nodes.set([-FAR, capacity, Node.Size, 0, 2 * FAR, capacity, Node.Size, 0]);
    this.top = 2 * Node.Size;
    for (const [time, free] of steps) {
      this.reserve();
      this.nodes[(this.finger = this.split(this.seek(time), time)) + Node.Free] = free;
    }
    this.base = this.nodes.slice(0, this.top);
  }

  /** Undoes all bookings. */
  clear(): void {
    this.nodes.set(this.base);
    this.top = this.base.length;
    this.finger = this.booked = 0;
  }

  /** What is left of `free` units, by default of all, after `need`; negative if they do not suffice. */
  less(need: number, free = this.capacity): number {
    return free >= 0 && ((free - need) & this.guards) === this.guards ? free - need : -1;
  }

  /** The first start from `from` on with room for `length`. With `once`, it stops after the first obstacle. */
  earliest(from: number, length: number, need: number, once: boolean): number {
    const { nodes, guards } = this;
    let first = this.seek(from);
    let start = from;
    let steps = 0;
    for (let node = first, end = from + length; nodes[node] < end; steps++) {
      const next = nodes[node + Node.Next];
      if (((nodes[node + Node.Free] - need) & guards) !== guards) {
        start = nodes[next];
        if (start >= FAR) return FAR;
        first = next;
        end = once ? start : start + length;
      }
      node = next;
    }
    this.effort += steps;
    this.finger = first;
    return start;
  }

  /** `from` if there is room in all working time from there to `to`. Otherwise the end of the first obstacle. */
  clearOf(calendar: Calendar, from: number, to: number, need: number): number {
    const stretches = stretchesBetween(calendar, from, to);
    for (let at = 0; at < stretches.length; at += 2) {
      const fit = this.earliest(stretches[at], stretches[at + 1] - stretches[at], need, true);
      if (fit > stretches[at]) return fit;
    }
    return from;
  }

  /** Books the working time from one instant to another. Returns how many bookings that takes. */
  bookIn(calendar: Calendar, from: number, to: number, need: number): number {
    const stretches = stretchesBetween(calendar, from, to);
    for (let at = 0; at < stretches.length; at += 2) this.book(stretches[at], stretches[at + 1], need);
    return stretches.length / 2;
  }

  /** The first time from `from` to `to` at which `need` is not free, or else `to`. */
  freeUntil(from: number, to: number, need: number): number {
    const { nodes } = this;
    for (let node = this.seek(from); nodes[node] < to; node = nodes[node + Node.Next])
      if (this.less(need, nodes[node + Node.Free]) < 0) return Math.max(from, nodes[node]);
    return to;
  }

  book(from: number, to: number, need: number): void {
    this.reserve();
    const { nodes, bookings, booked, top } = this;
    const first = (this.finger = this.split(this.seek(from), from));
    let last = first;
    for (; nodes[nodes[last + Node.Next]] < to; last = nodes[last + Node.Next]) nodes[last + Node.Free] -= need;
    if (nodes[nodes[last + Node.Next]] > to) this.split(last, to);
    nodes[last + Node.Free] -= need;
    bookings[booked] = first;
    bookings[booked + 1] = to;
    bookings[booked + 2] = need;
    bookings[booked + 3] = top;
    this.booked += 4;
  }

  undo(): void {
    const { nodes, bookings } = this;
    const booked = (this.booked -= 4);
    const first = bookings[booked];
    const to = bookings[booked + 1];
    const need = bookings[booked + 2];
    for (let node = first; nodes[node] < to; node = nodes[node + Node.Next]) nodes[node + Node.Free] += need;
    this.finger = nodes[first + Node.Previous];
    while (this.top > bookings[booked + 3]) {
      const node = (this.top -= Node.Size);
      nodes[nodes[node + Node.Previous] + Node.Next] = nodes[node + Node.Next];
      nodes[nodes[node + Node.Next] + Node.Previous] = nodes[node + Node.Previous];
    }
  }

  private seek(time: number): number {
    const { nodes } = this;
    let node = this.finger;
    let steps = 0;
    for (; nodes[node] > time; steps++) node = nodes[node + Node.Previous];
    for (; nodes[nodes[node + Node.Next]] <= time; steps++) node = nodes[node + Node.Next];
    this.effort += steps;
    return node;
  }

  /** The node that begins at `time`, which lies within `node`. */
  private split(node: number, time: number): number {
    const { nodes, top } = this;
    if (nodes[node + Node.Time] === time) return node;
    const next = nodes[node + Node.Next];
    nodes[top + Node.Time] = time;
    nodes[top + Node.Free] = nodes[node + Node.Free];
    nodes[top + Node.Next] = next;
    nodes[top + Node.Previous] = node;
    nodes[node + Node.Next] = nodes[next + Node.Previous] = top;
    this.top += Node.Size;
    return top;
  }

  private reserve(): void {
    if (this.top + 2 * Node.Size > this.nodes.length) this.nodes = doubled(this.nodes);
    if (this.booked === this.bookings.length) this.bookings = doubled(this.bookings);
  }
}

export function doubled(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * numbers.length);
  larger.set(numbers);
  return larger;
}
