import { FAR } from '../problem/calendar';
import { ABSENT } from '../problem/compiled/mode';
import { costOfSpan } from '../problem/dates';
import { EndCaps } from './end-caps';
import { LatestTimes, TARGET } from './latest-times';
import type { Timing } from './timing';

/** How often targets may be raised: for an estimate in a short list and in a long one, and for a schedule. */
const ROUNDS = { short: 12, long: 2, inFull: 30 };
const SHORT_LIST = 200;
/** Passes that bring tied tasks back together. */
const MOST_PASSES = 6;

/**
 * Finds where waiting pays, for earliness and flow. Each batch gets a target for its end, at first the latest that costs
 * nothing, and all tasks are pushed back against those. A target is then raised wherever the tasks that it holds up would
 * gain more than it loses. On one machine that gives the best times for the order.
 */
export class IdleTime {
  /** By batch: its first start and its last end, after the last pass. */
  readonly firstStart: Int32Array;
  readonly lastEnd: Int32Array;
  private readonly latest: LatestTimes;
  private readonly caps: EndCaps;
  private readonly targets: Int32Array;
  private readonly keptTargets: Int32Array;
  /** By task: what it and the tasks that it holds up gain from each unit of delay, and the task at whose target they wait. */
  private readonly gain: Float64Array;
  private readonly root: Int32Array;
  private readonly step: Int32Array;
  /** Up to here, ending later gains more earliness than it costs makespan. */
  private readonly horizon: number;
  private makespanEnd = 0;

  constructor(private readonly timing: Timing) {
    const { size, problem } = timing.compiled;
    const { batches, makespanWeight } = problem;
    this.latest = new LatestTimes(timing);
    this.caps = new EndCaps(timing, this.latest);
    [this.firstStart, this.lastEnd, this.targets, this.keptTargets] = [0, 1, 2, 3].map(
      () => new Int32Array(batches.length),
    );
    [this.root, this.step] = [0, 1].map(() => new Int32Array(size));
    this.gain = new Float64Array(size);
    let pull = 0;
    const dated = batches.filter(({ due, earlyWeight }) => due !== undefined && earlyWeight);
    const last = dated
      .sort((a, b) => (b.due ?? 0) - (a.due ?? 0))
      .find(({ earlyWeight = 0 }) => (pull += earlyWeight) > makespanWeight);
    this.horizon = makespanWeight > 0 ? (last?.due ?? -FAR) : FAR;
  }

  get start(): Int32Array {
    return this.latest.start;
  }

  get end(): Int32Array {
    return this.latest.end;
  }

  /** The work done so far, in about nanoseconds. */
  get effort(): number {
    return this.latest.effort;
  }

  /** Finds times for the list as it is timed, and returns how much less they cost. */
  place(inFull: boolean): number {
    const { timing, targets, keptTargets, latest } = this;
    const before = this.costOf(timing.times.start, timing.times.end);
    if (this.makespanEnd >= FAR) return 0;
    latest.sort();
    this.aim();
    let cost = this.pass();
    const rounds = inFull ? ROUNDS.inFull : latest.order.length <= SHORT_LIST ? ROUNDS.short : ROUNDS.long;
    for (let round = 0; round < rounds; round++) {
      keptTargets.set(targets);
      if (!this.raiseTargets()) break;
      const raised = this.pass();
      if (raised < cost) cost = raised;
      else {
        targets.set(keptTargets);
        if (inFull) this.pass();
        break;
      }
    }
    return Math.max(0, before - cost);
  }

  private aim(): void {
    const { targets, lastEnd } = this;
    const { problem, members } = this.timing.compiled;
    const horizon = Math.max(this.horizon, this.makespanEnd);
    problem.batches.forEach(({ due = -FAR, deadline = FAR, earlyWeight = 0, flowWeight = 0 }, batch) => {
      // Where only part of a batch can move, ending later makes it longer.
      const lengthens =
        flowWeight > 0 && (earlyWeight === 0 || (members[batch].firstStart < FAR && flowWeight >= earlyWeight));
      targets[batch] = Math.max(lastEnd[batch], lengthens ? -FAR : Math.min(due, deadline, horizon));
    });
  }

