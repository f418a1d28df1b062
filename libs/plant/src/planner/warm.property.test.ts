import { compareScores } from '@panfloor/scheduling';
import type { Link } from '../answers/schema';
import { whyTask } from '../answers/why-task';
import type { Plant } from '../document/plant';
import { plantOf } from '../document/read-plant';
import type { StoredEvent } from '../events/stored';
import { Facts } from '../facts/facts';
import { InputError } from '../input/input-error';
import { planSchema, type PlanDocument } from '../plan/schema';
import { Dice, seeds } from '../testing/dice';
import { Floor, hoursOf, nameOf } from '../testing/floor';
import { randomEvent } from '../testing/random-events';
import { randomPlant } from '../testing/random-plant';
import { documentOf, PlantPlanner } from './plant-planner';

const EVENTS = 16;
const WORK = 100_000;

/** What a restart would read: the first plant, and then events and changed plants in their order. */
function restored([first, ...rest]: readonly (Plant | StoredEvent)[]): Facts {
  const facts = new Facts(plantOf((first as Plant).document));
  for (const entry of rest) {
    if ('recipes' in entry) facts.revise(plantOf(entry.document));
    else facts.restore([JSON.parse(JSON.stringify(entry))]);
  }
  return facts;
}

/** All that does not depend on which of several best plans was found. */
function factsIn({ now, event, tasks, batches, rules }: PlanDocument) {
  const fixed = tasks.filter(({ state, route, step }) => state !== 'planned' || (!route && !step.startsWith('extra')));
  return {
    now,
    event,
    tasks: fixed
      .map((task) => (task.state === 'planned' ? nameOf(task) : { ...task, holdsUntil: undefined }))
      .sort(byText),
    batches: batches.map(({ id, open, due, deadline }) => ({ id, open, due, deadline })).sort(byText),
    rules: rules
      .filter(({ done }) => done)
      .map(({ rule, scope, open, done }) => ({ rule, scope, open, done }))
      .sort(byText),
  };
}

/** The hard rules whose lines say that they are violated, where neither a violation nor an alert so far does. */
function unreported({ rules, violations, alerts }: PlanDocument, plant: Plant, told: Set<string>) {
  for (const { id, kind } of alerts) if (kind === 'rule') told.add(JSON.parse(id).slice(1, 3).join());
  const isSoft = (id: string) => plant.rules.some((rule) => rule.id === id && rule.soft);
  const isListed = (rule: string, scope: string) =>
    violations.some((each) => each.rule === rule && each.scope === scope);
  return rules.filter(({ rule, scope, status }) =>
    status === 'violated'
      ? !isSoft(rule) && !told.has([rule, scope].join()) && !isListed(rule, scope)
      : isListed(rule, scope),
  );
}

/** A step that is waited for ends no sooner than a `minWait` before, and a machine that is busy until then is named. */
function expectToBind({ task, start, cause, waitsFor, resource }: Link, { tasks }: PlanDocument) {
  const [own, before] = [task, waitsFor].map((name) => name && tasks.find((each) => nameOf(each) === nameOf(name)));
  const isRival = (other: PlanDocument['tasks'][number]) =>
    other.batch !== task.batch &&
    other.state !== 'done' &&
    other.on === own?.on &&
    other.start < start &&
    other.end === start;
  if (cause === 'order') expect(hoursOf(start) - hoursOf(before?.end ?? '')).toBeLessThanOrEqual(0.5 + 1e-9);
  if (['order', 'choice'].includes(cause) && own?.on && own.end > start && tasks.some(isRival))
    expect(resource).toBeDefined();
}

const byText = (a: unknown, b: unknown) => JSON.stringify(a).localeCompare(JSON.stringify(b));

let [compared, proved] = [0, 0];

it.each(seeds(16))('a warm planner agrees with one built from the log alone (seed %i)', async (seed) => {
  const dice = new Dice(seed);
  const floor = new Floor(randomPlant(dice), { seed });
  const history: (Plant | StoredEvent)[] = [floor.facts.plant];
  const told = new Set<string>();
  let last: PlanDocument | undefined;
  while (floor.log.length < EVENTS) {
    try {
      if (last && dice.chance(0.04)) history.push((floor.facts.revise(plantOf(randomPlant(dice))), floor.facts.plant));
      else if (last && dice.chance(0.1))
        floor.facts.accept({ id: 'undone', ...randomEvent(dice, last, floor.log) }).undo();
      else history.push(...floor.accept(randomEvent(dice, last, floor.log)).events);
    } catch (error) {
      if (error instanceof InputError) continue;
      throw error;
    }
    if (dice.chance(0.2) || floor.facts.latest === undefined) continue;
    let warm = floor.planner.repair();
    if (dice.chance(0.7)) {
      warm = await floor.planner.improve({ work: WORK });
      const fresh = new PlantPlanner(restored(history), { lastPlan: last });
      fresh.repair();
      const cold = await fresh.improve({ work: WORK });
      expect(factsIn(documentOf(warm))).toEqual(factsIn(documentOf(cold)));
      compared++;
      if (warm.proved && cold.proved) {
        expect([compareScores(warm.score, cold.score), warm.score, cold.score]).toEqual([0, warm.score, cold.score]);
        expect(documentOf(warm).objective.value).toBeCloseTo(documentOf(cold).objective.value);
        proved++;
      }
    }
    last = documentOf(warm);
    expect(planSchema.parse(last)).toEqual(last);
    expect(JSON.stringify(last)).not.toMatch(/undefined|NaN|Infinity/);
    expect(unreported(last, floor.facts.plant, told)).toEqual([]);
    for (const { batch, step, round } of last.tasks.slice(-2)) {
      const { chain } = whyTask({ facts: floor.facts, plan: last }, { batch, step, round });
      expect(chain[0].task).toEqual({ batch, step, round });
      expectToBind(chain[0], last);
      expect(chain.map(({ message }) => message).join()).not.toMatch(/undefined|NaN/);
    }
  }
});

it('proves most of the plans that it compares', () => {
  expect(proved).toBeGreaterThan(0.8 * compared);
});
