/** Hands out its items by ascending key, and in the order of their arrival where keys are equal. */
export class Heap<Item> {
  size = 0;
  private readonly items: Item[] = [];
  private readonly keys: number[] = [];
  private readonly arrivals: number[] = [];
  private arrived = 0;

  get leastKey(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  get first(): Item {
    return this.items[0];
  }

  push(item: Item, key: number): void {
    if (this.size === 0) this.arrived = 0;
    let slot = this.size++;
    this.put(slot, item, key, 0);
    for (let parent = (slot - 1) >> 1; slot > 0 && this.keys[parent] > key; parent = (slot - 1) >> 1) {
      this.put(slot, this.items[parent], this.keys[parent], this.arrivals[parent]);
      slot = parent;
    }
    this.put(slot, item, key, this.arrived++);
  }

  pop(): Item {
    const { items, keys, arrivals } = this;
    const first = items[0];
    const last = --this.size;
    let slot = 0;
    for (let child = 1; child < last; child = 2 * slot + 1) {
      if (child + 1 < last && this.precedes(child + 1, child)) child++;
      if (!this.precedes(child, last)) break;
      this.put(slot, items[child], keys[child], arrivals[child]);
      slot = child;
    }
    this.put(slot, items[last], keys[last], arrivals[last]);
    return first;
  }

  private precedes(a: number, b: number): boolean {
    const { keys } = this;
    return keys[a] < keys[b] || (keys[a] === keys[b] && this.arrivals[a] < this.arrivals[b]);
  }

  private put(slot: number, item: Item, key: number, arrival: number): void {
    this.items[slot] = item;
    this.keys[slot] = key;
    this.arrivals[slot] = arrival;
  }
}
