import { meaningOf } from '@panfloor/constraints';
import type { OpenModel } from '../open/open-model';
import { needsSuccessors } from './changeovers';
import { periodsUpTo } from './rules';
import { changesOf } from './tanks';

/** Up to this many activities on a resource, each pair that cannot overlap gets a literal. */
export const MOST_ORDERED = 130;
const MOST_TASKS = 700;
/** Successors, ranks and tank levels take literals in the square of their number. */
const MOST_SQUARED = 70;
const MOST_PERIOD_TERMS = 20_000;

/** Whether a closed model of this model is small enough to build and search. */
export function isSearchable(model: OpenModel, reach: number): boolean {
  const { problem, resources } = model;
  const tasks = model.nodes().length;
  if (tasks > MOST_TASKS) return false;
  const changeoversFit = resources.all.every((resource) => {
    const most = needsSuccessors(resource, problem.resources[resource.index].last?.family)
      ? MOST_SQUARED
      : MOST_ORDERED;
    return !resource.gaps || resource.activities.length <= most;
  });
  const rulesFit = (problem.rules ?? []).every(({ scope, spec }) => {
    if (scope.per === 'period') return periodsUpTo(scope, reach) * tasks <= MOST_PERIOD_TERMS;
    return (
      scope.per === 'batches' ||
      !meaningOf(spec).dependsOnOrder ||
      resources.all[scope.resource].activities.length <= MOST_SQUARED
    );
  });
  return (
    changeoversFit &&
    rulesFit &&
    (problem.tanks ?? []).every((_, tank) => changesOf(model, tank).length <= 2 * MOST_SQUARED)
  );
}
