import { BoxFilter } from '../boxes/box-filter';
import { ChoiceFilter } from '../choices/choice-filter';
import { layoutOf } from '../choices/layout-of';
import { FAR } from '../engine/literal';
import { domainsOf } from '../languages/machine';
import type { Demand, Filter } from '../open/filter';
import { isDecided, Judge } from '../open/judge';
import type { Method } from '../open/sequence-propagator';
import { NO_FUTURE } from '../rules/future';
import { BEYOND_REPAIR } from '../rules/limits';
import { meaningOf } from '../rules/meaning-of';
import type { RuleSpec } from '../rules/spec';
import { gaugeOf } from '../rules/views';
import { algorithmsFor, bearingOf, narrowingsFor } from './algorithms';
import { averageFilters, sumFilters } from './sum';

/** A kind that is filtered on bounds gets a literal for each value only up to this many. */
const FEW_CHOICES = 128;

/** `isThorough` gives an edit distance the budget of a single question, and not the planner's. */
export function methodOf(spec: RuleSpec, isThorough = false): Method {
  const meaning = meaningOf(spec);
  const least = isThorough ? gaugeOf(spec).least : undefined;
  return {
    priority: spec.kind === 'sum' || spec.kind === 'among' ? 1 : 2,
    filtersFor(demand) {
      const { future, domains } = demand;
      const judge = new Judge(demand, (word) => {
        if (least) return Math.min(least(domainsOf(word), future ?? NO_FUTURE).cost, BEYOND_REPAIR);
        return future ? meaning.certainViolation(word, future) : meaning.violation(word);
      });
      return demand.terms.every((term) => isDecided(term, domains)) ? [judge] : [...filtersOf(spec, demand), judge];
    },
  };
}

function filtersOf(spec: RuleSpec, demand: Demand): Filter[] {
  const { future = NO_FUTURE, domains, cost } = demand;
  const most = domains.max(cost) < FAR ? domains.max(cost) : Infinity;
  const totals = totalsOf(spec, demand, most);
  const narrowings = narrowingsFor(spec, future, most).map((narrow) => new BoxFilter(demand, narrow));
  const onBounds = [...(totals ?? []), ...narrowings];
  const needsValues =
    (!totals && narrowings.length === 0) || spec.kind === 'nValue' || (spec.soft !== undefined && most > 0);
  const layout = layoutOf(demand, needsValues ? undefined : FEW_CHOICES);
  if (!layout)
    return spec.kind === 'allDifferent' ? filtersOf({ ...spec, kind: 'interDistance', gap: 1 }, demand) : onBounds;
  return [
    ...onBounds,
    ...algorithmsFor({ spec, layout, future, most }).map((each) => new ChoiceFilter(demand, layout, each)),
  ];
}

function totalsOf(spec: RuleSpec, demand: Demand, most: number): Filter[] | undefined {
  if (bearingOf(spec, most) !== 'bound') return undefined;
  if (spec.kind === 'sum') return sumFilters(spec, demand);
  return spec.kind === 'average' && most === 0 ? averageFilters(spec, demand) : undefined;
}
