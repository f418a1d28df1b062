import type { BrowserContextOptions, Page } from 'playwright-core';
import { axeFindings, cable, CHROMIUM, newPage } from './support/browser';
import { KEY, Service } from './support/service';
import { added, at, PLANT, purity, started } from './support/small-plant';

/** In Berlin it is an hour later than in the events: they begin at 07:00. */
const HOUSE = {
  ...PLANT,
  timeZone: 'Europe/Berlin',
  rules: { yield: { per: 'batch', of: 'sugar', kind: 'sum', min: 15, max: 30 } },
};

let api: Service;

async function plantWith(id: string, ...events: object[]) {
  await api.ok('PUT', `/plants/${id}`, HOUSE);
  if (events.length > 0) await api.report(id, ...events);
}

/** Signed in by a new key with this role. */
async function open(address: string, role = 'planner', options: BrowserContextOptions = {}, url = api.url) {
  const { key } = await api.ok('POST', '/keys', { name: role, role });
  const page = await newPage(url, options);
  await page.request.post('/api/v1/session', { data: { key } });
  await page.goto(address);
  return page;
}

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
async function confirm(page: Page, action: string) {
  await page.getByRole('dialog').getByRole('button', { name: action, exact: true }).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}
const view = (page: Page, name: string) => page.getByRole('navigation').getByRole('link', { name }).click();
const eventsOf = async (plant: string) => (await api.ok('GET', `/plants/${plant}/events`)).events;

async function drag(page: Page, task: RegExp, hours: number, toRow?: string) {
  const bar = (await button(page, task).boundingBox())!;
  const row = toRow ? (await page.getByTitle(toRow, { exact: true }).boundingBox())! : bar;
  await page.mouse.move(bar.x + 10, bar.y + 10);
  await page.mouse.down();
  // Every task here takes an hour.
  await page.mouse.move(bar.x + 10 + hours * (bar.width + 1), row.y + row.height / 2, { steps: 4 });
  await page.mouse.up();
}

