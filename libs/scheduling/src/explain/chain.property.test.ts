import { Planner } from '../planner/planner';
import { tasksOf } from '../testing/edits';
import { type Feature, FEATURES } from '../testing/features';
import { randomProblem, someFeatures } from '../testing/random-problem';
import { seeds } from '../testing/trials';
import { chainBehind } from './chain';

/** A longest wait points forward in time and all else back, so these make tasks wait for each other. */
const TYING: Feature[] = ['maxWaits', 'tanks', 'forks'];
const OTHERS = FEATURES.filter((feature) => feature !== 'lags');

it('leads from each task, link by link, to a cause that waits for nothing', async () => {
  for (const seed of seeds(12)) {
    const { problem, baseline } = randomProblem(seed, [...TYING, ...someFeatures(seed, OTHERS)], 12);
    const planner = new Planner(problem, { baseline });
    const outcome = planner.repair();
    await planner.close();
    if (!('schedule' in outcome)) throw new Error(`Seed ${seed} has no plan.`);
    for (const { batch, task } of tasksOf(problem)) {
      const asked = { batch: batch.id, task: batch.tasks.indexOf(task) };
      if (!outcome.schedule.get(asked.batch)[asked.task]) continue;
      const chain = chainBehind(problem, outcome.schedule, asked);
      const awaited = chain.map(({ of, cause }, at) => (chain[at + 1]?.beforeBreak ? of : cause.waitsFor));

      expect({ seed, tasks: [asked, ...awaited] }).toEqual({ seed, tasks: [...chain.map(({ of }) => of), undefined] });
    }
  }
});
