import { check, type Checked } from '../check/check';
import { flowsOfOption, knownFlows } from '../problem/flows';
import { emptiesSlowly, isFirst } from '../problem/order';
import type { Batch, Option, Problem, Rule, Task } from '../problem/problem';
import type { Baseline, Former, Placement, Schedule } from '../problem/schedule';
import { hasUpkeep } from '../problem/upkeep';
import { without } from './edits';
import { BOTTOMLESS } from './limits';
import { upkeepFits, withoutUpkeep } from './upkeep-search';

/** A task whose option is chosen. */
export interface Slot {
  readonly task: Task;
  /** Undefined on a route that is not taken. */
  readonly option: Option | undefined;
  /** The slots in the plan that it follows. */
  readonly after: Slot[];
  placement: Placement | undefined;
}

/** By batch, in the order of its tasks. */
export type Slots = readonly (readonly Slot[])[];

export function scheduleOf({ batches }: Problem, slots: Slots): Map<string, (Placement | null)[]> {
  return new Map(slots.map((row, index) => [batches[index].id, row.map(({ placement }) => placement ?? null)]));
}

/**
 * Checks a schedule after making each task keep its vessel for as long as it should and can. It leaves the upkeeps out
 * of the schedule, and only sees that some fit.
 */
export function checkHolding(problem: Problem, baseline: Baseline | undefined, schedule: Schedule): Checked {
  const judge = (): Checked => {
    if (!hasUpkeep(problem)) return check(problem, baseline, schedule);
    const plain = check(withoutUpkeep(problem), baseline, schedule);
    const isValid = plain.faults.length > 0 || upkeepFits(problem, schedule);
    return isValid ? plain : { ...plain, faults: ['no upkeeps fit'] };
  };
  let checked = judge();
  if (checked.faults.length > 0 || checked.score.excess[0] === 0) return checked;
  for (const { id, tasks } of problem.batches) {
    const placements = schedule.get(id) as (Placement | null)[];
    placements.forEach((plain, index) => {
      const holds = plain && tasks[index].options[plain.option].holds;
      if (!plain || holds == null) return;
      const starts = placements.map((next, at) =>
        next && !tasks[at].started && tasks[at].after.includes(index)
          ? next[emptiesSlowly(tasks[at].options[next.option], holds) ? 'end' : 'start']
          : plain.end,
      );
      for (let freed = Math.max(...starts); freed > plain.end; freed--) {
        placements[index] = { ...plain, freed };
        const held = judge();
        if (held.faults.length === 0) return void (checked = held);
      }
      placements[index] = plain;
    });
  }
  return checked;
}

/**
 * Judges the placed slots, given that all others start at `time` or later. No way to place the others has fewer faults,
 * less excess of any kind or a lower cost: each stands in as a ghost that uses nothing and starts as soon as it could.
 */
export function checkPartial(problem: Problem, baseline: Baseline | undefined, slots: Slots, time: number): Checked {
  const schedule = new Map<string, (Placement | null)[]>();
  const formers = new Map<string, Map<string, Former>>();
  const batches = problem.batches.map(
    ({ id, due, weight, earlyWeight, flowWeight, deadline, lags, after }, at): Batch => {
      const row = slots[at];
      const placements = row.map((slot) => (slot.option ? soonest(slot, time) : null));
      schedule.set(id, placements);
      if (baseline) formers.set(id, formersOf(problem, baseline.get(id), row, placements));
      const tasks = row.map((slot, index) => standIn(problem, slot, row, placements[index]));
      return {
        id,
        due,
        weight,
        // A ghost may end later than it seems to, and the first of them start later.
        earlyWeight: row.every(({ option, placement }) => placement || !option) ? earlyWeight : 0,
        flowWeight: row.some(({ placement }) => placement) ? flowWeight : 0,
        deadline,
        tasks,
        // A ghost has lost its place in the order, and may end later than it seems to.
        after:
          row.every(({ task, option, placement }) => placement || !option || !isFirst(task)) &&
          row.every(
            ({ task, option, after, placement }) =>
              placement ||
              task.after.length === 0 ||
              (option?.startsAfter === undefined && after.some((before) => before.placement)),
          )
            ? after?.map((each) => without(each, 'maxWait'))
            : undefined,
        lags: lags?.filter(({ from, to }) => row[from].option && row[to].placement),
      };
    },
  );
  const rules = problem.rules?.flatMap((rule) => ruleUntil(rule, time) ?? []);
  return checkHolding({ ...problem, batches, rules, tanks: tanksUntil(problem, slots, time) }, formers, schedule);
}