(CHROMIUM ? describe : describe.skip)('the dashboard', () => {
  beforeAll(async () => {
    api = await Service.start(undefined, { PANFLOOR_SEARCH_SECONDS: '1' });
  });

  it('offers the examples while there is no plant, and opens one', async () => {
    const page = await newPage(api.url);
    await page.goto('/');
    await button(page, 'Use a key').click();
    await page.getByRole('textbox', { name: 'Key' }).fill(KEY);
    await button(page, 'Sign in').click();
    await page.getByRole('heading', { name: 'Start with a plant' }).waitFor();
    expect(await axeFindings(page)).toEqual([]);

    await button(page, 'Open this example: Raw house').click();

    await page.getByTitle('pan-A1').waitFor();
    await button(page, /^B3 boil 3, pan-C2, Mon 22:25 – Tue 05:55, running/).waitFor();
  });

  it('signs a person in and out, and comes back to the page that was asked for', async () => {
    await plantWith('door', added('A'));
    await api.ok('POST', '/people', {
      name: 'night shift',
      password: 'süß und schwer',
      plants: [{ plant: 'door', role: 'operator' }],
    });
    const page = await newPage(api.url);
    await page.goto('/quotas');
    await page.getByLabel('Name').fill('night shift');
    await page.getByRole('textbox', { name: 'Password' }).fill('wrong guess');
    await button(page, 'Sign in').click();
    await page.getByRole('alert').getByText('The name or the password is wrong.').waitFor();
    expect(await axeFindings(page)).toEqual([]);

    await page.getByRole('textbox', { name: 'Password' }).fill('süß und schwer');
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Quotas' }).waitFor();

    await button(page, 'Account of night shift').click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
    expect((await page.request.get('/api/v1/plants')).status()).toBe(401);
  });

  it('shows the round that a reading adds without a reload, and marks what moved', async () => {
    // With the second pan away, B has to wait for A's new round, since A is due first.
    const away = { id: 'away', at: at('06:00'), type: 'resource.down', resource: 'pan-2', until: at('20:00') };
    await plantWith('live', away, added('A', { due: at('08:00') }), added('B'), started('A'));
    await api.provedPlan('live');
    const page = await open('/plan?plant=live');
    await button(page, 'B boil 1, pan-1, Mon 08:00 – 09:00, planned').waitFor();

    await api.report('live', purity('A', 55, '06:30'));

    await button(page, 'A boil 2, pan-1, Mon 08:00 – 09:00, planned, new').click();
    await button(page, 'B boil 1, pan-1, Mon 09:00 – 10:00, planned, moved').waitFor();
    await button(page, 'A gets round 2 · 1 task moved').waitFor();
    const details = page.getByRole('region', { name: 'A boil 2' });
    await details.getByText(/starts on Mon 08:00: it follows boil 1 of A/).waitFor();
    await details.getByRole('img', { name: 'Purity, round 1: 55' }).waitFor();
  });

  it('shows what a drag would do before it pins, and takes the pin back', async () => {
    await plantWith('drag', added('A', { due: at('08:00') }));
    const [{ on }] = (await api.provedPlan('drag')).tasks;
    const other = on === 'pan-1' ? 'pan-2' : 'pan-1';
    const page = await open('/plan?plant=drag');

    await drag(page, /^A boil 1/, 3, other);

    // It then ends at 11:00, and is due at 09:00.
    await page.getByText('A would be 2 h late.').waitFor();
    expect(await eventsOf('drag')).toHaveLength(1);
    expect(await axeFindings(page)).toEqual([]);
    await button(page, 'Pin here').click();
    await page.getByText('Preview').waitFor({ state: 'detached' });
    await button(page, new RegExp(`^A boil 1, ${other}, Mon 10:00 – 11:00, planned, late, pinned`)).waitFor();
    expect((await eventsOf('drag'))[1]).toMatchObject({ type: 'task.pinned', start: at('09:00'), on: other });

    await button(page, 'Undo').click();
    await button(page, /^A boil 1, pan-., Mon 07:00 – 08:00, planned(?!.*pinned)/).waitFor();
  });

  it('moves, cancels, pins and unpins by keyboard alone', async () => {
    await plantWith('keys', added('A'));
    const [{ on }] = (await api.provedPlan('keys')).tasks;
    const [other, toOther] = on === 'pan-1' ? ['pan-2', 'Shift+ArrowDown'] : ['pan-1', 'Shift+ArrowUp'];
    const page = await open('/plan?plant=keys');
    await button(page, /^A boil 1/).waitFor();
    await button(page, 'Whole plan').focus();
    await page.keyboard.press('Tab');

    await page.keyboard.press('Shift+ArrowRight');
    await page.getByText('Preview').waitFor();
    await page.keyboard.press('Escape');
    await page.getByText('Preview').waitFor({ state: 'detached' });
    for (const key of ['Shift+ArrowRight', 'Shift+ArrowRight', toOther]) await page.keyboard.press(key);
    await button(page, new RegExp(`^A boil 1, ${other}, Mon 07:30`)).waitFor();
    expect(await eventsOf('keys')).toHaveLength(1);
    await page.keyboard.press('Enter');
    await page.getByText(`A boil 1 is pinned to Mon 1 Mar, 07:30 on ${other}.`).waitFor();

    await page.keyboard.press('Enter');
    await button(page, 'Unpin').press('Enter');
    await page.getByText('A boil 1 is no longer pinned.').waitFor();
    expect((await eventsOf('keys')).slice(1)).toMatchObject([
      { type: 'task.pinned', start: at('06:30'), on: other },
      { type: 'task.unpinned' },
    ]);
  });

  it('imports a spreadsheet: its mistakes, a question, a preview, and only then the orders', async () => {
    await plantWith('files', added('A'));
    const page = await open('/batches?plant=files');
    const choose = (text: string) =>
      page
        .getByLabel('File', { exact: true })
        .setInputFiles({ name: 'orders.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
    await button(page, 'Import').click();

    await choose('batch,recipe\n007,sugar\n008,sugr\n');
    await page.getByRole('row', { name: /^3 recipe .*"sugr".*Did you mean "sugar"/ }).waitFor();
    await choose('\ufeffBatch;Recipe;Due\r\n007;sugar;02/03/2027 10:00\r\n008;sugar;04/03/2027 10:00\r\n');
    await page.getByLabel('Order of dates').selectOption('day-first');
    await page.getByRole('row', { name: '007 sugar Tue 2 Mar 2027, 10:00' }).waitFor();
    expect(await eventsOf('files')).toHaveLength(1);
    expect(await axeFindings(page)).toEqual([]);
    await button(page, 'Import 2 orders').click();

    await page.getByRole('row', { name: /^008 sugar Planned .*Thu 4 Mar, 10:00/ }).waitFor();
  });

  it('adds an order with the date that can be promised', async () => {
    // Both pans are busy until 08:00.
    await plantWith(
      'orders',
      added('A'),
      added('B'),
      { ...started('A'), on: 'pan-1' },
      { ...started('B'), on: 'pan-2' },
    );
    const page = await open('/batches?plant=orders&add=order');
    await page.getByRole('textbox', { name: 'Batch', exact: true }).fill('C');
    await page.getByText('You can promise Mon 1 Mar, 09:00').waitFor();
    await button(page, 'Use this date').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Add order' }).click();

    await page.getByRole('row', { name: /^C sugar Planned .* \d+ %$/ }).waitFor();
    expect((await eventsOf('orders')).at(-1)).toMatchObject({ batch: 'C', due: at('08:00') });
  });

  it('shows a quota within reach while it is open, and missed once it closes', async () => {
    await plantWith('quota', added('A'), started('A'));
    const page = await open('/quotas?plant=quota');
    await page
      .getByText(/Until it closes, the total may not go above 30, and must still be able to reach 15/)
      .waitFor();
    await page.getByText('The total sugar must be between 15 and 30.').waitFor();
    await page.getByRole('row', { name: /^A Open .* 0 10 5 Within reach$/ }).waitFor();

    await api.report(
      'quota',
      { ...started('A', 1, '07:00'), id: 'end', type: 'task.finished' },
      purity('A', 30, '07:00'),
    );

    await page.getByRole('row', { name: /^A Closed .* 10 0 5 Missed$/ }).waitFor();
    await view(page, 'Trouble');
    await page
      .getByRole('region', { name: 'Alerts' })
      .getByText(/5 short of its minimum of 15/)
      .waitFor();
    await button(page, 'Acknowledge').click();
    await page.getByText('No new alerts').waitFor();
  });

  it("tries a violation's cure beside the live plan, and applies it", async () => {
    await plantWith('cure', added('A', { deadline: at('06:30') }));
    const page = await open('/trouble?plant=cure');
    await page.getByRole('heading', { name: 'A deadline is missed' }).waitFor();
    await page.getByRole('link', { name: /^A .*in the plan/ }).waitFor();
    // It has no due date, so the plan's own `late` is 0.
    await view(page, 'Batches');
    await page.getByRole('row', { name: /^A .*30 min late/ }).waitFor();
    await view(page, 'Trouble');

    await page.getByRole('link', { name: 'Try it' }).first().click();
    await page.getByText(/^No longer so/).waitFor();
    await page.getByRole('group', { name: 'If so' }).waitFor();
    expect(await eventsOf('cure')).toHaveLength(1);
    await button(page, 'Apply to the plant').click();

    await view(page, 'Trouble');
    await page.getByText('Every limit holds').waitFor();
  });

  it("takes an operator's start, delay, reading, finish and breakdown on a tablet", async () => {
    await plantWith('floor', added('A'));
    const [{ on }] = (await api.provedPlan('floor')).tasks;
    const page = await open('/operator?plant=floor', 'operator', {
      viewport: { width: 820, height: 1180 },
      hasTouch: true,
    });
    await page.getByRole('link', { name: new RegExp(`^${on}`) }).tap();

    await button(page, 'Start').tap();
    await confirm(page, 'Start');
    await button(page, 'Delay').tap();
    await button(page, '1 h').tap();
    await confirm(page, 'Report delay');
    await button(page, 'Reading').tap();
    await page.getByLabel('Value').fill('38,5');
    await page.getByText('This one calls for no more').waitFor();
    await confirm(page, 'Save reading');
    await button(page, 'Finish').tap();
    await page.getByLabel('Sugar, if measured').fill('16.5');
    await confirm(page, 'Finish');
    await button(page, 'Breakdown').tap();
    await confirm(page, 'Report breakdown');

    await page.getByText('Down until Mon 09:00').waitFor();
    expect((await eventsOf('floor')).slice(1)).toMatchObject([
      { type: 'task.started', batch: 'A', on },
      { type: 'task.delayed', until: at('08:00') },
      { type: 'reading', name: 'purity', value: 38.5 },
      { type: 'task.finished', values: { sugar: 16.5 } },
      { type: 'resource.down', resource: on, until: at('08:00') },
    ]);
    await page.getByRole('link', { name: 'Work list' }).tap();
    await page.emulateMedia({ media: 'print' });
    await page.getByRole('row', { name: '07:00 09:00 Down' }).waitFor();
    expect(await page.getByRole('navigation').count()).toBe(0);
  });

  it('lets an operator begin and end the upkeep and the changeover before a task', async () => {
    const pan = { changeovers: [{ duration: '30m' }], upkeep: [{ id: 'scrub', duration: '1h', every: { tasks: 1 } }] };
    const recipeOf = (family: string) => ({ steps: [{ id: 'boil', on: 'pan', duration: '1h', family }] });
    const recipes = { sugar: recipeOf('white'), syrup: recipeOf('dark') };
    await api.ok('PUT', '/plants/kept', { ...PLANT, resources: { pan }, recipes });
    await api.report('kept', added('A'), added('B', { recipe: 'syrup' }), { ...started('A'), round: undefined });
    await api.ok('POST', '/plants/kept/finish', { batch: 'A', step: 'boil', at: at('07:00') });
    const page = await open('/operator?plant=kept', 'operator');
    await page.getByRole('link', { name: /^pan/ }).click();

    for (const job of ['scrub of pan', 'changeover']) {
      for (const action of ['Begin', 'End']) await button(page, new RegExp(`^${action} ${job}`)).click();
      await button(page, new RegExp(`^End ${job}`)).waitFor({ state: 'detached' });
    }

    expect((await eventsOf('kept')).slice(4)).toMatchObject([
      { type: 'upkeep.started', resource: 'pan', upkeep: 'scrub' },
      { type: 'upkeep.finished' },
      { type: 'changeover.started', resource: 'pan', to: 'dark' },
      { type: 'changeover.finished' },
    ]);
  });

  it('aborts a task, skips it, and takes the skip back', async () => {
    await plantWith('slips', added('A'), added('B'), started('A'));
    const page = await open('/plan?plant=slips');

    await button(page, /^A boil 1, .*running/).click();
    for (const name of ['Abort', 'Skip']) {
      await button(page, 'Report').click();
      await page.getByRole('menuitem', { name }).click();
      await confirm(page, name);
    }
    await button(page, /^A boil 1/).waitFor({ state: 'detached' });

    await page.goto('/batches?plant=slips&batch=A');
    await button(page, 'History').click();
    await page
      .getByRole('row', { name: /A is ordered/ })
      .getByRole('button')
      .click();
    await page.getByText(/First take back “A boil 1/).waitFor();
    await page
      .getByRole('row', { name: /A boil 1 is skipped/ })
      .getByRole('button')
      .click();
    await page.getByRole('row', { name: /A boil 1 is skipped Taken back/ }).waitFor();
    expect((await eventsOf('slips')).slice(3)).toMatchObject([
      { type: 'task.aborted' },
      { type: 'task.skipped' },
      { type: 'event.voided' },
    ]);
  });

  it('starts an empty plant, and takes the reading that its first step awaits', async () => {
    const page = await open('/welcome');
    await button(page, 'Start empty').click();
    await page.getByLabel('Name').fill('Dye works');
    await confirm(page, 'Create plant');
    await button(page, 'Add a resource').click();
    await page.getByRole('tab', { name: 'Recipes' }).click();
    await button(page, 'Add a recipe').click();
    await button(page, /^new step/).click();
    await button(page, 'Uses throughout').click();
    await button(page, 'Awaits a reading').click();
    await page.getByLabel('Reading', { exact: true }).fill('hardness');
    await button(page, 'Save').click();
    await page.getByText('Revision 2, as it is in force.').waitFor();
    expect(await api.ok('GET', '/plants/dye-works')).toMatchObject({ name: 'Dye works', timeZone: 'America/Denver' });

    await api.ok('POST', '/plants/dye-works/reports', [{ type: 'batch.added', batch: 'A', recipe: 'New recipe' }]);
    await page.goto('/operator?plant=dye-works&resource=New+resource');
    await page.getByText('Waiting for the laboratory’s hardness reading.').waitFor();
    await button(page, 'Reading').click();
    await page.getByLabel('Value').fill('3');
    await confirm(page, 'Save reading');

    await page.getByText('Waiting for the laboratory').waitFor({ state: 'detached' });
  });

  it("keeps both editors' changes when the other saves first", async () => {
    await plantWith('both');
    const page = await open('/admin?plant=both');
    await button(page, 'Add a resource').click();

    await api.ok('PUT', '/plants/both', { ...HOUSE, name: 'Renamed' });

    await page.getByText('Someone saved revision 2 while you were changing revision 1.').waitFor();
    expect(await button(page, 'Save').isDisabled()).toBe(true);
    await button(page, 'Keep both').click();
    await button(page, 'Save').click();
    await page.getByText('Revision 3, as it is in force.').waitFor();
    expect(await api.ok('GET', '/plants/both')).toMatchObject({ name: 'Renamed', resources: { 'New resource': {} } });
  });

  it("lets one plant's administrator give roles there, and opens no other plant in its place", async () => {
    await plantWith('own');
    const [name, password] = ['head of house', 'süß und schwer'];
    await api.ok('POST', '/people', { name, password, plants: [{ plant: 'own', role: 'administrator' }] });
    const page = await newPage(api.url);
    await page.request.post('/api/v1/session', { data: { name, password } });

    await page.goto('/operator?plant=theirs');
    await page.getByText('The plant “theirs” is not open to you').waitFor();
    await page.goto('/admin/people?plant=own');
    await page.getByRole('row', { name }).getByRole('button', { name: 'Change' }).click();
    expect(await page.getByRole('tab').allInnerTexts()).toEqual(['Plant', 'Revisions', 'People', 'Audit trail']);
    await page.getByLabel('Role', { exact: true }).selectOption('planner');
    await confirm(page, 'Save');

    await page.getByRole('tab', { name: 'People' }).waitFor({ state: 'detached' });
  });

  it('changes the plant by form, shows a mistake in its place, and keeps the revisions', async () => {
    await plantWith('forms');
    const page = await open('/admin?plant=forms');
    const yaml = page.getByRole('textbox', { name: 'The plant as YAML' });
    await button(page, 'Add a resource').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('steam: main');
    await page.getByLabel('Capacity').fill('-3');

    await page.getByRole('status').getByText('1 mistake').waitFor();
    const [{ message }] = (await api.send('PUT', '/plants/forms', { ...HOUSE, resources: { steam: { capacity: -3 } } }))
      .body.errors;
    await yaml.getByText(message).waitFor();
    await page.getByRole('group', { name: 'steam: main' }).getByText(message).waitFor();
    expect(await button(page, 'Save').isDisabled()).toBe(true);
    // Dictation puts in several lines at once, and the editor then reads all its text back, around the message.
    await yaml.press('Control+End');
    await page.keyboard.insertText('# one\n# two');
    await page.getByLabel('Capacity').fill('27');
    await page.reload();
    await page.getByText('No mistakes. Your changes are not saved yet.').waitFor();
    await button(page, 'Save').click();
    await page.getByText('Revision 2, as it is in force.').waitFor();

    expect(await api.ok('GET', '/plants/forms')).toEqual({
      ...HOUSE,
      resources: { ...HOUSE.resources, 'steam: main': { capacity: 27 } },
    });
    await page.getByRole('tab', { name: 'Revisions' }).click();
    await button(page, 'Show changes').click();
    await page.getByRole('dialog').getByText('steam: main').waitFor();
  });

  it('adds a person with a link that signs them in, and makes and revokes a key', async () => {
    await plantWith('staff');
    const page = await open('/admin/people?plant=staff', 'administrator');
    const add = async (kind: string, name: string) => {
      await button(page, `Add a ${kind}`).click();
      await page.getByRole('textbox', { name: 'Name' }).fill(name);
      await button(page, `Add ${kind}`).click();
      const secret = await page.getByRole('dialog').locator('code').innerText();
      await button(page, 'Done').click();
      return secret;
    };

    const theirs = await newPage(api.url);
    await theirs.goto(await add('person', 'day shift'));
    await theirs.getByText('Nothing is planned yet').waitFor();

    await page.getByRole('tab', { name: 'Keys' }).click();
    const authorization = `Bearer ${await add('key', 'scales')}`;
    expect((await api.ok('GET', '/session', undefined, { authorization })).plants).toEqual([
      { plant: 'staff', role: 'operator' },
    ]);
    await page
      .getByRole('row', { name: /^scales/ })
      .getByRole('button', { name: 'Revoke' })
      .click();
    await page.getByRole('dialog').getByRole('button', { name: 'Revoke' }).click();
    await page.getByRole('row', { name: /^scales .*Revoked/ }).waitFor();
    expect((await api.send('GET', '/session', undefined, { authorization })).status).toBe(401);
    await page.getByRole('tab', { name: 'Audit trail' }).click();
    await page.getByRole('row', { name: /Key revoked .*scales/ }).waitFor();
  });

  it('gives a viewer no control that changes anything', async () => {
    await plantWith('look', added('A'), added('B'), started('A'), {
      id: 'stop',
      at: at('06:00'),
      type: 'resource.down',
      resource: 'pan-1',
      until: at('06:30'),
    });
    const page = await open('/plan?plant=look', 'viewer');
    const changing =
      /^(Move or pin|Pin here|Unpin|Add|Import|Reading|More actions|Acknowledge|Apply|Report|Start|Skip|Abort|Take back|Finish|Delay|Breakdown|Back in service|Admin|Save)/;
    const expectNoControls = async (once: string | RegExp) => {
      await page.getByText(once).first().waitFor();
      expect(
        await page
          .getByRole('button', { name: changing })
          .or(page.getByRole('link', { name: changing }))
          .allInnerTexts(),
      ).toEqual([]);
    };

    await button(page, /^B boil 1/).click();
    await page.keyboard.press('Shift+ArrowRight');
    await drag(page, /^B boil 1/, 2);
    await expectNoControls('Why not sooner?');
    await page.goto('/batches?plant=look&batch=A&add=order');
    await expectNoControls('Planned end');
    await button(page, 'History').click();
    await expectNoControls('A is ordered');
    await page.keyboard.press('Escape');
    await view(page, 'Trouble');
    await expectNoControls('A in the plan');
    await view(page, 'What if');
    await button(page, 'Try it').click();
    await expectNoControls('If so');
    await page.goto('/operator?plant=look&resource=pan-1');
    await expectNoControls('Down until');
    await page.goto('/admin?plant=look');
    await expectNoControls('There is no such page');
    expect(await eventsOf('look')).toHaveLength(4);
  });

  it('says that the connection is lost, keeps the plan, and catches up', async () => {
    await plantWith('wire', added('A'), started('A'));
    const wire = await cable(api.url);
    const page = await open('/plan?plant=wire', 'planner', {}, wire.url);
    await page.getByText('Live', { exact: true }).waitFor();
    await button(page, /^A boil 1/).waitFor();

    wire.cut();
    await page.getByRole('alert').getByText('This is the plan as of Mon 1 Mar, 07:00.').waitFor();
    await api.report('wire', purity('A', 55, '06:30'));
    expect(await button(page, /^A boil/).count()).toBe(1);
    await view(page, 'Batches');
    await page.getByText('No connection').waitFor();
    wire.mend();

    await page.getByRole('row', { name: /^A .*purity 55/ }).waitFor();
    await view(page, 'Plan');
    await button(page, /^A boil 2, .*new$/).waitFor();
    expect(await page.getByText('Connection lost').count()).toBe(0);
  });

  it("shows users' text as text, under a policy that allows no inline script", async () => {
    const [id, batch] = ['a/b 100% &?#', '<img src=x onerror=alert(1)> 100%25'];
    await plantWith(encodeURIComponent(id), added(batch));
    const page = await open(`/batches?${new URLSearchParams({ plant: id })}`);

    await button(page, batch).click();
    await page.getByRole('link', { name: 'boil 1' }).click();

    await page.getByRole('heading', { name: `${batch} boil 1` }).waitFor();
    expect(await page.locator('img[src=x]').count()).toBe(0);
    const policy = (await api.send('GET', '/')).headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self' 'nonce-/);
    expect(policy).not.toContain('unsafe');
  });

  it.each(['light', 'dark'] as const)('has no serious finding of axe in the %s theme', async (colorScheme) => {
    await plantWith(
      colorScheme,
      added('A', { due: at('06:30') }),
      added('B', { deadline: at('06:10') }),
      started('A'),
      purity('A', 50, '06:20'),
    );
    const page = await open('/', 'administrator', { colorScheme });
    const pages = {
      '/plan?batch=A&step=boil&round=2': 'Purity of A',
      '/batches?batch=A': 'Planned end',
      '/quotas?': 'Until it closes',
      '/trouble?': 'Try it',
      '/what-if?try=[{"type":"batch.cancelled","batch":"B"}]': 'If so',
      '/operator?resource=pan-1': 'Breakdown',
      '/admin/plant?': 'as it is in force',
      '/admin/health?': 'All is well',
    };
    await page.getByRole('navigation').waitFor();
    for (const [address, text] of Object.entries(pages)) {
      await page.evaluate(`history.pushState(null, '', ${JSON.stringify(`${address}&plant=${colorScheme}`)})`);
      await page.getByText(text).first().waitFor();
      expect(await axeFindings(page)).toEqual([]);
    }
  });
});
