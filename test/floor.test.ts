import { Service } from './support/service';
import { added, at, PLANT, purity, started } from './support/small-plant';
import { openStream } from './support/stream';
import { until } from './support/until';

let api: Service;
beforeAll(async () => (api = await Service.start()));

const create = (id: string, change = {}) => api.ok('PUT', `/plants/${id}`, { ...PLANT, ...change });
const boil = (batch: string, round = 1) => ({ batch, step: 'boil', round });
const finished = (batch: string, round: number, time: string) => ({
  id: `end ${batch} ${round}`,
  at: at(time),
  type: 'task.finished',
  ...boil(batch, round),
});
const clock = (time: string) => ({ id: time, at: time, type: 'clock' });

describe('single calls', () => {
  it("take a batch through its rounds, at the plant's own time unless they give one", async () => {
    await create('calls');
    await api.report('calls', added('A'));
    const call = async (name: string, body: object) => (await api.ok('POST', `/plants/calls/${name}`, body)).events[0];

    expect(await call('start', boil('A'))).toMatchObject({
      type: 'task.started',
      at: at('06:00'),
      on: expect.any(String),
    });
    await call('delay', { ...boil('A'), until: at('07:20') });
    await call('finish', { ...boil('A'), at: at('07:10') });
    await call('reading', { batch: 'A', name: 'purity', value: 55 });

    expect(await api.ok('GET', '/plants/calls/batches/A')).toMatchObject({
      state: 'running',
      end: at('08:10'),
      loops: [{ planned: 2, certain: 2, while: { reading: 'purity', above: 40 } }],
      readings: [{ at: at('07:10'), round: 1, again: true }],
      tasks: [
        { state: 'done', end: at('07:10') },
        { state: 'planned', machines: ['pan-1', 'pan-2'], values: ['sugar'] },
      ],
    });
    expect(await api.ok('GET', '/plants/calls/events?type=reading&batch=A')).toMatchObject({
      events: [{ value: 55 }],
      last: 5,
    });
  });

  it('count once under one Idempotency-Key, also when they race', async () => {
    await create('once');
    await api.report('once', added('A'));
    const read = (value: number) =>
      api.send('POST', '/plants/once/reading', { batch: 'A', name: 'brix', value }, { 'idempotency-key': 'k' });
    expect((await read(1e99)).status).toBe(422);

    const [first, ...others] = await Promise.all([1, 1, 1].map(read));

    expect(first.body.event).toBe(2);
    for (const { body } of others) expect(body).toEqual(first.body);
    expect((await read(2)).body).toMatchObject({ status: 422, detail: expect.stringMatching(/another request/) });
  });
});

describe("a plant's document", () => {
  it('is not overwritten by an editor who has not seen the last change', async () => {
    await create('edited');
    const etag = (await api.send('GET', '/plants/edited')).headers.get('etag')!;
    const save = (name: string, headers: Record<string, string>) =>
      api.send('PUT', '/plants/edited', { ...PLANT, name }, headers);

    const answers = await Promise.all(['one', 'two'].map((name) => save(name, { 'if-match': etag })));

    expect(answers.map(({ status }) => status).sort()).toEqual([200, 412]);
    expect((await save('new', { 'if-none-match': '*' })).status).toBe(412);
    expect(await api.ok('PUT', '/plants/edited?preview=true', { ...PLANT, name: 'tried' })).toMatchObject({
      revision: 2,
    });
    expect((await api.ok('GET', '/plants/edited/revisions')).revisions).toMatchObject([
      { number: 2, by: 'PANFLOOR_ADMIN_KEY' },
      { number: 1 },
    ]);
    expect(await api.ok('GET', '/plants/edited/revisions/1')).toEqual(PLANT);
  });
});

it('lists a batch that misses its deadline as late, though it has no due date', async () => {
  await create('missed');
  await api.report('missed', added('A', { deadline: at('06:10') }), added('B', { deadline: at('23:00') }));

  expect((await api.ok('GET', '/plants/missed/batches?late=true')).batches).toMatchObject([{ id: 'A' }]);
});

