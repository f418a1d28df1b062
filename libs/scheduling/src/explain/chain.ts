import { WorkingTime } from '@panfloor/constraints';
import { scoreOf } from '../cost/score';
import { beginOf } from '../problem/changeovers';
import { keyOf, type Limit } from '../problem/limits';
import { awaitedBy, indexOfBatch, isFirst } from '../problem/order';
import type { Option, Problem } from '../problem/problem';
import type { Schedule } from '../problem/schedule';
import { refOf, type Cause, type Delay, type Placed, type TaskRef } from './delay';
import { crewOf, emptiedBy, Occupancy, type Booking, type ChangeoverBefore } from './occupancy';

/**
 * What keeps a task from starting a minute sooner, what keeps that from coming sooner, and so on to a first cause. It
 * speaks of this schedule, with its machines and its order, and not of all that there could be.
 */
export function chainBehind(problem: Problem, schedule: Schedule, task: TaskRef): Delay[] {
  return new Tracer(problem, schedule).trace(task);
}

/** A task of the chain, asked to start `lead` sooner. It has a second delay if the first is a break. */
interface Step {
  readonly placed: Placed;
  readonly lead: number;
  delays: Delay[];
}

class Tracer {
  private readonly occupancy: Occupancy;
  private readonly calendars: readonly WorkingTime[];
  private readonly steps: Step[] = [];
  /** The tasks that were found to wait for each other. */
  private readonly tied = new Set<Placed>();
  /** The task at hand, and those that a longest wait ties to it. They would move together. */
  private moving = new Set<Placed>();
  /** How much sooner the task at hand is asked to start: more than a minute where one tied to it must clear a break. */
  private lead = 1;

  constructor(
    private readonly problem: Problem,
    private readonly schedule: Schedule,
  ) {
    this.occupancy = new Occupancy(problem, schedule);
    this.calendars = (problem.calendars ?? []).map((calendar) => new WorkingTime(calendar));
  }

  trace(first: TaskRef): Delay[] {
    const { steps } = this;
    for (let placed = this.occupancy.at(first); placed;) {
      const { lead } = this;
      // A task may come up twice: once for the last minute, and once for clearing a break.
      const earlier = steps.findIndex((step) => step.placed === placed && step.lead > 1 === lead > 1);
      if (earlier >= 0) this.leaveCircle(earlier);
      else {
        this.moving.add(placed);
        steps.push({ placed, lead, delays: this.delaysOf(placed, this.causeAt(placed, placed.start - lead)) });
      }
      const cause = steps.at(-1)?.delays.at(-1)?.cause;
      if (cause?.kind !== 'maxWait') [this.moving, this.lead] = [new Set(), 1];
      placed = cause?.waitsFor && this.occupancy.at(cause.waitsFor);
    }
    return steps.flatMap(({ delays }) => delays);
  }

  private delaysOf(placed: Placed, cause: Cause = this.freeCause(placed)): Delay[] {
    const of = refOf(placed);
    const sooner = this.lastStartBefore(placed, cause);
    const missed = sooner < this.problem.now ? undefined : this.causeAt(placed, sooner);
    return missed
      ? [
          { of, cause },
          { of, cause: missed, beforeBreak: true },
        ]
      : [{ of, cause }];
  }

  /**
   * The steps from `first` on wait for each other, so they can only start sooner together. The chain goes back to the
   * last of them that something else holds up, and on from there.
   */
  private leaveCircle(first: number): void {
    const { steps, tied } = this;
    const circle = steps.slice(first);
    const last = circle[circle.length - 1];
    if (circle.every(({ placed }) => tied.has(placed))) {
      // Moving together led back here. A break is a cause by itself, whatever lies before it.
      last.delays = last.delays.length > 1 ? last.delays.slice(0, 1) : this.delaysOf(last.placed);
      return;
    }
    for (const { placed } of circle) tied.add(placed);
    [this.moving, this.lead] = [new Set(tied), 1];
    const hard = circle.map(({ placed }) => this.hardCause(placed, placed.start - 1));
    const soft = hard.some(Boolean) ? undefined : this.softCause(last.placed, 1);
    const next = soft?.kind === 'maxWait' && soft.waitsFor && this.occupancy.at(soft.waitsFor);
    const isHeld = ({ placed }: Step, index: number): boolean =>
      next
        ? placed.batch === next.batch
          ? next.spec.after.includes(placed.task)
          : this.awaitedBy(next).includes(placed)
        : hard[index] !== undefined;
    const held = circle.findLast(isHeld) ?? last;
    steps.length = steps.indexOf(held) + 1;
    held.delays = this.delaysOf(held.placed, hard[circle.indexOf(held)] ?? soft);
  }

