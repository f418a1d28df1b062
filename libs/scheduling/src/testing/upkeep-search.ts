import { check } from '../check/check';
import type { Problem } from '../problem/problem';
import { runningOrders } from '../problem/running-orders';
import type { PlannedUpkeep, Schedule } from '../problem/schedule';

export function withoutUpkeep(problem: Problem): Problem {
  return { ...problem, resources: problem.resources.map(({ upkeep, usage, ...rest }) => rest) };
}

const verdicts = new WeakMap<Problem['resources'], Map<string, boolean>>();

/** Whether some upkeeps make a schedule valid that is so without them. Enumeration asks the same many times. */
export function upkeepFits(problem: Problem, schedule: Schedule): boolean {
  const booked = problem.batches.map(({ id, tasks }) =>
    tasks.map(({ options }, index) => {
      const at = schedule.get(id)?.[index];
      const { uses = [], family, holds } = (at && options[at.option]) ?? {};
      return uses.length > 0
        ? `${id} ${index} ${at.start} ${at.end} ${at.freed} ${family} ${holds} ${JSON.stringify(uses)}`
        : '';
    }),
  );
  const [known, key] = [verdicts.get(problem.resources) ?? new Map(), `${problem.now} ${booked}`];
  if (!known.has(key))
    known.set(key, withValidUpkeep({ ...problem, rules: undefined, tanks: undefined }, schedule) !== undefined);
  verdicts.set(problem.resources, known);
  return known.get(key);
}

/**
 * The schedule with upkeeps that make it valid, if there are any. It tries each kind at each time in each gap of its
 * machine, and only `check` judges.
 */
function withValidUpkeep(problem: Problem, schedule: Schedule): Schedule | undefined {
  const orders = runningOrders(
    problem,
    schedule,
    problem.resources.map(({ upkeep }) => upkeep !== undefined),
  );
  const kinds = problem.resources.flatMap(({ upkeep = [] }, resource) =>
    upkeep.map((kind, index) => ({ resource, index, kind })),
  );
  const having = (planned: PlannedUpkeep[]): Schedule => {
    // The checker does not ask which task lists an upkeep.
    const [id, placements] = [...schedule].find(([, all]) => all.some(Boolean)) ?? [];
    const first = placements?.findIndex(Boolean);
    return placements
      ? new Map(schedule).set(id, placements.with(first, { ...placements[first], upkeep: planned }))
      : schedule;
  };
  const faultsOf = (planned: PlannedUpkeep[]) => check(problem, undefined, having(planned)).faults;

  function search(kind: number, place: number, planned: PlannedUpkeep[]): PlannedUpkeep[] | undefined {
    if (kind === kinds.length) return faultsOf(planned).length === 0 ? planned : undefined;
    const {
      resource,
      index,
      kind: { duration },
    } = kinds[kind];
    const order = orders[resource];
    const faults = faultsOf(planned);
    const own = faults.find((fault) => fault.startsWith(`upkeep ${index} of resource ${resource} `));
    if (faults.some((fault) => !/missing|needed by no task/.test(fault))) return undefined;
    if (!own) return search(kind + 1, 0, planned);
    const missing = Number(/missing before the task at (\d+)/.exec(own)?.[1]);
    for (let gap = place; gap < order.length && order[gap].placement.start <= missing; gap++) {
      const from = gap > 0 ? order[gap - 1].placement.end : problem.now;
      for (let start = from; start + duration <= order[gap].placement.start; start++) {
        const found = search(kind, gap + 1, [...planned, { resource, upkeep: index, start }]);
        if (found) return found;
      }
    }
    return undefined;
  }

  const found = search(0, 0, []);
  return found && having(found);
}
