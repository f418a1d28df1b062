import { overrunsOf } from '../../cost/tank';
import type { Limit } from '../../problem/limits';
import type { Option, Problem } from '../../problem/problem';
import { periodOf } from '../../problem/rule-price';
import type { Placement, Schedule } from '../../problem/schedule';
import { ownersOf } from './neighbourhood';

interface Placed {
  readonly batch: string;
  readonly option: Option;
  readonly placement: Placement;
}

/** The batches that these limits concern in a schedule. */
export function batchesOf(limits: readonly Limit[], problem: Problem, schedule: Schedule): string[] {
  const named = limits.flatMap((limit) => {
    if (limit.kind === 'tank') return overrunning(limit.tank, problem, schedule);
    const rule = limit.kind === 'rule' ? problem.rules?.find(({ id }) => id === limit.rule) : undefined;
    if (!rule || limit.kind !== 'rule' || rule.scope.per === 'batches') return ownersOf(limit, problem);
    const { scope, series } = rule;
    const isInside = ({ option, placement }: Placed): boolean =>
      scope.per === 'period'
        ? periodOf(scope, placement.end) === limit.period
        : option.uses.some(({ resource }) => resource === scope.resource);
    const members = placedIn(problem, schedule).filter(({ option }) => option.values?.[series] !== undefined);
    return members.filter(isInside).map(({ batch }) => batch);
  });
  return [...new Set(named)];
}

/** The resources that these batches can use in work that is not done. */
export function resourcesOf(batches: readonly string[], problem: Problem): number[] {
  const ids = new Set(batches);
  const tasks = problem.batches.flatMap(({ id, tasks }) => (ids.has(id) ? tasks : []));
  const uses = tasks.flatMap(({ started, options }) => (started?.done ? [] : options.flatMap((option) => option.uses)));
  return [...new Set(uses.map(({ resource }) => resource))].sort((a, b) => a - b);
}

function placedIn({ batches }: Problem, schedule: Schedule): Placed[] {
  return batches.flatMap(({ id, tasks }) =>
    (schedule.get(id) ?? []).flatMap((placement, index) =>
      placement ? [{ batch: id, option: tasks[index].options[placement.option], placement }] : [],
    ),
  );
}

/** The batches that draw from the tank when it goes below empty, or fill it when it goes above full. */
function overrunning(tank: number, problem: Problem, schedule: Schedule): string[] {
  return overrunsOf(problem, schedule, tank).flatMap(({ flows }) => flows.flatMap(({ batch }) => batch ?? []));
}