  private causeAt(placed: Placed, start: number): Cause | undefined {
    return this.hardCause(placed, start) ?? this.softCause(placed, placed.start - start);
  }

  private freeCause({ batch, start, end }: Placed): Cause {
    const { now, freeze = 0, batches } = this.problem;
    const { due = -Infinity, earlyWeight, flowWeight } = batches[indexOfBatch(batches, batch) as number];
    const all = (this.schedule.get(batch) ?? []).flatMap((placement) => placement ?? []);
    if (start < now + freeze) return { kind: 'freeze' };
    const isLast = all.every((other) => other.end <= end);
    if (earlyWeight && isLast && end <= due) return { kind: 'earliness' };
    return { kind: flowWeight && all.every((other) => other.start >= start) ? 'flow' : 'choice' };
  }

  private hardCause(placed: Placed, start: number): Cause | undefined {
    const { spec, option, batch } = placed;
    if (spec.started) return { kind: 'started' };
    if (spec.pin?.start === placed.start) return { kind: 'pin' };
    const followed = spec.after.flatMap((task) => this.occupancy.at({ batch, task }) ?? []);
    const { minWait = 0, startsAfter, duration } = option;
    const length = (this.endFrom(option, start) ?? start + duration) - start;
    const readyAfter = (other: Placed): number =>
      startsAfter === undefined ? other.end + minWait : Math.max(other.start + startsAfter, other.end - length);
    const last = followed
      .filter((other) => !this.moving.has(other))
      .sort((a, b) => readyAfter(b) - readyAfter(a))
      .at(0);
    const isPast = last?.spec.started?.done && readyAfter(last) <= this.problem.now;
    if (last && !isPast && readyAfter(last) > start) return { kind: 'order', waitsFor: refOf(last) };
    const awaited = this.awaitedBy(placed).find((other) => other.end > start && !this.moving.has(other));
    if (awaited && awaited.end > this.problem.now) return { kind: 'order', waitsFor: refOf(awaited) };
    if (start < (spec.release ?? -Infinity) && (spec.release ?? 0) > this.problem.now) return { kind: 'release' };
    if (start < this.problem.now) return { kind: 'now' };
    const end = this.endFrom(option, start);
    if (end === undefined) return { kind: 'calendar' };
    for (const use of option.duration > 0 ? option.uses : []) {
      const booking = this.occupancy.obstacle(use, start, end, this.moving);
      if (booking) return this.causeOf(booking, use.resource);
    }
    return this.occupancy
      .changeoversBefore(placed)
      .map((changeover) => this.changeoverCause(changeover, start))
      .find(Boolean);
  }

  /** The tasks of other batches that it follows, the last to end first. */
  private awaitedBy({ batch: id, spec }: Placed): Placed[] {
    const { batches } = this.problem;
    const awaited = isFirst(spec) ? awaitedBy(batches[indexOfBatch(batches, id) as number], batches) : [];
    return awaited
      .flatMap(({ batch, task }) => this.occupancy.at({ batch: batch.id, task }) ?? [])
      .sort((a, b) => b.end - a.end);
  }

  private causeOf({ by, from, to, isCrew, upkeep }: Booking, resource: number): Cause {
    if (upkeep) {
      const before = this.occupancy.freeing(upkeep.resource, from);
      const waitsFor = before && before.end === from && !this.moving.has(before) ? refOf(before) : undefined;
      return { kind: 'upkeep', resource, on: upkeep.resource, upkeep: upkeep.upkeep, to, waitsFor };
    }
    if (!by) return { kind: 'downtime', resource, from, to };
    const taker =
      isCrew || to === by.end
        ? undefined
        : this.occupancy.followersOf(by).find((other) => emptiedBy(other, resource) === to);
    return { kind: 'resource', resource, waitsFor: refOf(taker ?? by), holder: taker && refOf(by) };
  }

