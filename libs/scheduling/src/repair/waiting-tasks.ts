import { RulePrice } from '../problem/rule-price';
import { valueOn } from '../cost/rule-terms';
import { Heap } from '../primitives/heap';
import type { Mode } from '../problem/compiled/mode';
import type { Timing } from '../timing/timing';

/** Tasks that wait for the same tank or machine are told apart by what they need, into at most this many queues. */
const QUEUES = 13;
/** What a dispatch may spend on the rules of running orders, in about nanoseconds. */
const EFFORT_ON_RULES = 3e8;

/** In a dispatch, the tasks that no time suits until some other has been booked: for a tank, or a running order's rule. */
export class WaitingTasks {
  /** By tank, and by the complement of a machine. */
  private readonly queues = new Map<number, Heap<number>[]>();
  private readonly orders: { readonly machine: number; readonly pricing: RulePrice; readonly word: number[] }[] = [];
  private effort = 0;

  constructor(private readonly timing: Timing) {
    for (const rule of timing.compiled.problem.rules ?? []) {
      if (rule.scope.per === 'resource' && rule.softWeight !== 0)
        this.orders.push({
          machine: rule.scope.resource,
          pricing: new RulePrice(rule),
          word: [...(rule.history ?? [])],
        });
    }
  }

  /** Takes a task in if it has to wait. `flowing` is the mode whose transfers come first if the task is booked. */
  hold(task: number, mode: Mode, flowing: Mode, priority: number): boolean {
    const tank = flowing.transfers.length > 0 ? this.timing.tanks.lacking(flowing) : -1;
    if (tank >= 0) return this.enqueue(tank, flowing.transfers[0].amount, task, priority);
    for (const { machine, pricing, word } of this.orders) {
      const value = valueOn(mode, machine, pricing.rule);
      if (value === undefined || this.effort > EFFORT_ON_RULES) continue;
      this.effort += pricing.effortOf(word.length);
      const withIt = pricing.certain([...word, value]);
      if (withIt > 0 && withIt > pricing.certain(word)) return this.enqueue(~machine, value, task, priority);
    }
    return false;
  }

  /** Lets out the first of each queue that a booked mode may have helped. Those behind would hardly do better. */
  release(mode: Mode, wake: (task: number) => void): void {
    for (const { machine, pricing, word } of this.orders) {
      const value = valueOn(mode, machine, pricing.rule);
      if (value !== undefined) word.push(value);
    }
    if (this.queues.size === 0) return;
    for (const subject of [...mode.transfers.map(({ tank }) => tank), ...mode.machines.map((machine) => ~machine)])
      for (const queue of this.queues.get(subject) ?? []) if (queue.size > 0) wake(queue.pop());
  }

  /** The most urgent of all, for when waiting has not helped; or -1. */
  takeFirst(): number {
    const queues = [...this.queues.values()].flat().filter(({ size }) => size > 0);
    return queues.length > 0 ? queues.reduce((a, b) => (b.leastKey < a.leastKey ? b : a)).pop() : -1;
  }

  private enqueue(subject: number, need: number, task: number, priority: number): boolean {
    let queues = this.queues.get(subject);
    if (!queues) this.queues.set(subject, (queues = Array.from({ length: 2 * QUEUES }, () => new Heap())));
    queues[QUEUES + (need % QUEUES)].push(task, priority);
    return true;
  }
}
