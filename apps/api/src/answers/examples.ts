import { AT, BOIL, LATER, ORDER, PLAN, TASK } from '../docs/examples';

const heading = { now: AT, event: 1 };
const side = { ...heading, status: 'optimal', cost: 240, late: 0 };

const changes = {
  before: { ...side, event: 0, cost: 0 },
  after: side,
  events: [ORDER],
  added: [{ ...BOIL, because: [ORDER.id], to: { start: AT, end: LATER, on: 'pan-1', mode: null } }],
  dropped: [],
  moved: [],
  batches: [{ id: 'B1', before: null, after: { end: LATER, late: 0 } }],
  rules: [],
  violations: { raised: [], cured: [] },
  message: '1 task was added.',
};

export const ANSWERS = {
  analysis: {
    rule: 'daily-output',
    kind: 'sum',
    per: 'day',
    of: 'sugar',
    soft: false,
    contractible: false,
    satisfiable: true,
    enforced: 'The sum is at most 200.',
    closure: { suffixes: false, subwords: false, subsequences: false },
    summary: ['Its minimum binds only once the day is over.'],
  },
  whyTask: { ...heading, chain: [{ task: BOIL, start: AT, cause: 'now', message: 'boil 1 of B1 starts now.' }] },
  whyViolations: { ...heading, violations: [] },
  changes,
  whatIf: { changes, plan: PLAN },
  promise: {
    ...heading,
    batch: 'B1',
    end: LATER,
    proved: true,
    endIfNothingMoves: LATER,
    validUntil: AT,
    open: true,
    late: 0,
    tasks: [TASK],
    violations: [],
    message: 'B1 can be done by Mon 20:00.',
  },
  howSure: {
    ...heading,
    runs: 200,
    seed: 0,
    rates: [{ recipe: 'sugar', loop: 'refine', again: [0.2], source: 'history', batches: 40 }],
    batches: [
      {
        id: 'B1',
        due: LATER,
        chance: 0.8,
        plannedEnd: LATER,
        likelyEnd: LATER,
        safeEnd: '2027-03-01T14:00:00Z',
        message: 'B1 has an 80% chance.',
      },
    ],
  },
};
