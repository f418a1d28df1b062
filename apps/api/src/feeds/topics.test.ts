import { InputError } from '@panfloor/plant';
import fc from 'fast-check';
import { draftOf, filtersOf, mappingSchema, type Mapping } from './topics';

const MAPPINGS: Mapping[] = [
  { topic: 'lab/{batch}/{round}/+', type: 'reading', set: { name: 'purity' } },
  { topic: 'pans/{resource}/#', type: 'resource.up' },
];
const draft = (topic: string, payload: string) => draftOf(MAPPINGS, topic, Buffer.from(payload));

it('takes keys from the topic, over those of the payload', () => {
  expect(filtersOf(MAPPINGS)).toEqual(['lab/+/+/+', 'pans/+/#']);
  expect(draft('lab/007/2/x', ' 51.5\n')).toEqual({
    type: 'reading',
    batch: '007',
    round: 2,
    name: 'purity',
    value: 51.5,
  });
  expect(draft('pans/p1', '{"resource": "p2", "type": "batch.cancelled"}')).toEqual({
    type: 'resource.up',
    resource: 'p1',
  });
  expect([draft('lab/007/2', '1'), draft('lab/007/2/x/y', '1')]).toEqual([undefined, undefined]);
});

it.each([
  [['lab/{batch}/purity', 'lab/{batch}/{name}', 'lab/+/+'], ['lab/+/+']],
  [['lab', 'lab/+', 'lab/#', 'lab/a/#'], ['lab/#']],
  [
    ['lab/+', 'lab/+/+', 'lab'],
    ['lab/+', 'lab/+/+', 'lab'],
  ],
  [
    ['#', '$lab/a'],
    ['#', '$lab/a'],
  ],
])('subscribes for %j to %j, so that no message comes twice', (topics, filters) => {
  expect(filtersOf(topics.map((topic) => ({ topic, type: 'reading' })))).toEqual(filters);
});

it('subscribes to a shared topic as it is written, and knows its messages without the group', () => {
  const shared: Mapping[] = [{ topic: '$share/planners/lab/{batch}/{name}', type: 'reading' }];

  expect(filtersOf(shared)).toEqual(['$share/planners/lab/+/+']);
  expect(draftOf(shared, 'lab/A/brix', Buffer.from('80'))).toMatchObject({ batch: 'A', name: 'brix', value: 80 });
});

it('refuses a large payload only on a topic of its own', () => {
  const large = ' '.repeat(70_000);

  expect(() => draft('lab/007/2/x', large)).toThrow(/over 64 KiB/);
  expect(draft('camera', large)).toBeUndefined();
});

it.each(['a/#/b', 'a+', 'lab/{btach}', 'B{batch}'])('refuses the pattern %s', (topic) => {
  expect(mappingSchema.safeParse({ topic, type: 'reading' }).success).toBe(false);
});

it('gives a draft of its own type, or a refusal, for any payload', () => {
  const payloads = fc.oneof(
    fc.uint8Array(),
    fc.json().map((text) => Buffer.from(text)),
  );
  const property = fc.property(payloads, (payload) => {
    try {
      return draftOf(MAPPINGS, 'lab/A/1/x', payload)?.type === 'reading';
    } catch (error) {
      return error instanceof InputError;
    }
  });

  fc.assert(property, { seed: 6, numRuns: 1000 });
});
