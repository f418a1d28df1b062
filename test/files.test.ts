import { read, utils, write } from '@e965/xlsx';
import { parse } from 'csv-parse/sync';
import { Service } from './support/service';
import { added, at, PLANT } from './support/small-plant';

let api: Service;
beforeAll(async () => (api = await Service.start()));

const CSV = { 'content-type': 'text/csv' };
const ORDERS = 'batch,recipe,due,weight\n007,sugar,2027-03-02 14:00,1.5\nÉté,sugar,2027-03-13 06:00,2\n';
const create = (id: string) =>
  api.ok('PUT', `/plants/${id}`, { ...PLANT, timeZone: 'Australia/Brisbane' }).then(() => api.report(id, added('A')));
const send = (id: string, file: string | Buffer, query = '') =>
  api.send('POST', `/plants/${id}/import${query}`, file, CSV);
const countOf = async (id: string) => (await api.ok('GET', `/plants/${id}/events`)).last;

describe('an import', () => {
  it("is previewed, stored in the plant's time, and adds nothing the second time, even as a workbook", async () => {
    await create('orders');

    const preview = await send('orders', ORDERS, '?preview=true');
    expect(preview.body.events).toMatchObject([
      { type: 'batch.added', batch: '007', due: '2027-03-02T04:00:00Z', weight: 1.5 },
      { batch: 'Été' },
    ]);
    expect(await countOf('orders')).toBe(1);
    expect((await send('orders', ORDERS)).body).toEqual({ ...preview.body, event: 3 });

    const rows = [
      ['Batch', 'Recipe', 'Due', 'Weight'],
      ['Été', 'sugar', '13 March 2027 6:00', 2],
      ['007', 'Sugar', '2027-03-02T14:00', 1.5],
      [9, 'sugar'],
    ];
    const book = write(utils.book_new(utils.aoa_to_sheet(rows)), { type: 'buffer' });
    expect((await send('orders', book)).body).toMatchObject({ skipped: 2, events: [{ batch: '9' }] });
    expect((await api.ok('GET', '/plants/orders/plan?after=4')).batches).toHaveLength(4);
  });

  it('names every mistake by row and column, and stores nothing', async () => {
    await create('wrong');

    const { status, body } = await send(
      'wrong',
      'Orders\n\nBatch;Recipe;Due\nB;sugar;\nC;suger;\nD;sugar;soon\nA;sugar;\n',
    );

    expect(status).toBe(422);
    expect(body.errors).toMatchObject([
      { row: 5, column: 'Recipe', message: expect.stringMatching(/Did you mean "sugar"/) },
      { row: 6, column: 'Due' },
      { row: 7, column: 'Batch', message: expect.stringMatching(/already/) },
    ]);
    expect(await api.ok('POST', '/plants/wrong/events', added('B'))).toEqual({ event: 2 });
  });

  it('asks for the order of dates that could be either', async () => {
    await create('dates');
    const file = 'batch,recipe,due\nB,sugar,03/04/2027\n';

    expect((await send('dates', file)).body).toMatchObject({
      status: 422,
      parameter: 'dateOrder',
      detail: expect.stringMatching(/ambiguous/),
    });
    expect((await send('dates', file, '?dateOrder=month-first')).body.events).toMatchObject([
      { due: '2027-03-03T14:00:00Z' },
    ]);
  });

  it("takes an operator's sheet of readings, which adds a round", async () => {
    await create('lab');
    const headers = { ...CSV, ...(await api.keyWith({ role: 'operator' })) };

    const { events } = await api.ok(
      'POST',
      '/plants/lab/import',
      'Batch\tRound\tPurity\tBrix\nA\t1\t55,5\t80\n',
      headers,
    );

    expect(events).toMatchObject([{ name: 'purity', value: 55.5, at: at('06:00') }, { name: 'Brix' }]);
    expect((await api.ok('GET', '/plants/lab/plan?after=3')).tasks).toHaveLength(2);
  });
});

