import { FAR, instantsUpTo, workBetween } from '../problem/calendar';
import { flowsOfOption, knownFlows, type TankFlow } from '../problem/flows';
import type { Problem, Tank } from '../problem/problem';
import type { Schedule } from '../problem/schedule';

/** A step in which a tank is drawn below empty, or filled above full. */
export interface Overrun {
  /** When it passes the limit. */
  readonly at: number;
  /** After the step. */
  readonly level: number;
  /** Those that draw short, or spill. */
  readonly flows: readonly TankFlow[];
}

/** What is left of a sum of fractions that should be whole. */
const ROUNDING = 1e-9;

/** The flows of a tank that are still to come, by their beginning. */
export function flowsOf(problem: Problem, schedule: Schedule, tank: number): TankFlow[] {
  const flows = knownFlows(problem, tank);
  for (const { id, tasks } of problem.batches) {
    schedule.get(id)?.forEach((placement, index) => {
      const option = placement && !tasks[index].started ? tasks[index].options[placement.option] : undefined;
      if (placement && (option?.draws ?? option?.fills))
        flows.push(...flowsOfOption(problem, tank, option, placement.start, placement.end, id));
    });
  }
  return flows.sort((a, b) => a.from - b.from);
}

export function overrunsOf(problem: Problem, schedule: Schedule, tank: number): Overrun[] {
  const overruns: Overrun[] = [];
  new LevelSweep(problem, tank).run(flowsOf(problem, schedule, tank), overruns);
  return overruns;
}

/** Follows a tank's level through its flows, and adds up the excess that `LIMIT_KINDS` defines. */
export class LevelSweep {
  /** After `run`: how many steps had any. */
  faults = 0;
  private readonly tank: Tank;
  private readonly now: number;
  private readonly flowing: TankFlow[] = [];
  /** The totals of the flows that are over. */
  private pastDraws = 0;
  private pastFills = 0;
  /** The totals so far, and how far the level is below empty and above full. All are rounded up. */
  private drawn = 0;
  private filled = 0;
  private short = 0;
  private over = 0;
  private level = 0.5;

  constructor({ tanks = [], now }: Problem, tank: number) {
    this.tank = tanks[tank];
    this.now = now;
  }

  /** `flows` are in the order of their beginning. Those of no amount are passed over. */
  run(flows: readonly TankFlow[], overruns?: Overrun[]): number {
    const { flowing, now } = this;
    let [excess, next] = [0, 0];
    this.pastDraws = this.pastFills = this.faults = 0;
    for (; next < flows.length && flows[next].from < now; next++)
      if (flows[next].amount !== 0) flowing.push(flows[next]);
    this.measure(now);
    for (let time = now; ;) {
      while (next < flows.length && flows[next].amount === 0) next++;
      const until = Math.min(next < flows.length ? flows[next].from : FAR, this.nextChange(time));
      if (until >= FAR && next === flows.length && flowing.length === 0) return excess;
      if (flowing.length > 0 && until > time)
        excess += this.step(time, until, overruns, overruns && this.workingFrom(time));
      const first = next;
      for (time = until; next < flows.length && flows[next].from === time; next++) {
        const { to, amount } = flows[next];
        if (to === time) this.settle(amount);
        else if (amount !== 0) flowing.push(flows[next]);
      }
      excess += this.step(time, time, overruns, overruns && flows.slice(first, next).filter(({ to }) => to === time));
    }
  }

  private step(from: number, to: number, overruns: Overrun[] | undefined, flows: TankFlow[] | undefined): number {
    const { drawn, filled, short, over, level } = this;
    this.measure(to);
    if (this.short === 0 && this.over === 0) return 0;
    const isShort = this.short > 0;
    const excess = isShort
      ? Math.max(this.short - short, Math.min(this.drawn - drawn, this.short))
      : Math.max(this.over - over, Math.min(this.filled - filled, this.over));
    if (excess === 0) return 0;
    this.faults++;
    if (overruns && flows) {
      const left = isShort ? level : this.tank.capacity - level;
      const at = from + (left > 0 ? Math.floor(((to - from) * left) / Math.abs(this.level - level) + ROUNDING) : 0);
      const outside = isShort ? -this.short : this.tank.capacity + this.over;
      overruns.push({ at, level: outside, flows: flows.filter(({ amount }) => (isShort ? amount < 0 : amount > 0)) });
    }
    return excess;
  }

  /** Whole parts and fractions are added apart, so that large amounts lose nothing. */
  private measure(time: number): void {
    const { flowing, tank } = this;
    for (let at = flowing.length - 1; at >= 0; at--)
      if (flowing[at].to <= time) this.settle(flowing.splice(at, 1)[0].amount);
    let [drawn, filled, drawnPart, filledPart] = [this.pastDraws, this.pastFills, 0, 0];
    for (let at = 0; at < flowing.length; at++) {
      const { from, to, amount, calendar } = flowing[at];
      const work = workBetween(calendar, from, to);
      const product = Math.abs(amount) * workBetween(calendar, from, time);
      const rest = product % work;
      if (amount < 0) [drawn, drawnPart] = [drawn + (product - rest) / work, drawnPart + rest / work];
      else [filled, filledPart] = [filled + (product - rest) / work, filledPart + rest / work];
    }
    const [level, part] = [tank.level + filled - drawn, filledPart - drawnPart];
    this.drawn = drawn + Math.ceil(drawnPart - ROUNDING);
    this.filled = filled + Math.ceil(filledPart - ROUNDING);
    this.short = Math.max(0, Math.ceil(-part - ROUNDING) - level);
    this.over = Math.max(0, Math.ceil(part - ROUNDING) + level - tank.capacity);
    this.level = level + part;
  }

  private settle(amount: number): void {
    if (amount < 0) this.pastDraws -= amount;
    else this.pastFills += amount;
  }

  /** When a gradual flow next ends, pauses or goes on. */
  private nextChange(time: number): number {
    let next = FAR;
    for (const { to, calendar } of this.flowing)
      next = Math.min(next, to, calendar?.at(instantsUpTo(calendar, time)) ?? FAR);
    return next;
  }

  private workingFrom(time: number): TankFlow[] {
    return this.flowing.filter(({ calendar }) => workBetween(calendar, time, time + 1) > 0);
  }
}
