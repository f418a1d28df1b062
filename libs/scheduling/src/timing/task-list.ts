import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import type { Mode } from '../problem/compiled/mode';

/**
 * What search decides. The order of the list is the order on each machine, and the priority among the tasks that share
 * a resource. Each task comes after those that it follows.
 */
export class TaskList {
  readonly tasks: Int32Array;
  readonly position: Int32Array;
  readonly mode: Mode[];
  /** 1 where timing may take one of the mode's alternatives, if that ends sooner. */
  readonly isFree: Uint8Array;
  /** A task waits until then although it could start: for a pin, the freeze, or a period's rule. */
  readonly notBefore: Int32Array;
  /** A bit for each upkeep that comes right before the task, although its limits would allow more work first. */
  readonly upkeepFirst: Uint8Array;

  constructor(private readonly compiled: Compiled) {
    const { size, modeSets } = compiled;
    this.tasks = new Int32Array(size);
    for (let task = 0; task < size; task++) this.tasks[task] = task;
    this.position = this.tasks.slice();
    this.mode = modeSets.map(({ quickest }) => quickest);
    this.isFree = new Uint8Array(size);
    this.upkeepFirst = new Uint8Array(size);
    this.notBefore = new Int32Array(size).fill(-FAR);
  }

  put(task: number, position: number): void {
    this.tasks[position] = task;
    this.position[task] = position;
  }

  /** Brings a list that is nearly in the order of time into that order. */
  sortByStart(start: Int32Array): void {
    const { tasks } = this;
    if (start.includes(-FAR)) return this.sortBy(start);
    for (let at = 1; at < tasks.length; at++) {
      const task = tasks[at];
      let place = at;
      for (; place > 0 && start[tasks[place - 1]] > start[task]; place--) this.put(tasks[place - 1], place);
      if (place < at) this.put(task, place);
    }
  }

  /** Orders the list by whole keys. A task's key is raised to those of the tasks that it follows. */
  sortBy(keys: ArrayLike<number>): void {
    const { size, before } = this.compiled;
    const raised = new Float64Array(size);
    let [least, most] = [Infinity, -Infinity];
    for (let task = 0; task < size; task++) {
      let key = keys[task];
      for (let at = before.first[task]; at < before.first[task + 1]; at++)
        key = Math.max(key, raised[before.items[at]]);
      raised[task] = key;
      least = Math.min(least, key);
      most = Math.max(most, key);
    }
    // A stable radix sort from the tasks' own order, which already has each after those that it follows.
    let [from, to] = [new Int32Array(size), new Int32Array(size)];
    const digits = new Int32Array(size);
    const radix = size < 256 ? 256 : 2048;
    const counts = new Int32Array(radix + 1);
    for (let task = 0; task < size; task++) from[task] = task;
    for (let unit = 1; unit <= most - least; unit *= radix) {
      counts.fill(0);
      for (let task = 0; task < size; task++)
        counts[(digits[task] = ((raised[task] - least) / unit) & (radix - 1)) + 1]++;
      for (let digit = 1; digit < radix; digit++) counts[digit] += counts[digit - 1];
      for (let at = 0; at < size; at++) to[counts[digits[from[at]]]++] = from[at];
      [from, to] = [to, from];
    }
    for (let at = 0; at < size; at++) this.put(from[at], at);
  }
}
