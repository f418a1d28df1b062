import { isGradual } from '../problem/flows';
import type { Batch, Flow, Problem, Rule, Task } from '../problem/problem';
import { closeLoop, confirmRound } from './arrivals';
import { editBatch, editResource, editRules, editTask, keepTasks, tasksOf, without } from './edits';
import { TAIL } from './random-batch';
import { ruleIdOf } from './random-rules';

// What a plant does to its problem as work goes on.

function find(problem: Problem, batchId: string, taskId: string): { batch: Batch; task: Task } {
  const [found] = tasksOf(problem).filter(({ batch, task }) => batch.id === batchId && task.id === taskId);
  return found;
}

function pour(problem: Problem, flows: readonly Flow[] | undefined, sign: number): Problem {
  let { tanks } = problem;
  for (const { tank, amount } of flows ?? []) {
    tanks = tanks?.with(tank, { ...tanks[tank], level: tanks[tank].level + sign * amount });
  }
  return flows ? { ...problem, tanks } : problem;
}

function remembering(rule: Rule, values: (number | undefined)[]): Rule {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 ? { ...rule, history: [...(rule.history ?? []), ...known] } : rule;
}

/** Overdue tasks now end now, deliveries that were due are in, and periods that are over leave. */
export function moveClock(problem: Problem, now: number): Problem {
  if (now <= problem.now) return problem;
  let moved = editRules({ ...problem, now }, (rule) => {
    const { scope } = rule;
    if (scope.per !== 'period' || scope.bounds[1] > now) return rule;
    const bounds = scope.bounds.filter((_, index) => scope.bounds[index | 1] > now);
    return bounds.length > 0 ? { ...without(rule, 'history'), scope: { ...scope, bounds } } : undefined;
  });
  for (const { batch, task } of tasksOf(problem)) {
    if (task.started?.done === false && task.started.end < now) moved = endAt(moved, batch.id, task.id, now, false);
  }
  const tanks = problem.tanks?.map((tank) => {
    const due = tank.deliveries?.filter(({ at }) => at < now) ?? [];
    const level = due.reduce((sum, { amount }) => sum + amount, tank.level);
    return due.length > 0 ? { ...tank, level, deliveries: tank.deliveries?.filter(({ at }) => at >= now) } : tank;
  });
  return tanks ? { ...moved, tanks } : moved;
}

/** Settles what a start settles: the route, that a round has come, or that a loop is over. */
function commitTo(problem: Problem, { batch, task }: { batch: Batch; task: Task }): Problem {
  if (task.id === TAIL) return closeLoop(problem, batch, ({ started }) => started !== undefined);
  if (task.expected)
    return commitTo(confirmRound(problem, batch), find(confirmRound(problem, batch), batch.id, task.id));
  const taken = task.branch?.route;
  const kept = keepTasks(
    without(batch, 'lags'),
    ({ branch }) => taken === undefined || (branch?.route ?? taken) === taken,
  );
  return editBatch(
    problem,
    taken === undefined ? kept : { ...kept, tasks: kept.tasks.map((one) => without(one, 'branch')) },
  );
}

export function startNow(problem: Problem, batchId: string, taskId: string, choice: number): Problem {
  const committed = commitTo(problem, find(problem, batchId, taskId));
  const { batch, task } = find(committed, batchId, taskId);
  const option = task.options[choice];
  const started = { start: problem.now, end: problem.now + option.duration, done: false };
  const fact = { ...without(task, 'pin'), options: [isGradual(option) ? option : without(option, 'draws')], started };
  let next = pour(editTask(committed, batch, fact), isGradual(option) ? undefined : option.draws, -1);
  for (const { resource } of option.duration > 0 ? option.uses : []) {
    const last = { family: option.family as number, end: started.end };
    if (next.resources[resource].changeovers) next = editResource(next, resource, { last });
    const usage = next.resources[resource].usage?.map((used) => ({
      ...used,
      tasks: used.tasks + 1,
      work: used.work + option.duration,
    }));
    if (usage) next = editResource(next, resource, { usage });
    next = editRules(next, (rule) =>
      'resource' in rule.scope && rule.scope.resource === resource
        ? remembering(rule, [option.values?.[rule.series]])
        : rule,
    );
  }
  return next;
}

/** Gives a running task another end, at which it is done or still expected. */
export function endAt(problem: Problem, batchId: string, taskId: string, end: number, done: boolean): Problem {
  const { batch, task } = find(problem, batchId, taskId);
  const [option] = task.options;
  const started = { start: task.started?.start ?? end, end, done };
  let next = editTask(problem, batch, {
    ...task,
    started,
    ...(done && { options: [without(without(option, 'fills'), 'draws')] }),
  });
  for (const { resource } of option.uses) {
    const { last } = next.resources[resource];
    if (last && last.end === task.started?.end && last.family === option.family && last.end !== end) {
      next = editResource(next, resource, { last: { ...last, end } });
    }
  }
  return done ? pour(pour(next, option.draws, -1), option.fills, 1) : next;
}

/** Drops what has not started, and the batch's own rule. */
export function cancel(problem: Problem, batch: Batch): Problem {
  const rest = keepTasks(batch, ({ started }) => started !== undefined);
  const voided = editRules(editBatch(problem, rest), (rule) => (rule.id === ruleIdOf(batch.id) ? undefined : rule));
  return rest.tasks.length > 0 ? voided : retire(voided, rest);
}

/** A finished batch leaves, and its values become history. */
export function retire(problem: Problem, { id, tasks }: Batch): Problem {
  return editRules({ ...problem, batches: problem.batches.filter((batch) => batch.id !== id) }, (rule) => {
    const { scope, series } = rule;
    const valuesOf = (some: readonly Task[]) => some.map(({ options }) => options[0].values?.[series]);
    if (rule.id === ruleIdOf(id)) return undefined;
    if (scope.per === 'period') {
      return remembering(rule, valuesOf(tasks.filter(({ started }) => started && started.end > scope.bounds[0])));
    }
    if (scope.per === 'resource' || !scope.batches.includes(id)) return rule;
    const batches = scope.batches.filter((member) => member !== id);
    return remembering({ ...rule, scope: { ...scope, batches } }, valuesOf(tasks));
  });
}
