import type { Problem } from '../problem';
import { checkBatch } from './batches';
import { checkResource, checkTank } from './fixtures';
import { checkRule } from './rules';
import { distinctIds, each, stretches, weight, whole } from './values';

/** The solver trusts its problem, so a stranger's is first searched for wrong numbers, indexes, ids and cycles. */
export function refuseMalformed(problem: Problem): void {
  const { resources, batches, calendars = [], tanks = [], rules = [] } = problem;
  whole('now', problem.now);
  whole('freeze', problem.freeze ?? 0);
  weight('makespanWeight', problem.makespanWeight);
  weight('changeWeight', problem.changeWeight ?? 0);
  weight('changeoverWeight', problem.changeoverWeight ?? 0);
  if (problem.hedging) for (const key of ['near', 'slip'] as const) whole(`hedging.${key}`, problem.hedging[key]);
  each('calendars', calendars, (calendar, path) => stretches(path, calendar));
  each('resources', resources, (resource, path) => checkResource(problem, resource, path));
  each('tanks', tanks, checkTank);
  distinctIds('batches', batches);
  each('batches', batches, (batch, path) => checkBatch(problem, batch, path));
  distinctIds('rules', rules);
  each('rules', rules, (rule, path) => checkRule(problem, rule, path));
}
