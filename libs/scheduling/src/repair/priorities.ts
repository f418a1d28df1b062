import type { Random } from '../primitives/random';
import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import { bindingDate } from '../problem/dates';
import type { DispatchRule } from './dispatch';

/** A dispatching rule, with all times in usual tasks. */
export interface RuleShape {
  /** How much slack makes up for e times the weight. */
  readonly patience: number;
  readonly leeway: number;
  /** The share of the work that is left which counts against the slack. At 0 whole batches go in turn. */
  readonly work: number;
  readonly noise: number;
}

/** The apparent tardiness cost comes first. Where nothing is due, it is the rule of the most work remaining. */
export const RULE_SHAPES: readonly RuleShape[] = [
  { patience: 2, leeway: 0, work: 1, noise: 0 },
  { patience: 2, leeway: 1, work: 1, noise: 0 },
  { patience: 0, leeway: 0, work: 0, noise: 0 },
  { patience: 8, leeway: 0.3, work: 1, noise: 0 },
  { patience: 0, leeway: 4, work: 1, noise: 0 },
  { patience: 1, leeway: 1000, work: 0, noise: 0 },
];

/** The share of its further work for which an open batch keeps slack, once a floor follows the plans. */
const RESERVE = 0.3;
/** A deadline weighs this many times the heaviest due date. */
const DEADLINE_WEIGHT = 50;

export function randomShape(random: Random): RuleShape {
  const leeway = random.chance(0.5) ? 0 : 2 * random.fraction() ** 2;
  return { patience: 6 * random.fraction(), leeway, work: 1, noise: 0.2 + 2 * random.fraction() };
}

export function dispatchRule(compiled: Compiled, shape: RuleShape, random: Random): DispatchRule {
  const { problem, usualDuration, batchOf, tail, tasks, modeSets, size } = compiled;
  const { now, batches, resources } = problem;
  const heaviest = batches.reduce((most, { due, weight = 1 }) => Math.max(most, due === undefined ? 0 : weight), 0);
  // No batch is pressed by the last end until about then.
  const horizon = Math.min(FAR, now + 2 * usualDuration * (size + resources.length));
  const [dates, bonus] = [new Float64Array(batches.length), new Float64Array(batches.length)];
  batches.forEach(({ due = FAR, weight = 1, deadline = FAR, furtherWork = 0 }, batch) => {
    const share = deadline < FAR ? DEADLINE_WEIGHT : due < FAR && weight > 0 ? weight / heaviest : 0;
    const reserve = compiled.hasFormers && problem.changeWeight ? RESERVE * furtherWork : 0;
    const slackest = share > 0 ? bindingDate(batches[batch]) - reserve : horizon;
    dates[batch] = slackest + shape.noise * usualDuration * random.fraction() + (batch * 1e-3) / batches.length;
    bonus[batch] = shape.patience * usualDuration * Math.log(Math.max(share, 1e-3));
  });
  if (compiled.hasPredecessors) inherit(compiled, dates, bonus);
  return {
    leeway: 0.5 + shape.leeway * usualDuration,
    priority: (task, ready) => {
      const batch = batchOf[task];
      const noise = shape.noise > 0 ? shape.noise * usualDuration * random.fraction() : 0;
      const latest = Math.min(
        dates[batch] - shape.work * (tail[task] - modeSets[task].quickest.duration) + noise,
        tasks[task].startBy ?? FAR,
      );
      // Among tasks that are late already, only the weight decides.
      return (shape.patience > 0 && latest < ready ? ready + 0.01 * (latest - ready) : latest) - bonus[batch];
    },
  };
}

/** A batch is as urgent as those that wait for it. */
function inherit({ size, before, batchOf, tail }: Compiled, dates: Float64Array, bonus: Float64Array): void {
  for (let task = size - 1; task >= 0; task--) {
    for (let at = before.first[task]; at < before.first[task + 1]; at++) {
      const [own, earlier] = [batchOf[task], batchOf[before.items[at]]];
      if (earlier === own) continue;
      dates[earlier] = Math.min(dates[earlier], dates[own] - tail[task]);
      bonus[earlier] = Math.max(bonus[earlier], bonus[own]);
    }
  }
}