describe('the views of a busy morning', () => {
  const get = (path: string) => api.ok('GET', `/plants/views/${path}`);
  const idsOf = async (query: string) => (await get(`batches?${query}`)).batches.map(({ id }) => id).join('');

  beforeAll(async () => {
    const [loop] = PLANT.recipes.sugar.steps;
    const step = { ...loop.steps[0], on: ['pan-1'], uses: { steam: 2 }, fills: { molasses: 5 } };
    await create('views', {
      shifts: { early: { from: '06:00', to: '09:00' } },
      calendars: { days: { weekly: [{ from: '06:00', to: '18:00' }] } },
      resources: { 'pan-1': { calendar: 'days' }, steam: { capacity: 8 } },
      tanks: { molasses: { capacity: 100, level: 10 } },
      recipes: { sugar: { steps: [{ ...loop, steps: [step] }] } },
      rules: { daily: { per: 'day', of: 'sugar', kind: 'sum', min: 100 } },
    });
    // A boils twice and ends half an hour late. The pan is down for the next hour, and then B starts.
    await api.report(
      'views',
      ...[added('A', { due: at('07:30') }), added('B'), added('C'), started('A'), finished('A', 1, '07:00')],
      ...[purity('A', 55, '07:00'), started('A', 2, '07:00'), finished('A', 2, '08:00')],
      { id: 'down', at: at('08:00'), type: 'resource.down', resource: 'pan-1', until: at('09:00') },
      ...[started('B', 1, '09:00'), clock(at('09:30'))],
    );
  });

  it('list the batches, paged and filtered', async () => {
    const queries = ['limit=2', 'after=B', 'order=newest&after=C', 'state=live', 'late=true', 'search=c', 'open=false'];

    expect(await Promise.all(queries.map(idsOf))).toEqual(['AB', 'C', 'BA', 'BC', 'A', 'C', 'A']);
  });

  it('give each resource what runs now and what comes next', async () => {
    expect(await get('resources/steam')).toMatchObject({
      now: [{ batch: 'B', units: 2, reading: 'purity' }],
      next: [{ batch: 'C', start: at('10:00') }],
    });
    expect((await get('resources?limit=1&until=2027-03-01T10:00')).resources).toMatchObject([
      { resource: 'pan-1', next: [] },
    ]);
    expect((await api.send('GET', '/plants/views/resources/pan1')).body.detail).toMatch(/Did you mean "pan-1"/);
  });

  it('say what a quota still needs', async () => {
    expect(await get('quotas?rule=daily&scope=2027-03-01')).toMatchObject({
      total: 1,
      quotas: [{ done: 20, planned: 20, needed: 60 }],
    });
  });

  it('draw shifts, downtime, loads and levels', async () => {
    const { shifts, resources, tanks } = await get(`timeline?from=${at('05:00')}&to=${at('12:00')}`);
    const points = (curve) => curve.map((point) => `${point.at.slice(11, 16)} ${point.units ?? point.level}`);

    expect(shifts).toEqual([{ shift: 'early', from: at('06:00'), to: at('09:00') }]);
    expect(resources[0]).toMatchObject({
      offShift: [{ to: at('06:00') }],
      downtime: [{ from: at('08:00'), to: at('09:00') }],
    });
    expect(points(resources[1].load)).toEqual(['05:00 0', '06:00 2', '08:00 0', '09:00 2', '11:00 0']);
    expect(points(tanks[0].levels)).toEqual(['05:00 10', '07:00 15', '08:00 20', '10:00 25', '11:00 30']);
    expect((await get('timeline')).resources[1].tasks).toHaveLength(4);
  });

  it('count utilisation, lateness and extra rounds', async () => {
    // By 09:30 the pan has been on shift and up for 150 minutes, and busy for all of them.
    expect((await get('statistics')).periods).toMatchObject([
      {
        scope: '2027-03-01',
        finished: 1,
        late: 1,
        lateMinutes: 30,
        extraRounds: 1,
        resources: [
          { busy: 150, available: 150, utilisation: 1 },
          { busy: 37.5, available: 570 },
        ],
      },
    ]);
    expect((await get('statistics?per=shift')).periods).toMatchObject([
      { shift: 'early', resources: [{ busy: 120 }, {}] },
    ]);
  });

  it('answer questions, and change nothing', async () => {
    const ask = (name: string, body: object) => api.ok('POST', `/plants/views/${name}?seconds=0.2`, body);

    expect((await get('why?batch=C&step=boil&round=1')).chain[0]).toMatchObject({
      cause: 'resource',
      waitsFor: boil('B'),
    });
    expect(
      (await ask('what-if', { type: 'task.delayed', ...boil('B'), until: at('10:30') })).changes.moved,
    ).toContainEqual(expect.objectContaining({ batch: 'C', minutes: 30 }));
    expect(await ask('promise', { recipe: 'sugar' })).toMatchObject({
      end: at('11:00'),
      endIfNothingMoves: at('12:00'),
    });
    expect((await ask('how-sure', { runs: 5 })).batches.map(({ id }) => id)).toEqual(['B', 'C']);
    expect((await get('violations')).violations).toEqual([]);
    expect((await api.send('POST', '/plants/views/promise', { recipe: 'suger' })).body).toMatchObject({
      status: 422,
      errors: [{ path: 'recipe' }],
    });
    expect((await get('plan')).event).toBe(11);
  });

  it('raise an overrun and an overdue reading once each, which are then acknowledged', async () => {
    const kinds = async (query: string) => (await get(`alerts?${query}`)).alerts.map(({ kind }) => kind);
    await api.report('views', clock(at('10:14')));
    expect(await kinds('')).toEqual([]);

    for (const event of [clock(at('10:15')), clock(at('10:20')), finished('B', 1, '10:30'), clock(at('11:00'))])
      await api.report('views', event);
    expect(await kinds('order=newest')).toEqual(['reading', 'overrun']);

    expect(await api.ok('POST', '/plants/views/alerts/1/acknowledge')).toMatchObject({
      acknowledged: { by: 'PANFLOOR_ADMIN_KEY' },
    });
    expect(await kinds('acknowledged=false')).toEqual(['reading']);
    expect(await api.ok('POST', '/plants/views/alerts/acknowledge', { upTo: 9 })).toEqual({ acknowledged: 1 });
    expect((await api.send('POST', '/plants/views/alerts/9/acknowledge')).status).toBe(404);
  });

  it('keep the earlier plans, and say what changed', async () => {
    const [earlier] = (await get('plans?maxEvent=11&limit=1')).plans;

    expect(await get(`plans/${earlier.number}`)).toMatchObject({ event: 11, now: earlier.now });
    expect((await get('changes')).events).toMatchObject([{ at: at('11:00') }]);
    expect((await get(`changes?from=${earlier.number}`)).moved).toContainEqual(
      expect.objectContaining({ batch: 'C', minutes: 60 }),
    );
  });

  it('close each day, week and shift once, the missed ones too', async () => {
    await api.report(
      'views',
      { id: 'drop', at: at('11:00'), type: 'batch.cancelled', batch: 'C' },
      clock('2027-03-13T00:00:00Z'),
    );

    const days = await until('the closing', async () => {
      const { periods } = await get('periods');
      return periods.length >= 12 && periods;
    });

    expect(days).toHaveLength(12);
    // The plan itself no longer lists a day that is this old.
    expect(days.at(-1)).toMatchObject({
      scope: '2027-03-01',
      finished: 2,
      quotas: [{ rule: 'daily', open: false, done: 30, status: 'violated' }],
    });
    expect((await get('periods?per=week')).periods).toMatchObject([{ scope: '2027-03-01', extraRounds: 1 }]);
    expect((await get('periods?per=shift&before=2027-03-03')).periods).toMatchObject([
      { scope: '2027-03-02T06:00:00Z' },
      {},
    ]);
  });
});

