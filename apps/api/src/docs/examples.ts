// The examples in OpenAPI tell one story: batch B1, on the pan of a small house.

export const AT = '2027-03-01T06:00:00Z';
export const LATER = '2027-03-01T10:00:00Z';
export const UUID = '01a5f1c2-7b3e-7c10-9d55-3f2a8e6b4c71';

export const PLANT = {
  format: 1,
  name: 'Raw house',
  timeZone: 'Australia/Brisbane',
  resources: { 'pan-1': {} },
  recipes: {
    sugar: {
      steps: [
        {
          id: 'refine',
          repeat: { atMost: 5, while: { reading: 'purity', above: 40 } },
          steps: [{ id: 'boil', on: ['pan-1'], duration: '4h' }],
        },
      ],
    },
  },
};

export const ORDER = { id: 'order-17', at: AT, type: 'batch.added', batch: 'B1', recipe: 'sugar', due: LATER };
export const BOIL = { batch: 'B1', step: 'boil', round: 1 };
export const TASK = {
  ...BOIL,
  on: 'pan-1',
  mode: null,
  state: 'planned',
  start: AT,
  end: LATER,
  earliest: AT,
  latest: null,
};

export const PLAN = {
  now: AT,
  event: 1,
  status: 'optimal',
  objective: { value: 240, bound: 240 },
  tasks: [TASK],
  batches: [{ id: 'B1', recipe: 'sugar', open: true, end: LATER, late: 0, due: LATER }],
  rules: [],
  violations: [],
  changeovers: [],
  upkeep: [],
  alerts: [],
};

export const BATCH = {
  ...PLAN.batches[0],
  state: 'planned',
  release: null,
  deadline: null,
  weight: 1,
  quantity: null,
  campaign: null,
  after: [],
  spawnedBy: null,
  loops: [
    {
      id: 'refine',
      atLeast: 1,
      usually: 1,
      atMost: 5,
      planned: 1,
      certain: 1,
      open: true,
      while: { reading: 'purity', above: 40 },
    },
  ],
  readings: [],
};

export const WORK_LIST = {
  resource: 'pan-1',
  capacity: 1,
  downUntil: null,
  toEmpty: null,
  setFor: null,
  changingOver: false,
  upkeep: [],
  now: [],
  next: [{ ...TASK, recipe: 'sugar', units: 1, reading: 'purity', quantity: null, due: null, changeover: null }],
};

export const QUOTA = {
  rule: 'daily-output',
  scope: '2027-03-01',
  open: true,
  status: 'reachable',
  value: 90,
  min: 120,
  max: 200,
  done: 30,
  planned: 60,
  needed: 30,
  over: 0,
};

export const FIGURES = {
  per: 'day',
  scope: '2027-03-01',
  shift: null,
  from: '2027-02-28T14:00:00Z',
  to: '2027-03-01T14:00:00Z',
  finished: 4,
  late: 1,
  lateMinutes: 35,
  extraRounds: 2,
  resources: [{ id: 'pan-1', busy: 1080, available: 1440, utilisation: 0.75 }],
};

export const ALERT = {
  number: 1,
  kind: 'overrun',
  at: LATER,
  message: 'boil 1 of B1 should have ended at Mon 19:45. Report it as finished or delayed.',
  batches: ['B1'],
  resources: ['pan-1'],
  raisedAt: LATER,
  acknowledged: null,
};
