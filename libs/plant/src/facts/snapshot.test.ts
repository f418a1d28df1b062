import { plantOf } from '../document/read-plant';
import { InputError } from '../input/input-error';
import { documentOf, PlantPlanner } from '../planner/plant-planner';
import { Dice, seeds } from '../testing/dice';
import { Floor } from '../testing/floor';
import { randomEvent } from '../testing/random-events';
import { randomPlant } from '../testing/random-plant';
import { stateOf, type Facts } from './facts';
import { factsIn, snapshotOf } from './snapshot';

// V8 makes what it reads outside Jest's sandbox, so the two are compared as text, with the name of every class.
function written(facts: Facts) {
  const { batches, ...state } = stateOf(facts);
  return JSON.stringify([state, batches.byId, batches.liveTasks], (key, value) => {
    const kind = value?.constructor?.name;
    if (key === 'plant' || key === 'firstPlant' || kind === 'Zone')
      return key === 'zone' ? kind : { ...value, document: undefined };
    return kind === 'Map' || kind === 'Set'
      ? [kind, ...value]
      : typeof value === 'object' && kind && !/^(Object|Array)$/.test(kind)
        ? kind
        : value;
  });
}

it.each(seeds(10))('facts from a snapshot are the same, and go on in the same way (seed %i)', (seed) => {
  const dice = new Dice(seed);
  const floor = new Floor(randomPlant(dice));
  let copy = factsIn(snapshotOf(floor.facts));
  const planOf = (facts: Facts) => documentOf(new PlantPlanner(facts).repair(0));
  while (floor.log.length < 14) {
    try {
      if (dice.chance(0.1)) {
        const document = randomPlant(dice);
        for (const facts of [floor.facts, copy]) facts.revise(plantOf(document));
      } else
        copy.restore(
          floor.accept(randomEvent(dice, floor.log.length > 0 ? planOf(floor.facts) : undefined, floor.log)).events,
        );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    if (dice.chance(0.3)) copy = factsIn(snapshotOf(copy));
  }

  expect(written(copy)).toBe(written(floor.facts));
  expect(planOf(copy)).toEqual(planOf(floor.facts));
});
