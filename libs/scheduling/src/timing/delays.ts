import { FAR } from '../problem/calendar';

/**
 * A longest wait, a hold, a lag or a tank can make a task put off one that is earlier in the list. Timing then goes back
 * to that one. Where this does not settle, the delays that the task caused are withdrawn and its limits give way.
 */
export class Delays {
  /** By task: the start that it has been put off to. */
  readonly until: Int32Array;
  /** By task: a bit for each upkeep that it has been asked to begin with. */
  readonly upkeepFirst: Uint8Array;
  /** How often one task may send the timing back. */
  patience = 0;
  /** The first place in the list that has been put off since this was last reset to `FAR`. */
  back = FAR;
  /** The furthest place that the timing has come to. All delays are its doing. */
  frontier = -1;
  private attempts = 0;
  private readonly waived: Uint8Array;
  /**
   * Three numbers for each delay: the frontier, the task, and its `until` before, or `FAR` for a waiver. An upkeep has
   * the task's complement, and its `upkeepFirst` before.
   */
  private readonly trail: number[] = [];
  private asker = 0;

  constructor(private readonly position: Int32Array) {
    this.until = new Int32Array(position.length).fill(-FAR);
    this.upkeepFirst = new Uint8Array(position.length);
    this.waived = new Uint8Array(position.length);
  }

  /** Says which task is being booked. */
  begin(task: number): void {
    this.asker = task;
    if (this.position[task] <= this.frontier) return;
    this.frontier = this.position[task];
    this.attempts = 0;
  }

  /** Puts a task off. Returns false if the task that asks may not. */
  ask(task: number, start: number): boolean {
    if (this.patience === 0 || this.waived[this.asker] === 1 || start <= this.until[task] || start >= FAR) return false;
    this.trail.push(this.frontier, task, this.until[task]);
    this.until[task] = start;
    this.back = Math.min(this.back, this.position[task]);
    return true;
  }

  /** Has a task begin with some upkeeps. Returns false if it does already, or the task that asks may not. */
  askForUpkeep(task: number, kinds: number): boolean {
    const known = this.upkeepFirst[task];
    if (this.patience === 0 || this.waived[this.asker] === 1 || (known | kinds) === known) return false;
    this.trail.push(this.frontier, ~task, known);
    this.upkeepFirst[task] |= kinds;
    this.back = Math.min(this.back, this.position[task]);
    return true;
  }

  /** The place to go back to after `ask`. `task` is the one at the frontier. */
  retreat(task: number, isHopeless: boolean): number {
    let { back } = this;
    this.back = FAR;
    if (++this.attempts <= this.patience && !isHopeless) return back;
    // A second failure is no doing of the frontier's, so the task that asked must give way.
    const givesWay = this.waived[task] === 0 ? task : this.asker;
    if (givesWay === task) back = Math.min(back, this.withdrawFrom(this.frontier));
    this.waived[givesWay] = 1;
    this.trail.push(this.frontier, givesWay, FAR);
    return back;
  }

  /** Forgets the tasks from a place on. Returns the first place whose time may then be other. */
  forgetFrom(position: number): number {
    if (this.frontier < position) return position;
    this.frontier = position - 1;
    return this.withdrawFrom(position);
  }

  private withdrawFrom(frontier: number): number {
    const { trail } = this;
    let first = frontier;
    while (trail.length > 0 && trail[trail.length - 3] >= frontier) {
      const until = trail.pop() as number;
      const task = trail.pop() as number;
      trail.pop();
      if (task < 0) this.upkeepFirst[~task] = until;
      else if (until === FAR) this.waived[task] = 0;
      else this.until[task] = until;
      first = Math.min(first, this.position[task < 0 ? ~task : task]);
    }
    return first;
  }
}
