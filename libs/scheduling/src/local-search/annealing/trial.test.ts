import { check } from '../../check/check';
import { Random } from '../../primitives/random';
import { Compiled } from '../../problem/compiled/compiled';
import { scheduleOf } from '../../repair/candidate';
import { Repair } from '../../repair/repair';
import { WorkingSolution } from '../../repair/working-solution';
import { FEATURES } from '../../testing/features';
import { randomProblem, someFeatures } from '../../testing/random-problem';
import { seeds } from '../../testing/trials';
import { BatchMoves } from './batch-moves';
import { TaskMoves } from './task-moves';
import { Trial } from './trial';

const featuresOf = (seed) => (seed < FEATURES.length ? [FEATURES[seed]] : someFeatures(seed));

/** The same list, timed and priced by new objects. */
function fromScratch({ compiled, timing }: WorkingSolution) {
  const fresh = new WorkingSolution(compiled);
  const { list } = fresh.timing;
  fresh.begin(timing.fillsGaps, timing.loyalty);
  fresh.timing.delays.patience = timing.delays.patience;
  timing.list.tasks.forEach((task, position) => list.put(task, position));
  timing.list.mode.forEach((mode, task) => (list.mode[task] = mode));
  list.isFree.set(timing.list.isFree);
  list.notBefore.set(timing.list.notBefore);
  list.upkeepFirst.set(timing.list.upkeepFirst);
  fresh.finish();
  return fresh;
}

const shown = (
  {
    timing: {
      times: { start, end, mode },
    },
    cost: { totals },
  },
  about = (value) => value,
) => ({
  start: [...start],
  end: [...end],
  options: mode.map(({ index }) => index),
  excess: [...totals.excess],
  cost: about(totals.cost),
  hedge: about(totals.hedge),
});

it.each([TaskMoves, BatchMoves])(
  'after random %p, kept or taken back, times and cost are those from scratch and those of the checker',
  (Moves) => {
    const outcomes = new Set();
    for (const seed of seeds(FEATURES.length + 30)) {
      const { problem, baseline } = randomProblem(seed, featuresOf(seed), 24);
      const hedged = { ...problem, hedging: { near: 6, slip: 1 } };
      const working = new WorkingSolution(new Compiled(hedged, baseline));
      const random = new Random(seed);
      const trial = new Trial(working);
      const moves = new Moves(working, trial, random);
      moves.load(new Repair(working, random).run());
      trial.penalties.fill(3);
      trial.reset();
      for (let step = 0; step < 240; step++) {
        const cursor = random.below(working.compiled.size);
        const hope = moves.propose(cursor);
        if (trial.editor.last >= 0) outcomes.add(trial.decide(random.chance(0.3) ? 1e9 : 0, hope, cursor));
        if (step % 12 > 0 || working.timing.times.count > 0) continue;
        const anew = fromScratch(working);
        const expected = shown(anew, (value) => expect.closeTo(value, 5));
        // What idle time saves is an estimate, and a trial that ends early leaves it the upkeeps up to there alone.
        if (working.idle && working.timing.upkeep.any) expected.cost = expect.any(Number);
        expect({ seed, step, ...shown(working) }).toEqual({ seed, step, ...expected });
        const fresh = anew.better(undefined);
        if (!fresh.freed) continue;
        const { faults, score } = check(hedged, baseline, scheduleOf(working.compiled, fresh, undefined));
        // Search counts a hold once for each task that follows, and the checker once.
        const [, hold, ...excess] = fresh.totals.excess;
        expect({ seed, faults, excess: score.excess.slice(1) }).toEqual({ seed, faults: [], excess });
        expect(score.cost).toBeCloseTo(fresh.totals.cost);
        if (hold > 0) expect(score.excess[0]).toBeGreaterThan(0);
      }
    }
    expect(outcomes).toEqual(new Set([true, false]));
  },
);
