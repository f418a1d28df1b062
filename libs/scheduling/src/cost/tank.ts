import type { Tank } from '../problem/problem';

/** Follows a tank's level through its flows, which come in the order of time, and remembers the extremes. */
export class Gauge {
  /** At least the capacity. */
  highest = 0;
  /** At most 0. */
  lowest = 0;
  private capacity = 0;
  private level = 0;
  private change = 0;
  private instant = 0;

  begin({ capacity, level }: Tank, now: number): void {
    this.highest = this.capacity = capacity;
    this.lowest = this.change = 0;
    this.level = level;
    this.instant = now;
  }

  flow(time: number, amount: number): void {
    if (time > this.instant) {
      this.closeInstant();
      this.instant = time;
    }
    this.change += amount;
  }

  /** Once all flows are in. */
  excess(): number {
    this.closeInstant();
    return this.highest - this.capacity - this.lowest;
  }

  private closeInstant(): void {
    this.level += this.change;
    if (this.change > 0 && this.level > this.highest) this.highest = this.level;
    if (this.change < 0 && this.level < this.lowest) this.lowest = this.level;
    this.change = 0;
  }
}
