import { FAR } from '../problem/calendar';
import { ABSENT } from '../problem/compiled/mode';
import { emptiesSlowly } from '../problem/order';
import { periodOf, type Periods } from '../problem/rule-price';
import type { LatestTimes } from './latest-times';
import type { Timing } from './timing';

/** A task's draw or fill, or with no task a delivery or what a running task moves. */
interface Movement {
  readonly task: number;
  readonly at: number;
  readonly fills: boolean;
}

/** The last end of each task at which it takes no limit further than its timing does. */
export class EndCaps {
  readonly caps: Int32Array;
  private readonly periods: readonly { readonly series: number; readonly scope: Periods }[];
  /** The tasks that a wait or a hold ties to another, and for each tank that may bind, those that use it. */
  private readonly tied: readonly number[];
  private readonly tanks: readonly { readonly tank: number; readonly tasks: number[]; readonly known: Movement[] }[];
  private hasLowered = false;

  constructor(
    private readonly timing: Timing,
    private readonly latest: LatestTimes,
  ) {
    const { compiled, tanks } = timing;
    const { size, problem, ties, modeSets } = compiled;
    const all = [...modeSets.keys()];
    this.caps = new Int32Array(size);
    this.periods = (problem.rules ?? []).flatMap(({ series, scope }) =>
      scope.per === 'period' ? { series, scope } : [],
    );
    this.tied = all.filter((task) => ties[task]);
    this.tanks = [...(problem.tanks ?? []).keys()]
      .filter((tank) => tanks.mayBind(tank))
      .map((tank) => ({
        tank,
        tasks: all.filter((task) => modeSets[task].draws.includes(tank) || modeSets[task].fills.includes(tank)),
        known: compiled.knownFlows(tank).map(({ from, amount }) => ({ task: -1, at: from, fills: amount > 0 })),
      }));
  }

  /** Those that do not depend on where other tasks go. */
  reset(): void {
    const { caps } = this;
    const { times, compiled } = this.timing;
    const { problem, tasks, formers, ties, followedEnd, batchOf, members } = compiled;
    const { now, freeze = 0, changeWeight = 0, batches } = problem;
    for (let task = 0; task < caps.length; task++) {
      const [mode, start, former] = [times.mode[task], times.start[task], formers[task]];
      let last = FAR;
      if (members[batchOf[task]].hasTerms) last = Math.min(tasks[task].pin?.start ?? FAR, tasks[task].startBy ?? FAR);
      if (followedEnd[task] > -FAR && mode.maxWait < FAR) last = Math.min(last, followedEnd[task] + mode.maxWait);
      if (former) {
        const { earlyWeight = 0, flowWeight = 0 } = batches[batchOf[task]];
        const isFrozen = freeze > 0 && former.start < now + freeze;
        if (isFrozen || (changeWeight > 0 && changeWeight >= earlyWeight + flowWeight))
          last = Math.min(last, former.start);
      }
      if (ties[task]?.lagsOut.length || ties[task]?.lagsIn.length) last = start;
      caps[task] = last < FAR ? Math.min(FAR, mode.endFrom(mode.firstStart(Math.max(start, last)))) : FAR;
      for (let at = 0; mode.values.length > 0 && at < this.periods.length; at++) {
        const { series, scope } = this.periods[at];
        if (mode.valueIn(series) === undefined) continue;
        const period = periodOf(scope, times.end[task]);
        caps[task] = Math.min(caps[task], period < 0 ? times.end[task] : scope.bounds[2 * period + 1]);
      }
    }
  }

  /** Lowers the caps of the tasks that the last pass took too far beside others. Returns whether there were any. */
  tighten(): boolean {
    this.hasLowered = false;
    for (const task of this.tied) if (this.timing.times.mode[task] !== ABSENT) this.keepTies(task);
    for (const { tank, tasks, known } of this.tanks) this.keepOrderOfFlows(tank, tasks, known);
    return this.hasLowered;
  }

  private keepTies(task: number): void {
    const { latest } = this;
    const { times, compiled } = this.timing;
    const { before, ties, batchOf } = compiled;
    const { maxWait, option } = times.mode[task];
    const empty = (vessel: number, next: number, gap: number): void => {
      const emptied = emptiesSlowly(option, vessel) ? latest.end[task] : latest.start[task];
      if (next >= 0 && next !== task) this.bringForward(task, emptied - latest.start[next] + gap);
    };
    for (let at = before.first[task]; at < before.first[task + 1]; at++) {
      const earlier = before.items[at];
      const { vessel } = times.mode[earlier];
      if (times.mode[earlier] === ABSENT || batchOf[earlier] !== batchOf[task]) continue;
      if (maxWait < FAR) this.bringForward(task, latest.start[task] - latest.end[earlier] - maxWait);
      if (vessel >= 0) empty(vessel, latest.nextInVessel[earlier], latest.gapInVessel[earlier]);
    }
    for (const vessel of ties[task]?.vessels ?? [])
      empty(vessel, latest.firstOn[vessel], compiled.equipment.changeovers[vessel]?.longest ?? 0);
    for (const { other, length } of ties[task]?.waits ?? [])
      if (other < 0 || times.mode[other] !== ABSENT)
        this.bringForward(task, latest.start[task] - length - (other < 0 ? 0 : latest.end[other]));
  }

  /** A level stays within its limits if no fill passes a draw, and no draw a fill. A gradual flow stays where it is. */
  private keepOrderOfFlows(tank: number, tasks: readonly number[], known: readonly Movement[]): void {
    const { latest } = this;
    const { times } = this.timing;
    const movements = [...known];
    for (const task of tasks) {
      const { transfers, isGradual } = times.mode[task];
      if (isGradual) this.bringForward(task, FAR);
      for (const { amount } of transfers.filter((transfer) => transfer.tank === tank))
        movements.push({ task, at: amount > 0 && !isGradual ? times.end[task] : times.start[task], fills: amount > 0 });
    }
    const next = [FAR, FAR];
    movements.sort((a, b) => b.at - a.at || Number(a.fills) - Number(b.fills));
    for (const { task, at, fills } of movements) {
      const instant = task < 0 ? at : fills ? latest.end[task] : latest.start[task];
      if (task >= 0) this.bringForward(task, instant - next[Number(!fills)]);
      next[Number(fills)] = Math.min(next[Number(fills)], instant);
    }
    latest.effort += 60 * movements.length;
  }

  private bringForward(task: number, by: number): void {
    const end = this.latest.end[task];
    const cap = Math.max(this.timing.times.end[task], end - by);
    if (cap >= end || cap >= this.caps[task]) return;
    this.caps[task] = cap;
    this.hasLowered = true;
  }
}
