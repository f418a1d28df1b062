import { type Future, ruleProblems } from '@panfloor/constraints';
import type { Problem, Rule, Scope } from '../problem';
import { each, MOST, optionalWholes, refuse, stretches, weight, whole } from './values';

export function checkRule(problem: Problem, rule: Rule, path: string): void {
  const { spec, series, scope, history = [], future } = rule;
  for (const fault of ruleProblems(spec)) refuse([path, 'spec', ...fault.path].join('.'), fault.message);
  whole(`${path}.series`, series);
  optionalWholes(path, rule, ['excessWeight'], 1);
  for (const key of ['shortfallWeight', 'softWeight'] as const) weight(`${path}.${key}`, rule[key] ?? 0);
  each(`${path}.history`, history, (value, at) => whole(at, value, -MOST));
  checkScope(problem, scope, `${path}.scope`);
  if (future) checkFuture(future, `${path}.future`);
}

function checkScope({ resources }: Problem, scope: Scope, path: string): void {
  switch (scope.per) {
    case 'batches':
      each(`${path}.batches`, scope.batches, (id, at) => typeof id === 'string' || refuse(at, "give a batch's id."));
      return optionalWholes(path, scope, ['firstTasks'], 0);
    case 'period':
      stretches(`${path}.bounds`, scope.bounds);
      return whole(`${path}.lookAheadTo`, scope.lookAheadTo, -MOST);
    case 'resource':
      if (resources[scope.resource]?.capacity !== 1) refuse(`${path}.resource`, 'give a resource of capacity 1.');
      return;
    default:
      refuse(`${path}.per`, 'give "batches", "period" or "resource".');
  }
}

function checkFuture({ values, count }: Future, path: string): void {
  if (count !== Infinity) whole(`${path}.count`, count);
  each(`${path}.values`, values, (ascending, at) => {
    let least = -MOST;
    each(at, ascending, (value, place) => {
      whole(place, value, least);
      least = value + 1;
    });
  });
}
