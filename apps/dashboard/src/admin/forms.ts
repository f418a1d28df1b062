import type { Rule } from '../quotas/rule-words';
import { counted } from '../words/words';
import type { Entries, Value, Written } from './plant-text';

/** The names that a field may hold: given ones, or those of a part of the plant. */
export type Options = readonly string[] | 'resources' | 'calendars' | 'tanks' | 'shifts' | 'recipes';

export type Field = {
  readonly key: string;
  readonly label: string;
  readonly hint?: string;
  readonly wide?: boolean;
} & (
  | { readonly kind: 'text' | 'bare' | 'number' | 'time' | 'flag' }
  | { readonly kind: 'choice' | 'names'; readonly options?: Options }
  | { readonly kind: 'amounts'; readonly options?: Options }
  // A group that has a `fresh` value is only offered until it is wanted.
  | { readonly kind: 'group'; readonly fields: readonly Field[]; readonly fresh?: Written }
  | { readonly kind: 'list'; readonly form: Form; readonly more?: Readonly<Record<string, Written>> }
);

export interface Form {
  readonly noun: string;
  readonly fresh: Written;
  readonly fields: (entry: Entries) => readonly Field[];
  /** With this, each entry is folded away under its title. */
  readonly summary?: (entry: Entries) => string;
}

export const textOf = (value: Value | undefined): string => (typeof value === 'string' ? value : '');
export const listOf = (value: Value | undefined): Value[] =>
  Array.isArray(value) ? value : value == null ? [] : [value];
export const entriesOf = (value: Value | undefined): Entries =>
  value instanceof Map ? value : new Map<string, Value>();

const bare = (key: string, label: string, hint?: string): Field => ({ kind: 'bare', key, label, hint });
const number = (key: string, label: string, hint?: string): Field => ({ kind: 'number', key, label, hint });
const names = (key: string, label: string, options?: Options): Field => ({
  kind: 'names',
  key,
  label,
  options,
  wide: true,
});
const amounts = (key: string, label: string, options?: Options): Field => ({ kind: 'amounts', key, label, options });
const list = (key: string, label: string, noun: string, fresh: Written, fields: readonly Field[]): Field => ({
  kind: 'list',
  key,
  label,
  form: { noun, fresh, fields: () => fields },
});
const phrases = (...parts: (string | false)[]): string => parts.filter(Boolean).join(' · ');
const count = (value: Value | undefined, noun: string): string | false =>
  listOf(value).length > 0 && counted(listOf(value).length, noun);

