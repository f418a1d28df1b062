import type { Calendar, Option, Started, Tank } from '../problem/problem';
import type { Placement } from '../problem/schedule';
import type { Audit } from './audit';
import { breaksWithin, workingTime } from './calendar';

/** A change of level that is spread evenly over the working time of a stretch. */
interface Ramp {
  readonly from: number;
  readonly to: number;
  readonly amount: number;
  readonly calendar: Calendar;
}

/** What is drawn and what is filled. */
type Pair = [number, number];

interface Flows {
  readonly instants: Map<number, Pair>;
  readonly ramps: Ramp[];
}

/** The level of every tank from `now` on. */
export class Levels {
  private readonly flows: readonly Flows[];

  constructor(private readonly audit: Audit) {
    this.flows = (audit.problem.tanks ?? []).map(() => ({ instants: new Map(), ramps: [] }));
  }

  addTask(option: Option, { start, end }: Placement, started: Started | undefined): void {
    if (this.flows.length === 0 || started?.done || !(option.draws ?? option.fills)) return;
    const { draws = [], fills = [], gradual, duration, pausable } = option;
    const calendar = (pausable && this.audit.problem.calendars?.[option.calendar ?? -1]) || [];
    const from = started?.flowsFrom ?? start;
    if (gradual && duration > 0 && workingTime(calendar, from, end) > 0) {
      for (const { tank, amount } of draws) this.flows[tank].ramps.push({ from, to: end, amount: -amount, calendar });
      for (const { tank, amount } of fills) this.flows[tank].ramps.push({ from, to: end, amount, calendar });
      return;
    }
    if (!started) for (const { tank, amount } of draws) this.add(start, tank, -amount);
    for (const { tank, amount } of fills) this.add(end, tank, amount);
  }

  score(): void {
    this.audit.problem.tanks?.forEach((given, tank) => {
      for (const { at, amount } of given.deliveries ?? []) this.add(at, tank, amount);
      this.scoreTank(given, this.flows[tank]);
    });
  }

  private add(at: number, tank: number, amount: number): void {
    const { instants } = this.flows[tank];
    const time = Math.max(at, this.audit.problem.now);
    const pair = instants.get(time) ?? [0, 0];
    pair[amount < 0 ? 0 : 1] += Math.abs(amount);
    if (amount !== 0) instants.set(time, pair);
  }

  private scoreTank(tank: Tank, { instants, ramps }: Flows): void {
    const { now } = this.audit.problem;
    const all: Pair = [0, 0];
    for (const { amount } of ramps) all[amount < 0 ? 0 : 1] += Math.abs(amount);
    for (const pair of instants.values()) pair.forEach((amount, side) => (all[side] += amount));
    if (all[0] <= tank.level && all[1] <= tank.capacity - tank.level) return;
    const waiting = ramps.filter(({ amount }) => amount !== 0).sort((a, b) => b.from - a.from);
    const edges = [now, ...instants.keys()];
    for (const { from, to, calendar } of waiting) edges.push(from, to, ...breaksWithin(calendar, from, to));
    const times = new Int32Array(edges).sort();
    const past: Pair = [0, 0];
    let running: Ramp[] = [];
    let before: Standing | undefined;
    const stepTo = (time: number): void => {
      const after = standingAt(time, tank, past, running);
      for (let side = 0; before && side < 2; side++) {
        const [outside, moved] = [after.outside[side], after.totals[side] - before.totals[side]];
        this.audit.exceed('tank', Math.max(outside - before.outside[side], Math.min(outside, moved)));
      }
      before = after;
    };
    for (let place = 0; place < times.length; place++) {
      const time = times[place];
      if (time < now || time === times[place - 1]) continue;
      while ((waiting.at(-1)?.from ?? time) < time) running.push(waiting.pop() as Ramp);
      for (const { to, amount } of running) if (to <= time) past[amount < 0 ? 0 : 1] += Math.abs(amount);
      const hasFlowed = running.length > 0;
      if (hasFlowed) running = running.filter(({ to }) => to > time);
      if (hasFlowed || !before) stepTo(time);
      const instant = instants.get(time);
      instant?.forEach((amount, side) => (past[side] += amount));
      if (instant) stepTo(time);
    }
  }
}

/** All that has flowed, and how far the level is below empty and above full. Each is rounded up. */
interface Standing {
  readonly totals: Pair;
  readonly outside: Pair;
}

function standingAt(time: number, { level, capacity }: Tank, past: Pair, running: readonly Ramp[]): Standing {
  const whole: Pair = [past[0], past[1]];
  const part: Pair = [0, 0];
  for (const { from, to, amount, calendar } of running) {
    const [side, length] = [amount < 0 ? 0 : 1, workingTime(calendar, from, to)];
    const scaled = Math.abs(amount) * workingTime(calendar, from, time);
    whole[side] += Math.round((scaled - (scaled % length)) / length);
    part[side] += (scaled % length) / length;
  }
  const up = (integer: number, fraction: number): number => integer + Math.ceil(fraction - 1e-9);
  const gain = whole[1] - whole[0];
  return {
    totals: [up(whole[0], part[0]), up(whole[1], part[1])],
    outside: [
      Math.max(0, up(-level - gain, part[0] - part[1])),
      Math.max(0, up(level + gain - capacity, part[1] - part[0])),
    ],
  };
}
