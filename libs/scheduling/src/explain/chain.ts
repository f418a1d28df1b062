import { endOfWork, fitsOneStretch } from '../check/calendar';
import { keyOf, type Limit } from '../problem/limits';
import type { Calendar, Option, Problem } from '../problem/problem';
import type { Schedule } from '../problem/schedule';
import { scoreOf } from '../cost/score';
import { refOf, type Cause, type Hindrance, type Placed, type TaskRef } from './hindrance';
import { Occupancy, type Claim, type Wash } from './occupancy';

/**
 * What keeps a task from starting a minute sooner, what keeps that from coming sooner, and so on to a first cause. It
 * speaks of this schedule, with its machines and its order, and not of all that there could be.
 */
export function chainBehind(problem: Problem, schedule: Schedule, task: TaskRef): Hindrance[] {
  return [...new Tracer(problem, schedule).trace(task)];
}

class Tracer {
  private readonly occupancy: Occupancy;
  private readonly seen = new Set<Placed>();
  private readonly seenBeforeBreak = new Set<Placed>();
  /** The task at hand, and those that a longest wait ties to it. They would move together. */
  private moving = new Set<Placed>();
  /** How much sooner the task at hand is asked to start: more than a minute where one tied to it must clear a break. */
  private lead = 1;

  constructor(
    private readonly problem: Problem,
    private readonly schedule: Schedule,
  ) {
    this.occupancy = new Occupancy(problem, schedule);
  }

  *trace(first: TaskRef): Generator<Hindrance> {
    for (let placed = this.occupancy.at(first); placed && this.isNew(placed);) {
      this.moving.add(placed);
      let cause = this.causeAt(placed, placed.start - this.lead) ?? this.freeCause(placed);
      yield { of: refOf(placed), cause };
      const sooner = this.lastStartBefore(placed, cause);
      const missed = sooner < this.problem.now ? undefined : this.causeAt(placed, sooner);
      if (missed) yield { of: refOf(placed), cause: (cause = missed), beforeBreak: true };
      if (cause.kind !== 'maxWait') [this.moving, this.lead] = [new Set(), 1];
      placed = cause.waitsFor && this.occupancy.at(cause.waitsFor);
    }
  }

  /** A task may come up twice: once for the last minute, and once for clearing a break. */
  private isNew(placed: Placed): boolean {
    const seen = this.lead > 1 ? this.seenBeforeBreak : this.seen;
    if (seen.has(placed)) return false;
    seen.add(placed);
    return true;
  }

  private causeAt(placed: Placed, start: number): Cause | undefined {
    return this.hardCause(placed, start) ?? this.softCause(placed, placed.start - start);
  }

  private freeCause({ start }: Placed): Cause {
    return { kind: start < this.problem.now + (this.problem.freeze ?? 0) ? 'freeze' : 'choice' };
  }

  private hardCause(placed: Placed, start: number): Cause | undefined {
    const { spec, option, batch } = placed;
    if (spec.started) return { kind: 'started' };
    if (spec.pin?.start === placed.start) return { kind: 'pin' };
    const followed = spec.after.flatMap((task) => this.occupancy.at({ batch, task }) ?? []);
    const last = followed
      .filter((other) => !this.moving.has(other))
      .sort((a, b) => b.end - a.end)
      .at(0);
    const isPast = last?.spec.started?.done && last.end + (option.minWait ?? 0) <= this.problem.now;
    if (last && !isPast && last.end + (option.minWait ?? 0) > start) return { kind: 'order', waitsFor: refOf(last) };
    if (start < (spec.release ?? -Infinity) && (spec.release ?? 0) > this.problem.now) return { kind: 'release' };
    if (start < this.problem.now) return { kind: 'now' };
    const end = this.endFrom(option, start);
    if (end === undefined) return { kind: 'calendar' };
    for (const use of option.duration > 0 ? option.uses : []) {
      const claim = this.occupancy.obstacle(use, start, end, this.moving);
      if (claim) return this.causeOf(claim, use.resource);
    }
    return this.occupancy
      .washesBefore(placed)
      .map((wash) => this.washCause(wash, start))
      .find(Boolean);
  }

  private causeOf({ by, from, to, isCrew }: Claim, resource: number): Cause {
    if (!by) return { kind: 'downtime', resource, from, to };
    const taker =
      isCrew || to === by.end ? undefined : this.occupancy.followersOf(by).find(({ start }) => start === to);
    return { kind: 'resource', resource, waitsFor: refOf(taker ?? by), holder: taker && refOf(by) };
  }

  private washCause({ resource, changeover, freeFrom, previous }: Wash, start: number): Cause | undefined {
    const { duration, crew = [], calendar } = changeover;
    const [begin, wash] = [start - duration, { kind: 'changeover', resource, duration } as const];
    if (begin < freeFrom && !(previous && this.moving.has(previous)))
      return { ...wash, waitsFor: previous && refOf(previous) };
    if (crew.length === 0) return undefined;
    if (begin < this.problem.now) return wash;
    const hours = this.calendarOf(calendar);
    if (hours && !fitsOneStretch(hours, begin, duration)) return { ...wash, needsCrew: true };
    const claim = crew.map((use) => this.occupancy.obstacle(use, begin, start, this.moving)).find(Boolean);
    return claim && { ...wash, needsCrew: true, waitsFor: claim.by && refOf(claim.by) };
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

  private limitCause(limit: Limit, { start, end }: Placed): Cause | undefined {
    if (limit.kind === 'maxWait') return { kind: 'maxWait', waitsFor: refOf(limit) };
    if (limit.kind === 'rule') return { kind: 'rule', rule: limit.rule, period: limit.period };
    if (limit.kind !== 'tank') return undefined;
    const isOurs = ({ tank }: { tank: number }): boolean => tank === limit.tank;
    const other = this.occupancy.all.find(
      (each) =>
        !this.seen.has(each) &&
        ((each.end === start && each.option.fills?.some(isOurs)) ||
          (each.start === end && each.option.draws?.some(isOurs))),
    );
    return { kind: 'tank', tank: limit.tank, waitsFor: other && refOf(other) };
  }

  /** The last start that the break or downtime in its way would have allowed. */
  private lastStartBefore({ option, start }: Placed, cause: Cause): number {
    if (cause.kind === 'downtime') return cause.from - option.duration;
    const stops =
      cause.kind === 'calendar' ? (this.calendarOf(option.calendar) ?? []).filter((_, index) => index % 2 === 0) : [];
    const starts = stops.map((stop) => stop - (option.pausable ? 1 : option.duration));
    return starts.findLast((time) => time < start && this.endFrom(option, time) !== undefined) ?? -Infinity;
  }

  /** Nothing where its calendar does not allow this start. */
  private endFrom({ calendar, duration, pausable }: Option, start: number): number | undefined {
    const hours = duration > 0 ? this.calendarOf(calendar) : undefined;
    const end = hours ? endOfWork(hours, start, duration) : start + duration;
    return pausable || end === start + duration ? end : undefined;
  }

  private calendarOf(index: number | undefined): Calendar | undefined {
    return index === undefined ? undefined : this.problem.calendars?.[index];
  }
}
