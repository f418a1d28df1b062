import { check } from '../check/check';
import { compareScores, costTolerance, type Limit, LIMIT_KINDS, type Score } from '../problem/limits';
import type { Outcome, Solved } from '../problem/outcome';
import type { Problem } from '../problem/problem';
import type { Baseline } from '../problem/schedule';
import { randomExtension } from './arrivals';
import { bestSchedule, type Found, someSchedule } from './brute-force';
import type { Dice } from './dice';
import { countUnstarted, tasksOf } from './edits';
import { sameLimit, withLimits } from './limits';

// Each function lists what brute force shows to be false in an outcome.

export interface Claimed {
  readonly problem: Problem;
  readonly baseline: Baseline | undefined;
  readonly outcome: Outcome;
}

/** Enumeration cannot rule out every plan of more tasks than this. */
const MOST_TASKS = 5;

/** Past every limit of a random problem. */
const FAR_AHEAD = 30;

const keepsAll = ({ excess }: Score) => excess.every((amount) => amount === 0);
const shown = ({ schedule, score }: Found) => JSON.stringify({ score, schedule: [...schedule] });

export function scoreOf({ problem, baseline, outcome }: Claimed): Score | undefined {
  return 'schedule' in outcome ? check(problem, baseline, outcome.schedule).score : undefined;
}

/** That the schedule is valid, and that its cost, status and violations are its own. */
export function* falseReports({ problem, baseline, outcome }: Claimed): Generator<string> {
  if (!('schedule' in outcome)) {
    if (!problem.batches.some(({ lags }) => lags)) yield `${outcome.status}, though there are no lags`;
    return;
  }
  const { faults, score } = check(problem, baseline, outcome.schedule);
  yield* faults;
  if (Math.abs(score.cost - outcome.cost) > costTolerance(score.cost)) yield `costs ${score.cost}, not ${outcome.cost}`;
  for (const [index, kind] of LIMIT_KINDS.entries()) {
    const told = outcome.violations.reduce((sum, { limit, excess }) => sum + (limit.kind === kind ? excess : 0), 0);
    if (told !== (kind === 'freeze' ? 0 : score.excess[index]))
      yield `${kind} excess is ${score.excess[index]}, not ${told}`;
  }
  const status = outcome.violations.length > 0 ? 'relaxed' : outcome.proved ? 'optimal' : 'feasible';
  if (outcome.status !== status) yield `is ${status}, not ${outcome.status}`;
}

/** That nothing beats a proof or the bound. */
export function* falseBounds(claimed: Claimed): Generator<string> {
  const { problem, baseline, outcome } = claimed;
  const score = scoreOf(claimed);
  const proved = 'proved' in outcome ? outcome.proved : outcome.status === 'infeasible';
  if (score && outcome.bound > score.cost + costTolerance(score.cost)) yield `bound ${outcome.bound} is above the cost`;
  if (proved) {
    const better = bestSchedule(problem, { baseline }, score);
    if (better) yield `${JSON.stringify(score ?? outcome.status)} was proved, but there is ${shown(better)}`;
    return;
  }
  const asWell = (other: Score) =>
    score ? compareScores({ ...other, cost: 0 }, { ...score, cost: 0 }) <= 0 : keepsAll(other);
  const wanted = (other: Score) => asWell(other) && other.cost < outcome.bound - costTolerance(other.cost);
  const cheaper = someSchedule(problem, { baseline, wanted });
  if (cheaper) yield `the bound is ${outcome.bound}, but there is ${shown(cheaper)}`;
}

/** That no window excludes a plan that lets no further limit go, of the problem or of some random extensions. */
export function* falseWindows({ problem, outcome }: Claimed, dice: Dice, extensions: number): Generator<string> {
  if (!('windows' in outcome)) return;
  const holds = (limit: Limit) => !outcome.violations.some((violation) => sameLimit(violation.limit, limit));
  const rest = withLimits(problem, undefined, holds).problem;
  const room = Math.min(2, MOST_TASKS - countUnstarted(rest));
  for (const extended of [rest, ...dice.times(extensions, extensions, () => randomExtension(dice, rest, room))]) {
    if (!someSchedule(extended, { wanted: keepsAll })) continue;
    for (const { batch, task } of tasksOf(extended)) {
      const index =
        problem.batches.find(({ id }) => id === batch.id)?.tasks.findIndex(({ id }) => id === task.id) ?? -1;
      if (index < 0 || task.started) continue;
      const { earliest, latest } = (outcome.windows.get(batch.id) ?? [])[index];
      for (const outside of [{ to: earliest - 1 }, ...(latest === null ? [] : [{ from: latest + 1 }])]) {
        const found = someSchedule(extended, { wanted: keepsAll, within: { task, ...outside } });
        if (!found) continue;
        const where = extended === rest ? '' : ` of ${JSON.stringify(extended)}`;
        return yield `window ${earliest} to ${latest} of ${batch.id} ${task.id} excludes ${shown(found)}${where}`;
      }
    }
  }
}

/** That some plan which keeps every limit starts each task at each end of its window. */
export function* looseWindows(problem: Problem, { windows }: Solved): Generator<string> {
  for (const { batch, task } of tasksOf(problem)) {
    const { earliest, latest } = (windows.get(batch.id) ?? [])[batch.tasks.indexOf(task)];
    for (const within of [
      { task, to: earliest },
      { task, from: latest ?? earliest + FAR_AHEAD },
    ]) {
      if (!someSchedule(problem, { wanted: keepsAll, within }))
        yield `window ${earliest} to ${latest} of ${batch.id} ${task.id} is loose at its ${'to' in within ? 'start' : 'end'}`;
    }
  }
}

/** That the limits of each clash marked minimal cannot all hold, and that all but any one of them can. */
export function* falseClashes({ problem, baseline, outcome }: Claimed): Generator<string> {
  const canHold = (limits: readonly Limit[]): boolean => {
    const only = withLimits(problem, baseline, (limit) => limits.some((other) => sameLimit(limit, other)));
    return someSchedule(only.problem, { baseline: only.baseline, wanted: keepsAll }) !== undefined;
  };
  // A hold is let go here by taking it out, and the changeover that it spares would then come back.
  if (problem.resources.some(({ holdsWithoutChangeover }) => holdsWithoutChangeover)) return;
  for (const { limit, limits, minimal } of (outcome as Partial<Solved>).violations ?? []) {
    const clash = JSON.stringify(limits);
    if (!sameLimit(limit, limits[0])) yield `${clash} does not begin with ${JSON.stringify(limit)}`;
    if (!minimal) continue;
    if (canHold(limits)) yield `${clash} is no clash`;
    for (const spare of limits) {
      if (!canHold(limits.filter((other) => other !== spare))) yield `${clash} can spare ${JSON.stringify(spare)}`;
    }
  }
}
