/** A small seeded generator (Mulberry32), so that a search can be repeated. */
export class Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = Math.imul(seed | 0, 0x9e3779b1) ^ 0x5bd1e995;
  }

  /** From 0 up to, and without, 1. */
  fraction(): number {
    const state = (this.state[0] = (this.state[0] + 0x6d2b79f5) | 0);
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 2) / 0x40000000;
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: number): number {
    return (this.fraction() * count) | 0;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** 1, and one more each time that a chance of `further` comes off. */
  geometric(further: number): number {
    let count = 1;
    for (let draw = this.fraction(); draw < further && count < 64; draw /= further) count++;
    return count;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}