it('tries a changed plant, and stores none of it', async () => {
  await create('trial');
  await api.report('trial', added('A'), added('B'), added('C'));
  const steps = [{ id: 'boil', on: ['pan-1', 'pan-2', 'pan-3'], duration: '1h' }];
  const refine = { ...PLANT.recipes.sugar.steps[0], steps };
  const plant = { ...PLANT, resources: { ...PLANT.resources, 'pan-3': {} }, recipes: { sugar: { steps: [refine] } } };
  await api.provedPlan('trial');

  const { changes } = await api.ok('POST', '/plants/trial/what-if?seconds=1', { plant });

  expect(changes.moved).toContainEqual(expect.objectContaining({ minutes: -60 }));
  expect(Object.keys((await api.ok('GET', '/plants/trial')).resources)).toHaveLength(2);
});

describe('the stream', () => {
  it('withdraws the alert of an event that is taken back', async () => {
    await create('mistake');
    await api.report('mistake', added('A'), started('A'));
    const [{ on }] = (await api.provedPlan('mistake')).tasks;
    const stream = await openStream(api, '/plants/mistake/stream');
    await api.report('mistake', {
      id: 'down',
      at: at('06:10'),
      type: 'resource.down',
      resource: on,
      until: at('08:00'),
    });
    await stream.next('alert');

    await api.report('mistake', { id: 'oops', at: at('06:11'), type: 'event.voided', event: 'down' });

    await stream.next('alert', ({ withdrawn }) => withdrawn);
    stream.close();
    expect((await api.ok('GET', '/plants/mistake/alerts')).alerts).toEqual([]);
  });

  const keyOf = ({ batch, step, round }) => `${batch} ${step} ${round}`;
  function apply(tasks: Map<string, object>, messages) {
    for (const { data } of messages.filter(({ event }) => event === 'plan')) {
      for (const task of data.tasks.removed) tasks.delete(keyOf(task));
      for (const task of data.tasks.changed) tasks.set(keyOf(task), task);
    }
    return tasks;
  }

  it('sends changes that add up to the plan, and resumes after a drop with what was missed', async () => {
    await create('live');
    await api.report('live', added('A'), added('B'), added('C'), started('A'), started('B'));
    const first = await openStream(api, '/plants/live/stream?plan=0');
    await first.next('plan', ({ status }) => status === 'optimal');

    await api.report('live', { id: 'drop', at: at('06:00'), type: 'batch.cancelled', batch: 'C' });
    const { data } = await first.next('plan', ({ event }) => event === 6);
    expect(data.tasks).toEqual({ changed: [], removed: [boil('C')] });
    first.close();

    await api.report('live', finished('A', 1, '07:00'), purity('A', 55, '07:00'), clock(at('07:20')));
    const second = await openStream(api, '/plants/live/stream', { 'last-event-id': first.messages.at(-1)!.id });
    const { number } = (await second.next('plan', ({ status }) => status === 'optimal')).data;
    expect((await second.next('alert')).data).toMatchObject({ kind: 'overrun', batches: ['B'], acknowledged: null });
    const { tasks } = await api.ok('GET', `/plants/live/plans/${number}`);
    expect(apply(new Map(), [...first.messages, ...second.messages])).toEqual(
      new Map(tasks.map((task) => [keyOf(task), task])),
    );

    await api.ok('POST', '/plants/live/alerts/1/acknowledge');
    await second.next('alert', ({ acknowledged }) => acknowledged);
    second.close();
  });

  it('tells a client whose plan is not kept to read the latest, and ends when the server stops', async () => {
    const stream = await openStream(api, '/plants/live/stream?plan=9999');
    const { number } = (await stream.next('reset')).data;
    expect(await api.ok('GET', `/plants/live/plans/${number}`)).toMatchObject({ event: 9 });

    expect(await api.stop()).toBe(0);
    await stream.ended;
  });
});
