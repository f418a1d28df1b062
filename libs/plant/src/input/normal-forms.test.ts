import { whyTask } from '../answers/why-task';
import { plantOf, readPlant } from '../document/read-plant';
import { at, event, Floor, order, planned, step, told, written } from '../testing/floor';

const [NFC, NFD] = ['NFC', 'NFD'].map((form) => (text: string) => text.normalize(form));
const house = (form: typeof NFC, usedAs = form) =>
  written({ [form('poêle')]: {} }, { [form('crème')]: [step(form('mêler'), 1, usedAs('poêle'))] });

describe.each([
  ['NFC', NFC, NFD],
  ['NFD', NFD, NFC],
])('a name that came first in %s', (_, first, other) => {
  it('is the same name in the other form, and keeps its own', async () => {
    const floor = await planned(
      house(first),
      order(first('été'), other('crème'), { id: first('é1') }),
      told(0, 'started', other('été/mêler')),
    );

    expect(floor.names).toEqual([first('été/mêler')]);
    expect(floor.log[1]).toMatchObject({ batch: first('été'), step: first('mêler') });
    expect(floor.accept(event(0, 'clock', { id: other('é1') })).events).toEqual([]);
    expect(floor.refusal(order(other('été'), first('crème')))).toContain('there is already a batch');
    expect(whyTask(floor.situation, { batch: other('été'), step: other('mêler') }).chain).toHaveLength(1);
  });

  it('is so within a plant file, and in a changed one', async () => {
    const floor = await planned(readPlant(JSON.stringify(house(first, other))).document, order('B', first('crème')));
    floor.facts.revise(readPlant(JSON.stringify(house(other)), undefined, floor.facts.forms));

    expect((await floor.send()).names).toEqual([first('B/mêler')]);
  });
});

it('keeps apart the two batches of a stored log, and lets new events name each', async () => {
  const floor = new Floor(house(NFC));
  floor.facts.restore(
    [NFC, NFD].map((form, n) => ({ id: `${n}`, at: at(0), type: 'batch.added', batch: form('été'), recipe: 'crème' })),
  );

  expect(
    (await floor.send(event(0, 'batch.cancelled', { batch: NFD('été') }))).plan.batches.map(({ id }) => id),
  ).toEqual([NFC('été')]);
});

it('keeps apart two resources that one file lists side by side', () => {
  const document = written({ [NFC('é')]: {}, [NFD('é')]: { capacity: 2 } }, { r: [step('s', 1, NFD('é'))] });

  expect(readPlant(JSON.stringify(document)).document).toEqual(plantOf(document).document);
});

it('forgets the spelling of an event that was refused', () => {
  const floor = new Floor(house(NFC));
  floor.refusal(order(NFD('été'), 'crème'), order('B', 'none'));

  expect(floor.accept(order(NFC('été'), 'crème')).events).toMatchObject([{ batch: NFC('été') }]);
});
