import type { Baseline, Former } from '@panfloor/scheduling';
import type { Planned } from '../facts/facts';
import type { TaskChoice } from '../facts/task-names';
import type { BatchPlan, Row } from '../plan/batch-plan';
import type { PlanDocument } from '../plan/schema';
import type { Compiler } from '../problem/compiler';
import { taskKey } from '../recipes/layout';
import { minuteIn } from '../time/instant';

type Place = TaskChoice & { readonly start: number };

/**
 * Where a published plan put a task that had not started, by batch id and task key. It goes by names, so it outlives a
 * changed plant.
 */
export type LastPlan = (batch: string, key: string) => Place | undefined;

export function lastPlanIn({ tasks }: Pick<PlanDocument, 'tasks'>): LastPlan {
  const places = new Map(tasks.map((task) => [`${task.batch}\n${taskKey(task.step, task.round)}`, task]));
  return (batch, key) => {
    const task = places.get(`${batch}\n${key}`);
    return task?.state === 'planned' ? { on: task.on, mode: task.mode, start: minuteIn(task.start) } : undefined;
  };
}

export function lastPlanOf(planOf: (batch: string) => BatchPlan | undefined): LastPlan {
  // A baseline asks for every task of one batch in turn, and a batch may have thousands.
  let [indexed, rows]: [BatchPlan | undefined, ReadonlyMap<string, Row>] = [undefined, new Map()];
  return (batch, key) => {
    const plan = planOf(batch);
    if (plan !== indexed) [indexed, rows] = [plan, new Map(plan?.rows.map((row) => [row.task.key, row]))];
    const row = rows.get(key);
    return row?.state === 'planned' ? { on: row.way.on, mode: row.way.mode, start: row.start } : undefined;
  };
}

/** What a plan document has for the starts that leave their machine or mode unsaid. */
export function choicesIn(plan: Pick<PlanDocument, 'tasks'>): Planned {
  const last = lastPlanIn(plan);
  return ({ batch, step, round }) => last(batch, taskKey(step, round));
}

/** The last plan in the terms of the compiler's latest problem. */
export function baselineOf(last: LastPlan, { batches, codebook }: Compiler): Baseline {
  const baseline = new Map<string, Map<string, Former>>();
  for (const { id, tasks, live } of batches.values()) {
    const formers = new Map<string, Former>();
    for (const { key, ways, run } of live ? tasks : []) {
      const place = run ? undefined : last(id, key);
      if (!place) continue;
      const option = ways.possible.findIndex(({ on, mode }) => on === place.on && mode === place.mode);
      formers.set(key, {
        start: place.start,
        machine: codebook.resource(place.on),
        option: option < 0 ? undefined : option,
      });
    }
    if (formers.size > 0) baseline.set(id, formers);
  }
  return baseline;
}
