import { Heap } from '../primitives/heap';
import { FAR } from '../problem/calendar';
import type { Mode } from '../problem/compiled/mode';
import type { Timing } from '../timing/timing';
import { WaitingTasks } from './waiting-tasks';

/** How a dispatch chooses among the tasks that are ready. */
export interface DispatchRule {
  /** The lower goes first. It is a time, such as the latest end that costs nothing. */
  priority(task: number, ready: number): number;
  /** For how long the most urgent task may keep a resource idle that the least urgent could have now. */
  readonly leeway: number;
}

/**
 * Books the tasks of a list up to `stop` as a floor would take them: whichever can start first, and of those the most
 * urgent. A task that is tied to the one before it comes right after that, so that nothing can come between them.
 */
export function dispatch(timing: Timing, stop: number, rule: DispatchRule): void {
  new Dispatch(timing, stop, rule).run();
}

class Dispatch {
  /** A task that gets ready, or the complement of a queue whose first task may be next. */
  private readonly events = new Heap<number>();
  private readonly queues: (Heap<number> | undefined)[] = [];
  /** By queue: the key of its event. Any other event of that queue is out of date. */
  private readonly keys: number[] = [];
  /** By task: how many that it follows are not booked. */
  private readonly missing: Int32Array;
  private readonly waiting: WaitingTasks;

  constructor(
    private readonly timing: Timing,
    private readonly stop: number,
    private readonly rule: DispatchRule,
  ) {
    const { compiled, list, placed } = timing;
    this.missing = new Int32Array(compiled.size);
    this.waiting = new WaitingTasks(timing);
    for (let at = 0; at < placed; at++) this.waiting.release(timing.times.mode[list.tasks[at]], this.wake);
    for (let at = placed; at < stop; at++) this.forEachFollower(list.tasks[at], (task) => this.missing[task]++);
    for (let at = placed; at < stop; at++) if (this.missing[list.tasks[at]] === 0) this.wake(list.tasks[at]);
  }

  run(): void {
    const { events, timing, rule, keys } = this;
    const { list } = timing;
    while (timing.placed < this.stop) {
      if (events.size === 0) {
        this.book(this.waiting.takeFirst());
        continue;
      }
      const key = events.leastKey;
      const event = events.pop();
      timing.spend(60);
      if (event >= 0) {
        const { queue } = list.mode[event];
        (this.queues[queue] ??= new Heap()).push(event, rule.priority(event, key + 1));
        if (!(keys[queue] <= key + 1)) events.push(~queue, (keys[queue] = key + 1));
        continue;
      }
      const queue = this.queues[~event] as Heap<number>;
      if (keys[~event] !== key) continue;
      const task = queue.first;
      const start = timing.earliest(task);
      const slack = (queue.leastKey - start) / (4 * timing.compiled.usualDuration);
      const turn = start + rule.leeway * (0.5 + slack / (2 + 2 * Math.abs(slack)));
      if (turn > events.leastKey && turn > key) {
        events.push(event, (keys[~event] = turn));
        continue;
      }
      if (!this.waiting.hold(task, timing.chosen, this.flowingMode(task), queue.leastKey)) this.book(task);
      queue.pop();
      keys[~event] = queue.size > 0 ? key : Infinity;
      if (queue.size > 0) events.push(event, key);
    }
  }

  private book(first: number): void {
    const { timing, missing } = this;
    const tied = [first];
    for (let task = tied.pop(); task !== undefined; task = tied.pop()) {
      timing.append(task);
      this.waiting.release(timing.times.mode[task], this.wake);
      this.forEachFollower(task, (follower) => {
        const position = timing.list.position[follower];
        if (position < timing.placed || position >= this.stop || --missing[follower] !== 0) return;
        if (timing.compiled.ties[follower]) tied.push(follower);
        else this.wake(follower);
      });
    }
  }

  /** A task gets ready just before its time, so that a queue that looks at that time sees it. */
  private readonly wake = (task: number): void => {
    this.events.push(task, Math.min(FAR, this.timing.readyAt(task)) - 1);
  };

  private forEachFollower(task: number, visit: (follower: number) => void): void {
    const { after, ties } = this.timing.compiled;
    for (let at = after.first[task]; at < after.first[task + 1]; at++) visit(after.items[at]);
    const lags = ties[task]?.lagsOut;
    if (lags) for (const { other } of lags) if (other > task) visit(other);
  }

  /** Of the task and those that are tied behind it, the first mode that has transfers. */
  private flowingMode(first: number): Mode {
    const { list, compiled } = this.timing;
    const { after, ties, problem } = compiled;
    let task = first;
    while (problem.tanks?.length && list.mode[task].transfers.length === 0) {
      const next = after.items[after.first[task]];
      if (after.first[task] === after.first[task + 1] || !ties[next]) break;
      task = next;
    }
    return list.mode[task];
  }
}
