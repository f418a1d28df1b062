import { describeFault } from '../input/input-error';
import { refusalOf, step, written, type Written } from '../testing/floor';
import { plantOf, readPlant } from './read-plant';

const YAML = `format: 1
name: Süd
timeZone: UTC
resources:
  pan-1:
recipes:
  raw-sugar:
    steps:
      - id: boil
        duration: 4h
        on: [pan-1]
`;

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

it.each([
  ['a byte-order mark', Buffer.from(`\ufeff${YAML}`)],
  ['Windows line ends', Buffer.from(YAML.replaceAll('\n', '\r\n'))],
  ['UTF-16', utf16(`\ufeff${YAML}`)],
  ['UTF-16, high byte first and with no mark', utf16(YAML).swap16()],
  ['JSON indented with tabs', JSON.stringify(readPlant(YAML).document, null, '\t')],
])('reads a plant with %s like a clean one', (_, source) => {
  expect(readPlant(source).document).toEqual(readPlant(YAML).document);
});

it.each([
  [
    YAML.replace('[pan-1]', '[pan1]'),
    'plant.yaml:11  recipes.raw-sugar.steps[0].on: no resource is called "pan1". Did you mean "pan-1"?',
  ],
  [
    YAML.replace('duration', 'duraton'),
    'plant.yaml:10  recipes.raw-sugar.steps[0].duraton: unknown key. Did you mean "duration"?',
  ],
  [
    YAML.replace('UTC', 'Brisbane'),
    'plant.yaml:3  timeZone: no time zone is called "Brisbane". Did you mean "Australia/Brisbane"?',
  ],
  [YAML.replace('  pan-1:', '  pan-1:\n  pan-1:'), 'plant.yaml:6  "pan-1" is given twice.'],
  [YAML.replace('  pan-1', '\tpan-1'), 'Indent with spaces.'],
  [YAML.replace('format: 1', 'format: 2'), 'plant.yaml:1  format: 2 does not fit here. Give 1.'],
  [Buffer.from(YAML, 'latin1'), 'plant.yaml:2  this is not UTF-8'],
  [YAML.replace('format: 1', 'format:\u00a01'), 'Replace the no-break space'],
  [YAML.replace('pan-1:', 'pan-1: { takes: { min: 9, max: 5 } }'), 'min is above max'],
  [YAML.replace('pan-1:', 'pan-1: { capacity: 1,5 }'), 'write it with a decimal point'],
  [YAML.replaceAll('\n', ''), 'lost its line breaks'],
  [`# Ours\n${YAML}`.replaceAll('\n', ''), 'lost its line breaks'],
  ['examples/plant.yaml', 'put @ before the name'],
  ['', 'this is empty.'],
  ['a: &a [*a]', 'nested over 32 deep'],
  ['['.repeat(100_000), 'nested over 32 deep'],
  ['#'.repeat(3 << 20), 'this is over 2 MiB.'],
])('says where, what and what to do (%#)', (source, message) => {
  expect(refusalOf(() => readPlant(source, 'plant.yaml'))).toContain(message);
});

const hours = (from: string, to: string) => ({ weekly: [{ from, to }] });
const plant = (steps: Written[], rest: Written = {}) =>
  written(
    {
      pan: { changeovers: [{ from: 'A', to: 'B', duration: 5 }] },
      early: { calendar: 'early' },
      late: { calendar: 'late' },
      steam: { capacity: 5 },
    },
    { sugar: steps },
    { calendars: { early: hours('06:00', '10:00'), late: hours('14:00', '18:00') }, ...rest },
  );
const ruled = (rule: Written) =>
  plant([step('boil', 1, 'pan', { family: 'A', values: { tonnes: 1 } })], {
    rules: { r: { per: 'batch', of: 'tonnes', ...rule } },
  });