function soonest({ task, option, after, placement }: Slot, time: number): Placement {
  if (placement) return { start: placement.start, end: placement.end, freed: placement.end, option: 0 };
  let start = Math.max(time, task.release ?? time);
  const { minWait = 0, startsAfter } = option ?? {};
  for (const earlier of after.map((before) => soonest(before, time)))
    start = Math.max(start, startsAfter === undefined ? earlier.end + minWait : earlier.start + startsAfter);
  const end = start + (option?.duration ?? 0);
  return { start, end, freed: end, option: 0 };
}

function standIn(
  { rules }: Problem,
  { task, option, placement }: Slot,
  row: readonly Slot[],
  at: Placement | null,
): Task {
  if (!option || !at) return task;
  if (placement) return { ...task, options: [{ ...option, draws: undefined, fills: undefined }] };
  const { id, branch, startBy, pin, sameMachine } = task;
  const { duration, machine, maxWait } = option;
  const byPeriod = (series: number) => rules?.some((rule) => rule.series === series && rule.scope.per === 'period');
  const values = option.values?.map((value, series) => (byPeriod(series) ? undefined : value));
  return {
    id,
    branch,
    startBy,
    sameMachine,
    options: [{ duration, machine, maxWait, values, uses: [] }],
    after: option.startsAfter === undefined ? task.after.filter((before) => row[before].placement) : [],
    pin: pin && { machine: pin.machine, start: Math.min(pin.start ?? at.start, at.start) },
  };
}

/** What is settled of a rule: all of one on batches, and otherwise past periods and what no further value can cure. */
function ruleUntil(rule: Rule, time: number): Rule | undefined {
  const { scope, future } = rule;
  if (scope.per === 'batches') return rule;
  if (future?.count !== Infinity) return undefined;
  if (scope.per === 'resource') return { ...rule, shortfallWeight: 0 };
  const current = scope.bounds.find((_, index) => scope.bounds[index | 1] >= time) ?? Infinity;
  return { ...rule, scope: { ...scope, lookAheadTo: Math.min(scope.lookAheadTo, current) } };
}

/** A ghost may still start where the last plan had it, if that is not past. */
function formersOf(
  { now, freeze = 0 }: Problem,
  known: ReadonlyMap<string, Former> | undefined,
  row: readonly Slot[],
  placements: readonly (Placement | null)[],
): Map<string, Former> {
  const formers = new Map<string, Former>();
  row.forEach(({ task, option, placement }, index) => {
    const former = known?.get(task.id);
    const start = placements[index]?.start ?? now;
    if (!former) return;
    // A stand-in has only the option that was picked.
    const isKept = former.option === undefined || task.options[former.option] === option;
    if (placement || former.start <= start) formers.set(task.id, { ...former, option: isKept ? 0 : -1 });
    else if (former.start < now + freeze) formers.set(task.id, { machine: former.machine, start });
  });
  return formers;
}

/**
 * Flows before `time` are settled. The rest happen all at once, which keeps only the final level. They stand in as
 * deliveries. Of a tank with gradual flows, only the final level counts.
 */
function tanksUntil(problem: Problem, slots: Slots, time: number): Problem['tanks'] {
  return problem.tanks?.map(({ capacity, level }, tank) => {
    const known = knownFlows(problem, tank);
    if (known.some(({ from, to }) => from < to)) return BOTTOMLESS;
    const flows = slots
      .flat()
      .flatMap(({ task, option, placement }) =>
        option && !task.started
          ? flowsOfOption(problem, tank, option, placement?.start ?? time, placement?.end ?? time)
          : [],
      );
    const isGradual = flows.some(({ from, to }) => from < to);
    const all = [...known, ...flows];
    const settled = all.filter(({ to }) => to < time && !isGradual).map(({ to, amount }) => ({ at: to, amount }));
    const sum = (some: readonly { amount: number }[]) => some.reduce((total, { amount }) => total + amount, 0);
    return { capacity, level, deliveries: [...settled, { at: time, amount: sum(all) - sum(settled) }] };
  });
}
