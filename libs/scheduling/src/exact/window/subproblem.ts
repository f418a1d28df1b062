import { atLeast, atMost, FAR, not } from '@panfloor/constraints';
import type { ClosedModel } from '../../model/closed/closed-model';
import { unitsOf } from '../../model/open/resource-model';
import { flowsOfOption } from '../../problem/flows';
import { awaitedBy } from '../../problem/order';
import type { Batch, Option, Outage, Problem, Rule, Tank, Task } from '../../problem/problem';
import { periodOf, type Periods } from '../../problem/rule-price';
import type { Placement, Placements, Schedule } from '../../problem/schedule';
import { hasUpkeep, upkeepIn, withUpkeep } from '../../problem/upkeep';
import { takenBy } from '../../problem/uses';

/** Some batches as a problem of their own, in which all other work stays where a schedule has it. */
export interface Subproblem {
  readonly problem: Problem;
  readonly schedule: Schedule;
  readonly stretch: Stretch;
  /** The other work within the stretch, or within a changeover of it. */
  readonly bookings: readonly Fixed[];
  /** By batch id: where the other work that it follows, or that follows it, narrows its stretch. */
  readonly narrowed: ReadonlyMap<string, Stretch>;
}

/** The stretch of time in which a subproblem knows the other work. Its own batches must stay within it. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

interface Fixed {
  readonly batch: string;
  readonly task: Task;
  readonly option: Option;
  readonly placement: Placement;
}

/** A batch of started tasks that stand for what the other work adds to periods, and for its last end. */
const OTHERS = '\0others';
const BOTTOMLESS: Tank = { capacity: FAR, level: FAR >> 1 };

/**
 * It leaves out what it cannot say: the crews of other work's changeovers, rules on a running order, the
 * limits of upkeeps, which stay where they are, and all beyond the stretch. So what is better in a subproblem must still be tried in the whole.
 */
export function subproblemOf(
  whole: Problem,
  schedule: Schedule,
  batches: readonly Batch[],
  stretch: Stretch,
): Subproblem {
  const ids = new Set(batches.map(({ id }) => id));
  const fixed = whole.batches.flatMap((batch) => (ids.has(batch.id) ? [] : fixedIn(batch, schedule)));
  const rules = (whole.rules ?? []).flatMap((rule) => ruleIn(rule, ids, fixed, stretch) ?? []);
  const others = standIns(fixed, rules, stretch);
  const longest = whole.resources.reduce(
    (most, { changeovers = [] }) => changeovers.reduce((sum, { duration }) => Math.max(sum, duration), most),
    0,
  );
  const bookings = fixed.filter(
    ({ option, placement }) =>
      option.duration > 0 && placement.freed > stretch.from - longest && placement.start < stretch.to + longest,
  );
  const outages = outagesIn(whole, schedule, bookings, stretch);
  const problem: Problem = {
    ...whole,
    final: false,
    batches: [...batches, { id: OTHERS, tasks: others.map(({ task }) => task) }],
    resources: whole.resources.map((resource, index) => ({ ...resource, outages: outages[index], upkeep: undefined })),
    tanks: whole.tanks?.map((_, tank) => tankIn(whole, tank, fixed, stretch)),
    rules: rules.length > 0 ? rules : undefined,
  };
  const own = batches.map(({ id }): [string, Placements] => [id, schedule.get(id) ?? []]);
  return {
    problem,
    stretch,
    bookings,
    narrowed: narrowedBy(whole, schedule, ids, stretch),
    schedule: new Map([...own, [OTHERS, others.map(({ placement }) => placement)]]),
  };
}

/** Keeps the subproblem's tasks within its stretch, and a changeover away from the other work. */
export function confine(closed: ClosedModel, { stretch, bookings, narrowed }: Subproblem): void {
  const { engine, model } = closed;
  const unless = not(closed.guard);
  for (const [id, { nodes }] of model.batches) {
    const { from, to } = narrowed.get(id) ?? stretch;
    for (const { start, end, present } of nodes.filter((node) => node !== undefined)) {
      engine.addClause([unless, not(present), atLeast(start, from)]);
      engine.addClause([unless, not(present), atMost(end.variable, to - end.offset)]);
    }
  }
  for (const { gaps, activities, index } of model.resources.all) {
    if (!gaps) continue;
    for (const { option, placement, task } of bookings) {
      if (task.started || unitsOf(option, index) === 0) continue;
      const freed = option.holds === index ? placement.freed : placement.end;
      for (const { start, end, endOffset, family, presence } of activities) {
        const [before, after] = [gaps.direct(family, option.family), gaps.direct(option.family, family)];
        if (before + after === 0) continue;
        const endsBefore = atMost(end, placement.start - before - endOffset);
        engine.addClause([unless, not(presence), endsBefore, atLeast(start, freed + after)]);
      }
    }
  }
}

/** A schedule of the whole, with what a schedule of a subproblem says of it. */
export function withMoves(problem: Problem, whole: Schedule, part: Schedule): Schedule {
  const moved = new Map([...whole, ...[...part].filter(([id]) => id !== OTHERS)]);
  return hasUpkeep(problem) ? withUpkeep(problem, moved, upkeepIn(whole)) : moved;
}