it.each([
  [plant([step('boil', 1, 'pan')]), 'family: this is missing: "pan" has changeovers'],
  [plant([{ id: 'boil' }]), 'duration: this is missing.'],
  [plant([step('boil', 1, undefined, { uses: { steam: 6 } })]), 'this needs 6 of "steam", whose capacity is 5.'],
  [plant([step('boil', 5, 'early')]), 'the shifts of "early" allow at most 4 h at a stretch.'],
  [
    plant([step('boil', 1, undefined, { uses: { early: 1, late: 1 } })]),
    '"early" and "late" are never on shift together.',
  ],
  [
    plant([step('boil', 1, 'early'), step('dry', 1, 'late', { maxWait: '3h' })]),
    '"dry" can never start within its maxWait',
  ],
  [
    plant([step('a', 1), step('b', 5), step('c', 1, undefined, { after: ['a', 'b'], maxWait: '1h' })]),
    'as they end too far apart.',
  ],
  [plant([step('a', 1), step('b', 1, undefined, { minWait: 9, maxWait: 5 })]), 'maxWait: this is less than minWait'],
  [plant([step('a', 1, undefined, { after: 'b' }), step('b', 1)]), 'Move this step below it.'],
  [plant([step('a', 1), step('a', 1)]), 'another step is called "a".'],
  [plant([step('a', 1, 'steam', { holds: true })]), 'it is not clear which vessel is held.'],
  [plant([step('a', 1, undefined, { fills: { syrup: 1 } })]), 'no tank is called "syrup".'],
  [plant([{ id: 'loop', repeat: { atLeast: 3, atMost: 2 }, steps: [step('a', 1)] }]), 'atMost: this is below atLeast.'],
  [
    plant([step('a', 1)], { shifts: { a: { from: '06:00', to: '15:00' }, b: { from: '14:00', to: '22:00' } } }),
    'this overlaps "a".',
  ],
  [ruled({ kind: 'summ' }), 'kind: "summ" is not known. Did you mean "sum"?'],
  [ruled({ kind: 'sum', of: 'tones' }), 'no step has the value "tones". Did you mean "tonnes"?'],
  [ruled({ kind: 'sum', min: 5, max: 4 }), 'max: this is below min'],
  [ruled({ kind: 'sum', of: 'family' }), 'sum needs numbers'],
  [ruled({ kind: 'noPeak', per: 'day' }), 'noPeak depends on order, and the tasks of a day have none.'],
  [ruled({ kind: 'noPeak', per: 'resource', resource: 'steam' }), 'has no running order.'],
  [ruled({ kind: 'sum', per: 'shift' }), 'the plant has no "shifts".'],
  [ruled({ kind: 'regular', of: 'family', pattern: '(A' }), 'rules.r.pattern: '],
])('refuses a plant that cannot work (%#)', (document, message) => {
  expect(refusalOf(() => plantOf(document))).toContain(message);
});

it('accepts what is merely odd, with a warning', () => {
  const { warnings } = plantOf(plant([step('boil', 1, 'pan', { family: 'A', maxWait: 5 })]));

  expect(warnings.map(describeFault)).toEqual([
    'recipes.sugar.steps[0]: no step comes before this one, so its wait has no effect.',
    'resources.pan.changeovers[0].to: no step has the family "B". Use "A".',
  ]);
});

it('applies a round over its step, and a mode over the round', () => {
  const byRound = [
    { duration: 10 },
    { duration: 20, modes: [{ id: 'plain' }, { id: 'slow', duration: 30, uses: {} }] },
  ];
  const { recipes } = plantOf(plant([{ id: 'loop', repeat: {}, steps: [step('a', 1, 'steam', { byRound })] }]));
  const ways = recipes
    .get('sugar')
    ?.steps.get('a')
    ?.step.byRound.flatMap(({ listed }) => listed);

  expect(ways?.map(({ duration, uses }) => [duration, uses.size])).toEqual([
    [10, 1],
    [20, 1],
    [30, 0],
  ]);
});