describe('an export', () => {
  const NAMES = ['=1+1', '+cmd', '-2', '@SUM(A1)', 'a,"b"; 砂糖'];
  beforeAll(async () => {
    await api.ok('PUT', '/plants/out', { ...PLANT, timeZone: 'Australia/Brisbane' });
    await api.report('out', ...NAMES.map((batch) => added(batch)));
    await api.provedPlan('out');
  });

  it("as CSV keeps users' text from becoming a formula", async () => {
    const { bytes, headers } = await api.send('GET', '/plants/out/export');

    const rows: Record<string, string>[] = parse(bytes, { bom: true, columns: true });
    expect(rows.map(({ batch }) => batch).sort()).toEqual(["'+cmd", "'-2", "'=1+1", "'@SUM(A1)", NAMES[4]]);
    expect(rows[0]).toMatchObject({ recipe: 'sugar', round: '1', start: '2027-03-01T16:00:00+10:00' });
    expect(headers.get('content-disposition')).toBe('attachment; filename=out-plan.csv');
  });

  it("as xlsx has text in text cells, and dates in the plant's time", async () => {
    const book = read((await api.send('GET', '/plants/out/export?format=xlsx')).bytes);

    const sheet = book.Sheets['Plan (Brisbane)'];
    const cells = [2, 3, 4, 5, 6].map((row) => sheet[`A${row}`]);
    expect(cells.map(({ v }) => v).sort()).toEqual(NAMES.toSorted());
    expect(cells.filter(({ t, f }) => t !== 's' || f)).toEqual([]);
    expect(sheet.H2).toMatchObject({ t: 'n', w: '2027-03-01 16:00' });
  });

  it('says what comes before each task, and when its batch is due', async () => {
    const pan = { changeovers: [{ duration: '30m' }], upkeep: [{ id: 'scrub', duration: '1h', every: { tasks: 1 } }] };
    const recipeOf = (family: string) => ({ steps: [{ id: 'boil', on: 'pan', duration: '1h', family }] });
    const recipes = { sugar: recipeOf('white'), syrup: recipeOf('dark') };
    await api.ok('PUT', '/plants/kept', { ...PLANT, resources: { pan }, recipes });
    await api.report('kept', added('A', { due: at('07:00') }), added('B', { recipe: 'syrup', due: at('12:00') }));
    await api.provedPlan('kept');

    const rows = parse((await api.send('GET', '/plants/kept/export')).bytes, { bom: true, columns: true });

    expect(rows).toMatchObject([
      { batch: 'A', due: '2027-03-01T07:00:00+00:00', changeover: '', upkeep: '' },
      {
        batch: 'B',
        changeover: expect.stringContaining('dark'),
        upkeep: 'pan: scrub',
        upkeepStart: '2027-03-01T07:00:00+00:00',
      },
    ]);
  });

  it('as a calendar with no task still has a component', async () => {
    await api.ok('PUT', '/plants/idle', PLANT);
    await api.report('idle', { id: 'tick', at: at('06:00'), type: 'clock' });
    await api.provedPlan('idle');

    expect(await api.ok('GET', '/plants/idle/resources/pan-1/calendar.ics')).toMatch(
      /\r\nBEGIN:VTIMEZONE\r\n.*\r\nEND:VTIMEZONE\r\nEND:VCALENDAR\r\n$/s,
    );
  });

  it("as a calendar has one resource's tasks", async () => {
    const calendars = await Promise.all(
      [1, 2].map((pan) => api.ok('GET', `/plants/out/resources/pan-${pan}/calendar.ics`)),
    );

    expect(calendars.map((text) => text.match(/BEGIN:VEVENT/g).length).sort()).toEqual([2, 3]);
    expect(calendars[0]).toContain('\r\nNAME:pan-1\\, ');
    expect(calendars[0]).toContain('DTSTART:20270301T060000Z\r\n');
    expect(calendars.join()).toContain('SUMMARY:a\\,"b"\\; 砂糖: boil 1');
  });
});
