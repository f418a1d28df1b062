import type { Problem } from '../problem/problem';
import { randomExtension } from './arrivals';
import { someSchedule } from './brute-force';
import { countUnstarted, tasksOf } from './edits';
import { FEATURES } from './features';
import { EVENT_NAMES, randomSuccessor } from './random-events';
import { randomProblem } from './random-problem';

const CHANGING = FEATURES.filter((feature) => !['final', 'lags', 'ruleKinds'].includes(feature));

/** The promises of the problem's type that are broken. */
function broken(problem: Problem) {
  const { now, batches, rules = [], tanks = [] } = problem;
  const ids = batches.map(({ id }) => id);
  return [
    ...tasksOf(problem).filter(({ batch, task: { started, options, after, expected, branch, id }, index }) => {
      if (after.some((before) => before >= index) || batch.tasks.findIndex((other) => other.id === id) < index)
        return true;
      if (!started) return false;
      const timely =
        started.start <= now &&
        started.start <= started.end &&
        (started.done ? started.end <= now : started.end >= now);
      return (
        !timely ||
        options.length > 1 ||
        (options[0].draws && !options[0].gradual) ||
        (started.done && options[0].fills) ||
        expected ||
        branch
      );
    }),
    ...rules.filter(({ scope }) => scope.per === 'batches' && scope.batches.some((id) => !ids.includes(id))),
    ...tanks.filter(({ deliveries }) => deliveries?.some(({ at }) => at < now)),
  ];
}

it('gives the same problem for the same seed', () => {
  expect(randomProblem(7, CHANGING).problem).toEqual(randomProblem(7, CHANGING).problem);
  expect(randomProblem(7, CHANGING).problem).not.toEqual(randomProblem(8, CHANGING).problem);
});

it('makes well-formed successors by every event, which share the batches that stay the same', () => {
  const seen = new Set();
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 40); seed++) {
    const { dice, problem: first } = randomProblem(seed, CHANGING);
    for (let step = 0, last = first; step < 15; step++) {
      const { event, problem } = randomSuccessor(dice, last, { plan: someSchedule(last, {})?.schedule });
      seen.add(event);
      expect([...broken(problem), ...broken(randomExtension(dice, problem))]).toEqual([]);
      expect(countUnstarted(problem)).toBeLessThanOrEqual(4);
      const changed = problem.batches.filter((batch) => !last.batches.includes(batch));
      if (problem.now === last.now) expect(changed.length).toBeLessThanOrEqual(1);
      last = problem;
    }
  }
  expect(seen).toEqual(new Set(EVENT_NAMES));
});
