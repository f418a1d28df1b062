import type { Limit } from '../problem/limits';
import { isFirst } from '../problem/order';
import type { Batch, Problem, Rule, Task } from '../problem/problem';
import type { Baseline } from '../problem/schedule';
import { editRules, without } from './edits';

export const BOTTOMLESS = { capacity: 2_000_000, level: 1_000_000 };

export function sameLimit(a: Limit, b: Limit): boolean {
  const keyOf = (limit: Limit) =>
    String(
      Object.entries(limit)
        .filter(([, value]) => value !== undefined)
        .sort(),
    );
  return keyOf(a) === keyOf(b);
}

/** The problem and baseline with only the limits that are `kept`. All that never gives way stays. */
export function withLimits(
  problem: Problem,
  baseline: Baseline | undefined,
  kept: (limit: Limit) => boolean,
): { problem: Problem; baseline: Baseline } {
  const loosened = (batch: string, given: Task, task: number): Task => {
    const gone = (kind: 'hold' | 'maxWait' | 'pin') => !kept({ kind, batch, task });
    let { options } = given;
    if (gone('hold')) options = options.map((option) => without(option, 'holds'));
    if (gone('maxWait')) options = options.map((option) => without(option, 'maxWait'));
    return {
      ...given,
      options,
      ...(gone('maxWait') && { startBy: undefined }),
      ...(gone('pin') && { pin: undefined }),
    };
  };
  // A random batch with a longest wait after another has one first task.
  const keepsWaits = ({ id, tasks }: Batch) => kept({ kind: 'maxWait', batch: id, task: tasks.findIndex(isFirst) });
  const batches = problem.batches.map((batch) => ({
    ...(kept({ kind: 'deadline', batch: batch.id }) ? batch : without(batch, 'deadline')),
    tasks: batch.tasks.map((task, index) => loosened(batch.id, task, index)),
    after: batch.after?.map((each) => (keepsWaits(batch) ? each : without(each, 'maxWait'))),
  }));
  const tanks = problem.tanks?.map((given, tank) => (kept({ kind: 'tank', tank }) ? given : BOTTOMLESS));
  const frozen = problem.batches.map(({ id: batch, tasks }) => {
    const stays = (id: string) => kept({ kind: 'freeze', batch, task: tasks.findIndex((task) => task.id === id) });
    return [batch, new Map([...(baseline?.get(batch) ?? [])].filter(([id]) => stays(id)))] as const;
  });
  return {
    problem: editRules({ ...problem, batches, tanks }, (rule) => ruleWith(rule, kept)),
    baseline: new Map(frozen),
  };
}

function ruleWith(rule: Rule, kept: (limit: Limit) => boolean): Rule | undefined {
  const { id, scope } = rule;
  // A rule that is let go stays as a soft one, since it still says how many rounds can come.
  if (scope.per !== 'period') return kept({ kind: 'rule', rule: id }) ? rule : { ...rule, softWeight: 0 };
  const keptAt = (index: number) => kept({ kind: 'rule', rule: id, period: index >> 1 });
  const bounds = scope.bounds.filter((_, index) => keptAt(index));
  return { ...(keptAt(0) ? rule : without(rule, 'history')), scope: { ...scope, bounds } };
}
