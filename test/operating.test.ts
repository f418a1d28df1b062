import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:https';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { panfloor } from './support/command';
import { hasProgram, newCertificate, startPostgres } from './support/servers';
import { KEY, newFolder, Service } from './support/service';
import { added, PLANT, purity, started, tick } from './support/small-plant';
import { until } from './support/until';

describe('a backup', () => {
  const [data, file] = [newFolder(), join(newFolder(), 'plants.backup')];
  const PATHS = ['', '/events?after=2000', '/revisions', '/alerts', '/plans?limit=1', '/audit'].map(
    (path) => `/plants/p${path}`,
  );
  const contentOf = (service: Service, headers?: Record<string, string>) =>
    Promise.all(PATHS.map((path) => service.ok('GET', path, undefined, headers)));
  let postgres: Awaited<ReturnType<typeof startPostgres>>, content: unknown, key: Record<string, string>;
  beforeAll(async () => (postgres = await startPostgres()));
  afterAll(() => postgres.stop());

  it('is made while the embedded database is in use, and also when it is not', async () => {
    const service = await Service.start(data);
    key = await service.keyWith({ role: 'administrator' });
    await service.ok('PUT', '/plants/p', PLANT);
    const ticks = Array.from({ length: 2100 }, (_, i) => tick(`${i}`));
    await service.report(
      'p',
      ...ticks,
      added('砂糖\u2028"\\'),
      added('A'),
      started('A'),
      started('A', 2),
      purity('A', 50, '06:30'),
    );
    await service.provedPlan('p');
    content = await contentOf(service);

    expect(await panfloor(['backup', file, '--data', data])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/1 plant and 2105 events/),
    });
    expect(statSync(file).mode & 0o077).toBe(0);
    // Later versions of Node would take it for the end of a line.
    expect(gunzipSync(readFileSync(file)).includes('\u2028')).toBe(false);

    await service.stop();
    expect(await panfloor(['backup', `${file}.2`, '--data', data])).toMatchObject({ code: 0 });
  });

  it('that is cut short restores nothing', async () => {
    writeFileSync(`${file}.cut`, readFileSync(file).subarray(0, -4));

    const { code, stderr } = await panfloor(['restore', `${file}.cut`], { DATABASE_URL: postgres.url });

    expect([code, stderr]).toEqual([2, expect.stringMatching(/is damaged/)]);
    expect(await postgres.query('SELECT 1 FROM plants')).toEqual([]);
  });

  it('is restored to a server, which goes on from there and takes no second one', async () => {
    const settings = { DATABASE_URL: postgres.url };
    expect(await panfloor(['restore', file], settings)).toMatchObject({ code: 0 });
    const service = await Service.start(newFolder(), settings);

    expect(await contentOf(service, key)).toEqual(content);
    expect((await service.report('p', added('B'))).batches).toHaveLength(3);
    expect(await panfloor(['restore', file], settings)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/in use already/),
    });
    await service.stop();
  });

  it('has a snapshot by then, from which a restart reads on', async () => {
    expect(await postgres.query('SELECT plant_id FROM snapshots')).toEqual([{ plant_id: 'p' }]);
    // Were the log read from its start, this would stop the plant.
    await postgres.query("UPDATE events SET document = '{' WHERE number = 1");
    const service = await Service.start(newFolder(), { DATABASE_URL: postgres.url });

    expect(await service.ok('POST', '/plants/p/events', tick('7'))).toEqual({ event: 2106 });
    expect((await service.report('p', started('B'))).tasks).toHaveLength(4);
    await service.stop();
  });

  it('is refused for a folder that has no database, which is not made', async () => {
    const nowhere = join(newFolder(), 'nowhere');

    expect(await panfloor(['backup', `${file}.3`, '--data', nowhere])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/holds no database/),
    });
    expect(existsSync(nowhere)).toBe(false);
  });
});

(hasProgram('openssl') ? it : it.skip)('with a certificate, it speaks HTTPS and its cookie is secure', async () => {
  const { cert, key } = newCertificate();
  const start = ['start', '--port', '0', '--data', newFolder(), '--tls-cert', cert, '--tls-key'];
  expect(await panfloor([...start, cert])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Cannot serve HTTPS/),
  });
  const service = await Service.run([...start, key]);

  const options = { method: 'POST', ca: readFileSync(cert), headers: { 'content-type': 'application/json' } };
  const [response] = await once(
    request(service.urlOf('/session'), options).end(JSON.stringify({ key: KEY })),
    'response',
  );

  expect(response.resume().headers['set-cookie']).toEqual([expect.stringMatching(/; HttpOnly; Secure;/)]);
  await service.stop();
});

it('believes as many proxies as it is told, and no address that a client has put before theirs', async () => {
  const api = await Service.run(['start', '--port', '0', '--data', newFolder(), '--trust-proxy', '1']);

  await api.send('POST', '/session', { key: KEY }, { 'x-forwarded-for': '198.51.100.1, 192.0.2.7' });

  expect((await api.ok('GET', '/audit')).entries).toMatchObject([{ detail: 'From 192.0.2.7.' }]);
});

describe('behind a trusted proxy', () => {
  const PROXY = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'plan.example', 'x-forwarded-for': '192.0.2.7' };
  let api: Service;
  beforeAll(async () => {
    api = await Service.run(['start', '--port', '0', '--data', newFolder(), '--trust-proxy', 'loopback'], {
      PANFLOOR_RATE_LIMIT: '20',
    });
  });

  it("the cookie is secure, the client's address is noted, and answers are compressed", async () => {
    const { headers } = await api.send('POST', '/session', { key: KEY }, { ...PROXY, origin: 'https://plan.example' });

    expect(headers.get('set-cookie')).toMatch(/; Secure;/);
    expect((await api.ok('GET', '/audit')).entries).toMatchObject([{ detail: 'From 192.0.2.7.' }]);
    expect((await api.send('GET', '/api/openapi.json', undefined, PROXY)).headers.get('content-encoding')).toMatch(
      /gzip|br/,
    );
  });

  it('a key that sends too much is told to wait, and another is not', async () => {
    const [loud, quiet] = [await api.keyWith({}), await api.keyWith({})];
    const burst = () => Promise.all(Array.from({ length: 60 }, () => api.send('GET', '/plants', undefined, loud)));

    const refused = await until('a refusal', async () => (await burst()).find(({ status }) => status === 429));

    expect(refused.headers.get('retry-after')).toBe('1');
    await api.ok('GET', '/plants', undefined, quiet);
  });

  it('the metrics count requests by route, and name no plant', async () => {
    await api.ok('PUT', '/plants/private-name', PLANT);
    await api.report('private-name', added('A'));

    const metrics = await api.ok('GET', '/metrics');

    expect(metrics).toContain('panfloor_request_seconds_count{method="PUT",route="/api/v1/plants/:id",status="201"} 1');
    for (const line of [
      'panfloor_events_total 1',
      'panfloor_workers 1',
      'panfloor_jobs{queue="news",state="failed"} 0',
    ])
      expect(metrics).toContain(line);
    expect(metrics).not.toContain('private-name');
  });
});
