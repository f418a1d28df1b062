import { changeoversIn, isPriced, priceOf } from '../problem/changeovers';
import type { Option, Problem, Rule, Task } from '../problem/problem';
import { nearPeriods, periodOf, type Periods, RulePrice } from '../problem/rule-price';
import type { Baseline, Placement, Schedule } from '../problem/schedule';
import { scoreBatch } from './batch';
import { type FullScore, Tally } from './tally';
import { flowsOf, LevelSweep } from './tank';

interface Placed {
  readonly index: number;
  readonly task: Task;
  readonly option: Option;
  readonly placement: Placement;
}

/** What a valid schedule costs, and each limit that it exceeds, the freeze included. */
export function scoreOf(problem: Problem, baseline: Baseline | undefined, schedule: Schedule): FullScore {
  const tally = new Tally();
  let lastEnd = problem.now;
  for (const batch of problem.batches) {
    lastEnd = Math.max(lastEnd, scoreBatch(tally, problem, baseline, batch, schedule));
  }
  tally.cost += problem.makespanWeight * (lastEnd - problem.now) + changeoverCostOf(problem, schedule);
  problem.tanks?.forEach((_, tank) => {
    const excess = new LevelSweep(problem, tank).run(flowsOf(problem, schedule, tank));
    if (excess > 0) tally.breach({ kind: 'tank', tank }, excess);
  });
  if (problem.rules?.length) {
    const byBatch = placedByBatch(problem, schedule);
    const all = [...byBatch.values()].flat();
    for (const rule of problem.rules) scoreRule(tally, rule, byBatch, all);
  }
  return tally;
}

export function changeoverCostOf(problem: Problem, schedule: Schedule): number {
  if (!problem.resources.some(({ changeovers }) => changeovers?.some((each) => isPriced(problem, each)))) return 0;
  const all = changeoversIn(problem, schedule);
  return all.reduce((sum, { changeover, next }) => sum + priceOf(problem, changeover, next.placement.start), 0);
}

function placedByBatch({ batches }: Problem, schedule: Schedule): Map<string, Placed[]> {
  const byBatch = new Map<string, Placed[]>();
  for (const { id, tasks } of batches) {
    const placed: Placed[] = [];
    schedule.get(id)?.forEach((placement, index) => {
      const task = tasks[index];
      if (placement) placed.push({ index, task, option: task.options[placement.option], placement });
    });
    byBatch.set(id, placed);
  }
  return byBatch;
}

function scoreRule(tally: Tally, rule: Rule, byBatch: ReadonlyMap<string, Placed[]>, all: readonly Placed[]): void {
  const { scope, series, history = [] } = rule;
  if (scope.per === 'period') return scorePeriods(tally, rule, scope, all);
  const members =
    scope.per === 'resource'
      ? runningOrder(scope.resource, all)
      : scope.batches
          .flatMap((id) => byBatch.get(id) ?? [])
          .filter(({ index }) => index < (scope.firstTasks ?? Infinity));
  const word = history.concat(members.flatMap(({ option }) => option.values?.[series] ?? []));
  charge(tally, new RulePrice(rule).price(word));
}

function charge(tally: Tally, { rule, cost, excess }: RulePrice, period?: number): void {
  tally.cost += cost;
  if (excess > 0) tally.breach({ kind: 'rule', rule: rule.id, ...(period !== undefined && { period }) }, excess);
}

function runningOrder(machine: number, all: readonly Placed[]): Placed[] {
  const runsHere = ({ task, option }: Placed): boolean =>
    !task.started &&
    option.duration > 0 &&
    option.uses.some(({ resource, units }) => resource === machine && units > 0);
  return all.filter(runsHere).sort((a, b) => a.placement.start - b.placement.start);
}

function scorePeriods(tally: Tally, rule: Rule, periods: Periods, all: readonly Placed[]): void {
  const words = Array.from({ length: nearPeriods(periods) }, (): number[] => []);
  if (rule.history && periods.bounds.length > 0) words[0] = [...rule.history];
  for (const { option, placement } of all) {
    const value = option.values?.[rule.series];
    if (value === undefined) continue;
    const period = periodOf(periods, placement.end);
    if (period >= 0) (words[period] ??= []).push(value);
  }
  const pricing = new RulePrice(rule);
  words.forEach((word, period) => charge(tally, pricing.priceInPeriod(word, period), period));
}