  private pass(): number {
    const { latest, caps, targets } = this;
    caps.reset();
    latest.run(targets, caps.caps);
    for (let passes = 1; passes < MOST_PASSES && caps.tighten(); passes++) latest.run(targets, caps.caps);
    return this.costOf(latest.start, latest.end);
  }

  /** All that depends on the first starts and last ends, which it takes note of. */
  private costOf(start: Int32Array, end: Int32Array): number {
    const { firstStart, lastEnd } = this;
    const { compiled, times } = this.timing;
    const { problem, members, firstTask } = compiled;
    let cost = 0;
    this.makespanEnd = problem.now;
    for (let batch = 0; batch < members.length; batch++) {
      let { firstStart: first, startedEnd: last } = members[batch];
      for (let task = firstTask[batch]; task < firstTask[batch + 1]; task++) {
        if (times.start[task] === FAR) last = FAR;
        if (times.mode[task] === ABSENT) continue;
        if (start[task] < first) first = start[task];
        if (end[task] > last) last = end[task];
      }
      firstStart[batch] = first;
      lastEnd[batch] = last;
      if (first < FAR) cost += costOfSpan(problem.batches[batch], first, last);
      if (last > this.makespanEnd) this.makespanEnd = last;
    }
    this.latest.effort += 10 * start.length;
    return cost + problem.makespanWeight * this.makespanEnd;
  }

  /** Raises each target that holds up more gain than it loses, as far as nothing else changes. Returns whether there was one. */
  private raiseTargets(): boolean {
    const { gain, root, step, targets, lastEnd } = this;
    const { order, blocker, slack, end } = this.latest;
    const { compiled, times } = this.timing;
    const { batchOf, problem } = compiled;
    let hasAny = false;
    gain.fill(0);
    for (const task of order) {
      if (times.mode[task] === ABSENT) continue;
      gain[task] += this.ownGain(task);
      if (gain[task] <= 1e-9) continue;
      if (blocker[task] >= 0) gain[blocker[task]] += gain[task];
      hasAny ||= blocker[task] === TARGET;
    }
    this.latest.effort += 15 * order.length;
    if (!hasAny) return false;
    for (let at = order.length - 1; at >= 0; at--) {
      const task = order[at];
      const by = blocker[task];
      root[task] =
        times.mode[task] === ABSENT || gain[task] <= 1e-9 || by < TARGET ? -1 : by === TARGET ? task : root[by];
      if (root[task] < 0) continue;
      const { due = FAR, deadline = FAR } = problem.batches[batchOf[task]];
      const room = Math.min(slack[task], deadline - end[task], end[task] < due ? due - end[task] : FAR);
      step[root[task]] = Math.min(root[task] === task ? 8 * compiled.usualDuration : step[root[task]], room);
    }
    for (const task of order) {
      const batch = batchOf[task];
      if (root[task] >= 0 && end[task] === lastEnd[batch])
        targets[batch] = Math.max(targets[batch], Math.min(FAR - 1, end[task] + step[root[task]]));
    }
    return true;
  }

  /** What the task itself gains from each unit of delay. */
  private ownGain(task: number): number {
    const { problem, batchOf, members } = this.timing.compiled;
    const batch = batchOf[task];
    const { due, weight = 1, earlyWeight = 0, flowWeight = 0 } = problem.batches[batch];
    const [start, end] = [this.latest.start[task], this.latest.end[task]];
    let gain = start === this.firstStart[batch] && members[batch].firstStart === FAR ? flowWeight : 0;
    if (end < this.lastEnd[batch]) return gain;
    if (due !== undefined) gain += end < due ? earlyWeight : -weight;
    return gain - flowWeight - (end === this.makespanEnd ? problem.makespanWeight : 0);
  }
}
