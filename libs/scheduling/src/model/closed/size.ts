import { meaningOf } from '@panfloor/constraints';
import type { OpenModel } from '../open/open-model';
import { pausingIntervalsOf, stretchesOf } from './breaks';
import { needsSuccessors } from './changeovers';
import { periodsUpTo } from './rules';
import { changesOf } from './tanks';
import { membershipsOf } from './upkeep';

/** Up to this many activities on a resource, each pair that cannot overlap gets a literal. */
export const MOST_ORDERED = 130;
const MOST_TASKS = 700;
/** Successors, ranks and tank levels take literals in the square of their number. */
const MOST_SQUARED = 70;
const MOST_PERIOD_TERMS = 20_000;
const MOST_MEMBERSHIPS = 8000;
/** Work that gives up units in its breaks takes an interval for each stretch of working time. */
const MOST_PIECES = 3000;

/** Whether a closed model of this model is small enough to build and search. */
export function isSearchable(model: OpenModel, reach: number): boolean {
  const { problem, resources } = model;
  const tasks = model.nodes().length;
  if (tasks > MOST_TASKS) return false;
  const changeoversFit = resources.all.every((resource) => {
    const most = needsSuccessors(problem, resource) ? MOST_SQUARED : MOST_ORDERED;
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
    membershipsOf(model) <= MOST_MEMBERSHIPS &&
    pausingIntervalsOf(model) + pausingCrewsOf(model) <= MOST_PIECES &&
    rulesFit &&
    (problem.tanks ?? []).every((_, tank) => changesOf(model, tank).length <= 2 * MOST_SQUARED)
  );
}

function pausingCrewsOf({ problem, resources }: OpenModel): number {
  let count = 0;
  for (const machine of resources.all) {
    const pausing = machine.resource.changeovers?.filter(({ pausable, crew }) => pausable && crew?.length) ?? [];
    for (const { family } of pausing.length > 0 ? machine.activities : [])
      for (const { to, calendar } of pausing) if (to === family) count += stretchesOf(problem, calendar);
  }
  return count;
}
