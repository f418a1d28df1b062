import { whatIf } from '../answers/what-if';
import { whenPromised } from '../answers/when-promised';
import { at, event, Floor, order, planned, step, told, written, type Written } from '../testing/floor';
import { figuresOf } from './figures';
import { workListsOf } from './work-lists';

const pack = (family: string) => ({ quantity: 10, steps: [step('pack', 1, 'line', { family })] });
const line = (resources: Written = {}, rest: Written = {}) =>
  written(
    { line: { changeovers: [{ from: 'nut', to: 'plain', duration: '2h' }], ...resources } },
    { nut: pack('nut'), plain: pack('plain') },
    rest,
  );

it('lists work with its quantity, its due date and the changeover before it', async () => {
  const floor = await planned(
    line(),
    order('N', 'nut'),
    told(0, 'started', 'N/pack'),
    order('P', 'plain', { quantity: 30, due: at(9) }),
  );

  expect(workListsOf(floor.facts, floor.plan)[0].next).toMatchObject([
    { batch: 'P', quantity: 30, due: at(9), changeover: { from: 'nut', to: 'plain', start: at(1), end: at(3) } },
  ]);
});

it('counts the time of an aborted run as busy, also where its batch was then cancelled', async () => {
  const floor = await planned(
    line(),
    order('N', 'nut', { quantity: 50 }),
    told(0, 'started', 'N/pack'),
    told(3, 'aborted', 'N/pack'),
    event(3, 'batch.cancelled', { batch: 'N' }),
  );
  const [from, to] = [0, 24].map((hours) => Date.parse(at(hours)));

  expect(figuresOf(floor.facts, 'day', { from, to, now: to })).toMatchObject([
    { aborted: 1, resources: [{ busy: 180 }] },
  ]);
});

it('reports the average that a blend is judged by, and not that of the strikes to come', async () => {
  const strike = (id: string, colour: number, sugar: number) => step(id, 1, undefined, { values: { colour, sugar } });
  const rules = { blend: { per: 'batch', kind: 'weightedAverage', of: 'colour', by: 'sugar', max: 45 } };
  const floor = await planned(
    written({}, { white: [strike('first', 20, 3), strike('second', 100, 1)] }, { rules }),
    order('B', 'white'),
    told(1, 'finished', 'B/first'),
  );

  expect(floor.rule('blend', 'B')).toMatchObject({ status: 'met', value: 40, planned: 40, done: 20 });
});

describe('a promise at the edge of a shift', () => {
  const days = { calendars: { days: { weekly: [{ from: '06:00', to: '14:00' }] } }, clock: 'wall' };
  const askedAt = (hours: number, question: Written = {}) => {
    const floor = new Floor(line({ calendar: 'days' }, days));
    const wall = Date.parse(at(hours));
    const plan = JSON.parse(Buffer.from(floor.planner.repair(wall).json).toString());
    return whenPromised({ facts: floor.facts, plan, wall }, { recipe: 'nut', ...question }, { seconds: 0 });
  };

  it('is for the next shift, if the order could not start after its slack', async () => {
    expect(await askedAt(13)).toMatchObject({ now: at(13), validUntil: at(13.25), end: at(31) });
  });

  it('has its slack before the work, and none where that is asked', async () => {
    expect([(await askedAt(12)).end, (await askedAt(13, { slack: 0 })).end]).toEqual([at(13.25), at(14)]);
  });
});

describe('a what-if on a changed plant', () => {
  const pans = (...on: string[]) =>
    written(Object.fromEntries(on.map((id) => [id, {}])), { sugar: [{ id: 'boil', duration: '2h', on }] });
  const busy = () => planned(pans('pan-1'), order('A', 'sugar'), order('B', 'sugar'));

  it('plans with one more pan, takes events that name it, and stores nothing', async () => {
    const floor = await busy();
    const events = { type: 'resource.down', resource: 'pan-2', until: at(1) };
    const { plan, changes } = await whatIf(floor.situation, { plant: pans('pan-1', 'pan-2'), events });

    expect([plan.objective.value, changes.moved.length, floor.facts.plant.resources.size]).toEqual([180, 1, 1]);
  });

  it('says where the document is wrong', async () => {
    const plant = JSON.stringify({ ...pans('pan-1'), resources: {} });

    await expect(whatIf((await busy()).situation, { plant })).rejects.toThrow(
      'plant.recipes.sugar.steps[0].on: no resource is called "pan-1"',
    );
  });
});