  private changeoverCause(
    { resource, changeover, freeFrom, previous }: ChangeoverBefore,
    start: number,
  ): Cause | undefined {
    const { duration, calendar, pausable } = changeover;
    const crew = crewOf(this.problem, changeover);
    const [begin, cause] = [
      beginOf(this.problem, changeover, start),
      { kind: 'changeover', resource, duration } as const,
    ];
    if (begin < freeFrom && !(previous && this.moving.has(previous)))
      return { ...cause, waitsFor: previous && refOf(previous) };
    if (crew.length === 0) return undefined;
    if (begin < this.problem.now) return cause;
    if (calendar !== undefined && !pausable && this.calendars[calendar].fitFrom(begin, duration) > begin)
      return { ...cause, needsCrew: true };
    const booking = crew.map((use) => this.occupancy.obstacle(use, begin, start, this.moving)).find(Boolean);
    return booking && { ...cause, needsCrew: true, waitsFor: booking.by && refOf(booking.by) };
  }

  /** Nothing forbids a start so much sooner, so this looks for the limit that it would exceed. */
  private softCause(placed: Placed, lead: number): Cause | undefined {
    const { problem, schedule } = this;
    const excesses = new Map(
      scoreOf(problem, undefined, schedule).breaches.map(({ limit, excess }) => [keyOf(limit), excess]),
    );
    const sooner = new Map(schedule);
    for (const { batch, task, option, start, end, freed } of this.moving) {
      const newEnd = this.endFrom(option, start - lead) ?? end - lead;
      const moved = (sooner.get(batch) ?? []).map((old, index) =>
        old && index === task
          ? {
              ...old,
              start: start - lead,
              end: newEnd,
              freed: freed > end || option.holds !== undefined ? freed : newEnd,
            }
          : old,
      );
      sooner.set(batch, moved);
    }
    for (const { limit, excess } of scoreOf(problem, undefined, sooner).breaches) {
      const growth = excess - (excesses.get(keyOf(limit)) ?? 0);
      const cause = growth > 0 ? this.limitCause(limit, placed) : undefined;
      if (cause?.kind === 'maxWait') this.lead = growth;
      if (cause) return cause;
    }
    return undefined;
  }

  private limitCause(limit: Limit, { start, end, option }: Placed): Cause | undefined {
    if (limit.kind === 'maxWait') return { kind: 'maxWait', waitsFor: refOf(limit) };
    if (limit.kind === 'rule') return { kind: 'rule', rule: limit.rule, period: limit.period };
    if (limit.kind !== 'tank') return undefined;
    const isOurs = ({ tank }: { tank: number }): boolean => tank === limit.tank;
    // A gradual flow helps all along, and any other only at its instant.
    const helps = (other: Placed): boolean => {
      const meets = (own: number, theirs: number): boolean =>
        option.gradual || other.option.gradual ? other.start <= end && other.end >= start : own === theirs;
      return Boolean(
        (option.draws?.some(isOurs) && other.option.fills?.some(isOurs) && meets(start, other.end)) ||
        (option.fills?.some(isOurs) && other.option.draws?.some(isOurs) && meets(end, other.start)),
      );
    };
    const other = this.occupancy.all.find(
      (each) =>
        !this.moving.has(each) &&
        !each.spec.started?.done &&
        !this.steps.some((step) => step.placed === each) &&
        helps(each),
    );
    return { kind: 'tank', tank: limit.tank, waitsFor: other && refOf(other) };
  }

  /** The last start that the break or downtime in its way would have allowed. */
  private lastStartBefore({ option, start }: Placed, cause: Cause): number {
    if (cause.kind === 'downtime') return cause.from - option.duration;
    const stops =
      cause.kind === 'calendar'
        ? (this.problem.calendars?.[option.calendar ?? -1] ?? []).filter((_, index) => index % 2 === 0)
        : [];
    const starts = stops.map((stop) => stop - (option.pausable ? 1 : option.duration));
    return starts.findLast((time) => time < start && this.endFrom(option, time) !== undefined) ?? -Infinity;
  }

  /** Nothing where its calendar does not allow this start. */
  private endFrom({ calendar, duration, pausable }: Option, start: number): number | undefined {
    if (duration === 0 || calendar === undefined) return start + duration;
    const hours = this.calendars[calendar];
    return hours.fitFrom(start, pausable ? 1 : duration) === start ? hours.endOf(start, duration) : undefined;
  }
}
