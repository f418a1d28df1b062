// Plants at the edges of the stated limits. Each case prepares, and returns the work that is timed.
import { howSure, whatIf, whenPromised } from '@panfloor/plant';
import { instantAt, machinesNamed, orderOf, plantWith } from './documents.mjs';
import { listOf } from './figures.mjs';
import { bunchedOrders, documentOf, opened, PLAIN_MILL } from './mills.mjs';

const MACHINES = listOf(10, (index) => `machine ${index}`);

function firstPlan(batches, steps, rules) {
  const plant = plantWith({ resources: machinesNamed(MACHINES), recipes: { work: { steps } }, rules });
  const events = listOf(batches, (index) => orderOf(`B${index}`, 'work'));
  return () => opened(plant, events).planner.repair().status;
}

const onOneMachine = (index) => ({ id: `step ${index}`, duration: 1 + (index % 7), uses: { [MACHINES[0]]: 1 } });

function loopOf(rounds, modeCount) {
  const modes = listOf(modeCount, (index) => ({
    id: `mode ${index}`,
    duration: 10 + (index % 47),
    uses: { [MACHINES[index % MACHINES.length]]: 1 },
  }));
  return [{ id: 'loop', repeat: { usually: rounds, atMost: rounds }, steps: [{ id: 'pass', modes }] }];
}

/** One batch of 90 tasks, each of which is of the family a or b. */
function underSoftRule(rule) {
  const modes = ['a', 'b'].map((family, index) => ({ id: family, family, duration: 10 + index }));
  const steps = listOf(90, (index) => ({ ...onOneMachine(index), modes }));
  const soft = { weight: 1, measure: 'edit', substitute: 1, insert: 1, delete: 1, transpose: 0.1 };
  return firstPlan(1, steps, { order: { per: 'batch', of: 'family', soft, ...rule } });
}

const BRACKETS = { kind: 'cfg', start: 'S', productions: { S: [['a', 'S', 'b', 'S'], []] } };

/** `ask` gets a mill that has its plan, and says what came of the question. */
function question(batches, ask) {
  const { facts, planner } = opened(PLAIN_MILL, bunchedOrders(batches, 1));
  const plan = documentOf(planner.repair());
  return () => ask({ facts, plan });
}

const BREAKDOWN = { type: 'resource.down', resource: 'centrifuges', until: instantAt(480) };
const QUESTIONS = {
  promise: async (situation) => `ends ${(await whenPromised(situation, { recipe: 'fine' })).end}`,
  'what-if': async (situation) => (await whatIf(situation, BREAKDOWN)).plan.status,
  'how-sure': async (situation) => `${(await howSure(situation)).runs} runs`,
};

export const SIZE_CASES = {
  'steps-40x5000': () => firstPlan(40, listOf(5000, onOneMachine)),
  'modes-10x100x1000': () => firstPlan(10, loopOf(100, 1000)),
  'rounds-3x1000': () => firstPlan(3, loopOf(1000, 2)),
  'rounds-and-modes-3x1000x1000': () => firstPlan(3, loopOf(1000, 1000)),
  'soft-grammar-90': () => underSoftRule(BRACKETS),
  'soft-pattern-90': () => underSoftRule({ kind: 'regular', pattern: '(a? b?){200} b' }),
};
for (const batches of [286, 2860]) {
  for (const [name, ask] of Object.entries(QUESTIONS))
    SIZE_CASES[`${name}-${7 * batches}`] = () => question(batches, ask);
}