/** A batch of which other work awaits only one task keeps its present end, or any sooner. */
function narrowedBy(
  { batches }: Problem,
  schedule: Schedule,
  ids: ReadonlySet<string>,
  stretch: Stretch,
): Map<string, Stretch> {
  const narrowed = new Map<string, Stretch>();
  const narrow = (id: string, from: number, to: number): void => {
    const old = narrowed.get(id) ?? stretch;
    narrowed.set(id, { from: Math.max(old.from, from), to: Math.min(old.to, to) });
  };
  for (const later of batches) {
    for (const { batch: earlier, task } of later.after ? awaitedBy(later, batches) : []) {
      if (ids.has(later.id) === ids.has(earlier.id)) continue;
      const starts = fixedIn(later, schedule).flatMap(({ task, placement }) => (task.started ? [] : placement.start));
      const ends = fixedIn(earlier, schedule).map(({ placement }) => placement.end);
      if (ids.has(earlier.id)) narrow(earlier.id, -FAR, Math.max(Math.min(...starts), ...ends));
      else narrow(later.id, Math.min(schedule.get(earlier.id)?.[task]?.end ?? -FAR, ...starts), FAR);
    }
  }
  return narrowed;
}

function fixedIn({ id, tasks }: Batch, schedule: Schedule): Fixed[] {
  const fixed: Fixed[] = [];
  schedule.get(id)?.forEach((placement, index) => {
    const task = tasks[index];
    if (placement) fixed.push({ batch: id, task, option: task.options[placement.option], placement });
  });
  return fixed;
}

function outagesIn(whole: Problem, schedule: Schedule, fixed: readonly Fixed[], { from, to }: Stretch): Outage[][] {
  const { resources } = whole;
  const all = resources.map(({ outages = [] }) => outages.filter((outage) => outage.to > from && outage.from < to));
  for (const { option, placement } of fixed) {
    for (const use of option.uses) {
      const until = option.holds === use.resource ? placement.freed : placement.end;
      all[use.resource].push(...takenBy(whole, use, placement.start, until));
    }
  }
  for (const { resource, upkeep, start } of hasUpkeep(whole) ? upkeepIn(schedule) : []) {
    const { duration = 0, crew = [] } = resources[resource].upkeep?.[upkeep] ?? {};
    for (const use of start < to && start + duration > from ? [{ resource, units: 1 }, ...crew] : [])
      all[use.resource].push({ from: start, to: start + duration, units: use.units });
  }
  return all;
}

/** Only flows at an instant can be deliveries, so a tank with others is left to the trial in the whole. */
function tankIn(whole: Problem, tank: number, fixed: readonly Fixed[], stretch: Stretch): Tank {
  const { capacity, level, deliveries = [] } = whole.tanks?.[tank] as Tank;
  const changes = [...deliveries];
  for (const { option, placement, task } of fixed) {
    if (task.started?.done || !(option.draws ?? option.fills)) continue;
    for (const { from, to, amount } of flowsOfOption(whole, tank, option, placement.start, placement.end)) {
      if (from < to) return BOTTOMLESS;
      if (amount > 0 || !task.started) changes.push({ at: from, amount });
    }
  }
  return {
    capacity,
    level: changes.reduce((sum, { at, amount }) => sum + (at < stretch.from ? amount : 0), level),
    deliveries: changes.filter(({ at }) => at >= stretch.from && at <= stretch.to),
  };
}

function ruleIn(rule: Rule, ids: ReadonlySet<string>, fixed: readonly Fixed[], stretch: Stretch): Rule | undefined {
  const { scope, series, history = [] } = rule;
  if (scope.per === 'resource') return undefined;
  if (scope.per === 'period') return periodsIn(rule, scope, stretch);
  const inside = scope.batches.filter((id) => ids.has(id));
  if (inside.length === 0) return undefined;
  if (inside.length === scope.batches.length) return rule;
  // A rule on several batches does not depend on order.
  const members = new Set(scope.batches);
  const values = fixed.flatMap(({ batch, option }) => (members.has(batch) ? (option.values?.[series] ?? []) : []));
  return { ...rule, scope: { ...scope, batches: inside }, history: [...history, ...values] };
}

function periodsIn(rule: Rule, scope: Periods, { from, to }: Stretch): Rule | undefined {
  const overlaps = (period: number): boolean => scope.bounds[2 * period + 1] >= from && scope.bounds[2 * period] < to;
  const bounds = scope.bounds.filter((_, index) => overlaps(index >> 1));
  return bounds.length > 0
    ? { ...rule, scope: { ...scope, bounds }, history: overlaps(0) ? rule.history : [] }
    : undefined;
}

function standIns(
  fixed: readonly Fixed[],
  rules: readonly Rule[],
  { from }: Stretch,
): Pick<Fixed, 'task' | 'placement'>[] {
  const counts = ({ option, placement }: Fixed): boolean =>
    rules.some(
      ({ scope, series }) =>
        scope.per === 'period' && option.values?.[series] !== undefined && periodOf(scope, placement.end) >= 0,
    );
  const ends = fixed.filter(counts).map(({ option, placement }) => ({ end: placement.end, values: option.values }));
  ends.push({ end: fixed.reduce((last, { placement }) => Math.max(last, placement.end), from), values: undefined });
  return ends.map(({ end, values }, index) => ({
    task: {
      id: `${index}`,
      after: [],
      options: [{ duration: 0, uses: [], values }],
      started: { start: end, end, done: true },
    },
    placement: { start: end, end, option: 0, freed: end },
  }));
}
