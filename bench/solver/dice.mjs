/** Seeded draws of the benchmarks' own, so that a change to the planner leaves their plants as they are. */
export class Dice {
  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  /** From 0, and below 1. */
  fraction() {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x45d9f3b);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }

  between(least, most) {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  happens(chance) {
    return this.fraction() < chance;
  }

  oneOf(items) {
    return items[this.between(0, items.length - 1)];
  }

  shuffled(items) {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }
}