const DESCRIPTION: Field = { kind: 'text', key: 'description', label: 'Description', wide: true };
const BOUNDS = [number('min', 'At least'), number('max', 'At most')];
const DURATION = 'such as 1h30m';
const HOURS: Field[] = [
  { kind: 'time', key: 'from', label: 'From' },
  { kind: 'time', key: 'to', label: 'To' },
  names('days', 'Days (none: every day)', ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun']),
];
const CONDITION = [bare('reading', 'Reading'), number('above', 'Above'), number('below', 'Below')];

const resource: Form = {
  noun: 'resource',
  fresh: {},
  summary: (entry) =>
    phrases(
      entry.has('capacity') && `capacity ${textOf(entry.get('capacity'))}`,
      textOf(entry.get('calendar')),
      count(entry.get('changeovers'), 'changeover'),
      count(entry.get('upkeep'), 'upkeep'),
    ),
  fields: () => [
    number('capacity', 'Capacity', '1'),
    { kind: 'choice', key: 'calendar', label: 'Calendar', options: 'calendars', hint: 'Always on shift' },
    DESCRIPTION,
    {
      kind: 'group',
      key: 'takes',
      label: 'Batch sizes',
      fresh: { max: '100' },
      fields: [number('min', 'At least'), number('max', 'At most')],
    },
    amounts('byShift', 'Capacity by shift', 'shifts'),
    list('changeovers', 'Changeovers', 'changeover', { duration: '30m' }, [
      names('from', 'From families (none: any other)'),
      names('to', 'To families (none: any other)'),
      bare('duration', 'Takes', DURATION),
      number('cost', 'Costs'),
      { kind: 'flag', key: 'onShift', label: 'Pauses off shift' },
      amounts('uses', 'Crew', 'resources'),
    ]),
    list('upkeep', 'Upkeep', 'upkeep', { id: 'clean', duration: '1h', every: { work: '24h' } }, [
      bare('id', 'Name'),
      bare('duration', 'Takes', DURATION),
      {
        kind: 'group',
        key: 'every',
        label: 'Due after',
        fields: [
          number('tasks', 'Tasks'),
          bare('work', 'Work', 'such as 60h'),
          bare('time', 'Clock time', 'such as 7d'),
        ],
      },
      amounts('uses', 'Crew', 'resources'),
    ]),
  ],
};

const calendar: Form = {
  noun: 'calendar',
  fresh: { weekly: [{ days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '06:00', to: '22:00' }] },
  summary: (entry) =>
    phrases(
      ...listOf(entry.get('weekly'))
        .map(entriesOf)
        .map((hours) => `${textOf(hours.get('from'))} – ${textOf(hours.get('to'))}`),
      count(entry.get('closed'), 'closure'),
    ),
  fields: () => [
    DESCRIPTION,
    list('weekly', 'Weekly hours', 'set of hours', { from: '06:00', to: '14:00' }, HOURS),
    list('closed', 'Closed', 'closure', {}, [
      bare('from', 'From', '2027-01-26T00:00'),
      bare('to', 'To', '2027-01-27T00:00'),
    ]),
    list('open', 'Extra hours', 'extra opening', {}, [
      bare('from', 'From', '2027-03-06T08:00'),
      bare('to', 'To', '2027-03-06T12:00'),
    ]),
  ],
};

const WORK: Field[] = [
  bare('duration', 'Takes', DURATION),
  bare('family', 'Family'),
  bare('minWait', 'Waits at least'),
  bare('maxWait', 'Waits at most'),
  bare('startsAfter', 'Overlaps the step before, after'),
  number('load', 'Quantity in one load'),
  names('on', 'On one of', 'resources'),
  { kind: 'flag', key: 'pausable', label: 'Pauses off shift' },
  names('releases', 'Lends while it pauses', 'resources'),
  { kind: 'flag', key: 'holds', label: 'Product stays in its vessel' },
  { kind: 'flag', key: 'empties', label: 'Keeps the vessel before it until it ends' },
  { kind: 'flag', key: 'gradual', label: 'Draws and fills evenly' },
  amounts('uses', 'Uses throughout', 'resources'),
  amounts('draws', 'Draws', 'tanks'),
  amounts('fills', 'Fills', 'tanks'),
  amounts('values', 'Values for rules'),
];
const workSummary = (entry: Entries): string =>
  phrases(
    textOf(entry.get('duration')),
    listOf(entry.get('on')).map(textOf).join(', '),
    count(entry.get('modes'), 'mode'),
    entry.has('byRound') && 'differs by round',
  );
const NAME = bare('id', 'Name');
const MODES: Field = {
  kind: 'list',
  key: 'modes',
  label: 'Modes',
  form: { noun: 'mode', fresh: { id: 'new mode' }, summary: workSummary, fields: () => [NAME, ...WORK] },
};
const ROUNDS: Field = {
  kind: 'list',
  key: 'byRound',
  label: 'By round (the last serves all later)',
  form: { noun: 'round', fresh: {}, summary: workSummary, fields: () => [...WORK, MODES] },
};
const REPEAT: Field = {
  kind: 'group',
  key: 'repeat',
  label: 'Rounds',
  fields: [
    number('atLeast', 'At least', '1'),
    number('usually', 'Usually'),
    number('atMost', 'At most', 'No limit'),
    { kind: 'group', key: 'while', label: 'Another while', fields: CONDITION },
  ],
};
const AWAITS: Field = {
  kind: 'group',
  key: 'awaits',
  label: 'Awaits a reading',
  fresh: { reading: 'new reading' },
  fields: [...CONDITION, bare('usually', 'Usually takes')],
};
const NEW_STEP = { id: 'new step', duration: '1h' };

function steps(place: 'recipe' | 'loop' | 'route'): Field {
  const routes: Form = {
    noun: 'route',
    fresh: { id: 'new route', steps: [NEW_STEP] },
    summary: (entry) => phrases(count(entry.get('steps'), 'step')),
    fields: () => [NAME, steps('route')],
  };
  const fields = (entry: Entries): Field[] => {
    const after = names('after', 'Follows (none: the one before)');
    if (entry.has('repeat')) return [NAME, after, REPEAT, steps('loop')];
    if (entry.has('routes')) return [NAME, after, { kind: 'list', key: 'routes', label: 'Routes', form: routes }];
    const awaits = typeof entry.get('awaits') === 'string' ? bare('awaits', 'Awaits the reading') : AWAITS;
    return [NAME, ...WORK, after, bare('sameAs', 'On the machine of the step'), awaits, MODES, ...(place === 'recipe' ? [] : [ROUNDS])];
  };
  const summary = (entry: Entries): string =>
    entry.has('repeat')
      ? phrases('loop', count(entry.get('steps'), 'step'))
      : entry.has('routes')
        ? phrases(count(entry.get('routes'), 'route'))
        : workSummary(entry);
  const more =
    place === 'recipe'
      ? {
          loop: { id: 'new loop', repeat: { usually: '2' }, steps: [{ ...NEW_STEP, id: 'repeated step' }] },
          'choice of routes': {
            id: 'new choice',
            routes: ['first', 'second'].map((which) => ({
              id: `${which} route`,
              steps: [{ ...NEW_STEP, id: `${which} step` }],
            })),
          },
        }
      : undefined;
  return { kind: 'list', key: 'steps', label: 'Steps', form: { noun: 'step', fresh: NEW_STEP, summary, fields }, more };
}

const recipe: Form = {
  noun: 'recipe',
  fresh: { steps: [NEW_STEP] },
  summary: (entry) =>
    listOf(entry.get('steps'))
      .map((step) => textOf(entriesOf(step).get('id')))
      .join(' → '),
  fields: () => [
    number('quantity', 'Usual quantity'),
    DESCRIPTION,
    steps('recipe'),
    list('spawns', 'Spawns', 'spawned batch', {}, [
      NAME,
      { kind: 'choice', key: 'recipe', label: 'Recipe', options: 'recipes' },
      bare('after', 'After step'),
      bare('startWithin', 'Starts within'),
      bare('dueWithin', 'Is due within'),
      number('quantity', 'Quantity'),
      { kind: 'flag', key: 'instead', label: 'Replaces the rest of its parent' },
      { kind: 'group', key: 'when', label: 'When', fields: CONDITION },
    ]),
  ],
};

const [VALUES, WINDOW] = [names('values', 'Values'), number('window', 'Tasks in a row')];
const BY_VALUE = [bare('value', 'Value'), ...BOUNDS];

/** An automaton and a grammar are written in the YAML. */
const KINDS: Readonly<Record<Rule['kind'], readonly Field[]>> = {
  sum: BOUNDS,
  average: BOUNDS,
  weightedAverage: [bare('by', 'Weighted by'), ...BOUNDS],
  maximum: BOUNDS,
  minimum: BOUNDS,
  among: [...BOUNDS, VALUES],
  nValue: BOUNDS,
  allDifferent: [],
  interDistance: [number('gap', 'Gap')],
  gcc: [list('counts', 'Counts', 'count', {}, BY_VALUE)],
  sequence: [WINDOW, ...BOUNDS, VALUES],
  slidingSum: [WINDOW, ...BOUNDS],
  relaxedSlidingSum: [
    WINDOW,
    ...BOUNDS,
    { kind: 'group', key: 'windows', label: 'Runs that must hold', fields: BOUNDS },
  ],
  stretch: [list('spans', 'Runs', 'run', {}, BY_VALUE)],
  contiguity: [VALUES],
  precedence: [bare('first', 'First'), bare('then', 'Then')],
  peak: BOUNDS,
  highestPeak: BOUNDS,
  noPeak: [],
  regular: [{ kind: 'text', key: 'pattern', label: 'Pattern', wide: true }],
  cfg: [bare('start', 'Start symbol')],
};
const KIND_FIELDS = new Map<string, readonly Field[]>(Object.entries(KINDS));
const ALL_KIND_FIELDS = [
  ...new Map(
    Object.values(KINDS)
      .flat()
      .map((field) => [field.key, field]),
  ).values(),
];

const rule: Form = {
  noun: 'rule',
  fresh: { per: 'day', kind: 'sum' },
  summary: (entry) =>
    `${textOf(entry.get('kind'))} of ${textOf(entry.get('of')) || '…'} per ${textOf(entry.get('per'))}`,
  fields: (entry) => {
    const own = KIND_FIELDS.get(textOf(entry.get('kind'))) ?? [];
    // What another kind has left behind stays in sight until it is cleared.
    const left = ALL_KIND_FIELDS.filter(({ key }) => entry.has(key) && !own.some((field) => field.key === key));
    const resourceField: Field[] =
      entry.get('per') === 'resource' || entry.has('resource')
        ? [{ kind: 'choice', key: 'resource', label: 'Resource', options: 'resources' }]
        : [];
    return [
      { kind: 'choice', key: 'kind', label: 'Kind', options: [...KIND_FIELDS.keys()] },
      bare('of', 'Of', 'such as sugar'),
      { kind: 'choice', key: 'per', label: 'Per', options: ['batch', 'campaign', 'day', 'week', 'shift', 'resource'] },
      ...resourceField,
      ...own,
      ...left,
      names('recipe', 'Only these recipes', 'recipes'),
      names('step', 'Only these steps'),
      DESCRIPTION,
      { kind: 'group', key: 'soft', label: 'Soft: a cost, and no limit', fields: [number('weight', 'Weight')] },
    ];
  },
};

const tank: Form = {
  noun: 'tank',
  fresh: { capacity: '100' },
  summary: (entry) => phrases(entry.has('capacity') && `capacity ${textOf(entry.get('capacity'))}`),
  fields: () => [
    number('capacity', 'Capacity', 'No limit'),
    number('minimum', 'Minimum', '0'),
    number('level', 'First level', '0'),
    DESCRIPTION,
    list('deliveries', 'Deliveries', 'delivery', {}, [
      bare('at', 'At', '2027-01-26T08:00'),
      number('amount', 'Amount'),
    ]),
  ],
};

const shift: Form = {
  noun: 'shift',
  fresh: { from: '06:00', to: '14:00' },
  summary: (entry) => `${textOf(entry.get('from'))} – ${textOf(entry.get('to'))}`,
  fields: () => HOURS,
};

/** The parts of a plant that name their entries, by key. */
export const FORMS: ReadonlyMap<string, Form> = new Map(
  Object.entries({
    resources: resource,
    calendars: calendar,
    shifts: shift,
    tanks: tank,
    recipes: recipe,
    rules: rule,
  }),
);
