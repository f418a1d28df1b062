import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { EmbeddedPostgres } from '@panfloor/store';
import { connectAsync, type MqttClient } from 'mqtt';
import { Client } from 'pg';
import { Webhook } from 'standardwebhooks';
import { startScriptedBroker } from './support/scripted-broker';
import { freePort, hasProgram, newCertificate, startMosquitto } from './support/servers';
import { newFolder, Service } from './support/service';
import { added, at, PLANT, purity, started } from './support/small-plant';
import { until } from './support/until';

const data = newFolder();
let api: Service;
beforeAll(async () => (api = await Service.start(data)));

it('a webhook gets its alerts signed, in order, and again until it takes them', async () => {
  const received: { headers: IncomingHttpHeaders; body: string }[] = [];
  const statuses = [500, 307];
  const receiver = createServer(async (request, response) => {
    received.push({ headers: request.headers, body: await text(request) });
    response.writeHead(statuses.shift() ?? 204, { location: '/elsewhere' }).end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/a-secret-path`;
  await api.ok('PUT', '/plants/hooked', PLANT);
  const { id, secret } = await api.ok('POST', '/plants/hooked/webhooks', { url, kinds: ['rounds', 'overrun'] });
  const stateOf = async () => (await api.ok('GET', '/plants/hooked/webhooks')).webhooks[0];

  // A misspelt reading, which it has not asked for, then a batch out of rounds, and then two overruns.
  await api.report(
    'hooked',
    added('A'),
    started('A'),
    started('A', 2),
    { ...purity('A', 1, '06:01'), name: 'puriti' },
    purity('A', 55, '08:00'),
  );
  await until('a failure', async () => (await stateOf()).lastError === 'the receiver answered 500');
  const { alerts } = await api.ok('GET', '/plants/hooked/alerts');
  await until('every delivery', async () => (await stateOf()).delivered === alerts.length);
  receiver.close();

  const messages = received.map(({ headers, body }) => new Webhook(secret).verify(body, headers as never));
  expect(messages).toMatchObject(
    ['rounds', 'rounds', 'rounds', 'overrun', 'overrun'].map((kind) => ({
      data: { plant: 'hooked', alert: { kind } },
    })),
  );
  expect(new Set(received.map(({ headers }) => headers['webhook-id'])).size).toBe(3);
  expect(await stateOf()).toMatchObject({ failures: 0, lastError: null });
  const { queues } = await api.ok('GET', '/api/queues/api/queues?activeQueue=webhooks&status=failed');
  expect(queues.find(({ name }) => name === 'webhooks').jobs.map(({ failedReason }) => failedReason)).toContain(
    'the receiver answered 307',
  );
  expect(api.output + JSON.stringify(await api.ok('GET', '/audit'))).not.toMatch(/whsec|a-secret-path/);
  await api.ok('DELETE', `/plants/hooked/webhooks/${id}`);
});

it('a webhook that answers 410 is sent nothing more', async () => {
  const calls = { '/gone': 0, '/failing': 0 };
  const receiver = createServer((request, response) => {
    calls[request.url!]++;
    response.writeHead(request.url === '/gone' ? 410 : 500).end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}`;
  await api.ok('PUT', '/plants/unhooked', PLANT);
  for (const path in calls) await api.ok('POST', '/plants/unhooked/webhooks', { url: origin + path });

  await api.report('unhooked', added('A'), { ...purity('A', 1, '06:01'), name: 'puriti' });
  await until('two more tries of the other', () => calls['/failing'] >= 3);
  receiver.close();

  const { webhooks } = await api.ok('GET', '/plants/unhooked/webhooks');
  expect(calls['/gone']).toBe(1);
  expect(webhooks.map(({ lastError }) => lastError)).toContainEqual(expect.stringContaining('410'));
  for (const { id } of webhooks) await api.ok('DELETE', `/plants/unhooked/webhooks/${id}`);
});

const READINGS = { topic: 'lab/{batch}/{name}', type: 'reading' };
const linkOf = async (plant: string) => (await api.ok('GET', `/plants/${plant}/mqtt`)).mqtt;
const valuesIn = async (plant: string) =>
  (await api.ok('GET', `/plants/${plant}/events?type=reading`)).events.map(({ value }) => value);

describe('an MQTT link', () => {
  let broker: Awaited<ReturnType<typeof startScriptedBroker>>;
  const link = (...topics: object[]) => api.ok('PUT', '/plants/linked/mqtt', { url: broker.url, topics });
  beforeAll(async () => {
    broker = await startScriptedBroker();
    await api.ok('PUT', '/plants/linked', PLANT);
    await api.report('linked', added('A'));
    await link(READINGS);
    await until('the link', async () => (await linkOf('linked')).connected);
  });
  afterAll(async () => {
    await api.ok('DELETE', '/plants/linked/mqtt');
    broker.stop();
  });

  it('stores and acknowledges once a message whose connection is lost while it waits for the database', async () => {
    const database = new Client(await EmbeddedPostgres.runningIn(data));
    await database.connect();
    await database.query("BEGIN; SELECT 1 FROM plants WHERE id = 'linked' FOR NO KEY UPDATE");
    broker.publish(7, 'lab/A/brix', '80');
    broker.sockets[0].end();
    await until('a new connection', () => broker.sockets.length === 2);
    broker.publish(7, 'lab/A/brix', '80', true);
    broker.publish(8, 'lab/A/brix', '81');
    expect(broker.acknowledged).toEqual([]);

    await database.end();
    await until('the last acknowledgement', () => broker.acknowledged.includes(8));

    expect(broker.acknowledged).toEqual([7, 8]);
    expect(await valuesIn('linked')).toEqual([80, 81]);
  });

  it("takes a topic that it no longer has out of the broker's session", async () => {
    await link({ ...READINGS, topic: 'lab/{batch}/{name}/#' });

    await until('the end of the old subscription', () => !broker.subscribed.has('lab/+/+'));

    expect([...broker.subscribed]).toEqual(['lab/+/+/#']);
  });

  it('names the topic that the broker refuses', async () => {
    await link(READINGS, { ...READINGS, topic: 'private/{batch}/{name}' });

    expect(await until('the refusal', async () => (await linkOf('linked')).lastError)).toBe(
      'The broker refuses the topic private/+/+.',
    );
  });

  it.each([
    ['username', { password: 'alone' }],
    ['alertTopic', { alertTopic: 'house/alerts\n' }],
  ])('is refused where its %s could never work', async (path, settings) => {
    const { status, body } = await api.send('PUT', '/plants/linked/mqtt', { url: broker.url, ...settings });

    expect([status, body.errors]).toMatchObject([422, [{ path }]]);
  });
});

(hasProgram('mosquitto') && hasProgram('openssl') ? it : it.skip)(
  'mqtts trusts a private authority only when it is given',
  async () => {
    const [{ cert, key }, port] = [newCertificate(), await freePort()];
    const broker = await startMosquitto(port, newFolder(), [`certfile ${cert}`, `keyfile ${key}`]);
    const [url, ca] = [`mqtts://127.0.0.1:${port}`, readFileSync(cert, 'utf8')];
    try {
      await api.ok('PUT', '/plants/secure', PLANT);
      await api.report('secure', added('A'));

      await api.ok('PUT', '/plants/secure/mqtt', { url, topics: [READINGS] });
      expect(await until('the refusal', async () => (await linkOf('secure')).lastError)).toMatch(/self.signed/);

      await api.ok('PUT', '/plants/secure/mqtt', { url, topics: [READINGS], ca });
      await until('the link', async () => (await linkOf('secure')).connected);
      const device = await connectAsync(url, { ca });
      await device.publishAsync('lab/A/brix', '80', { qos: 1 }).finally(() => device.endAsync());
      await until('the reading', async () => (await valuesIn('secure')).includes(80));
      await api.ok('DELETE', '/plants/secure/mqtt');
    } finally {
      await broker.stop();
    }
  },
);

(hasProgram('mosquitto') ? describe : describe.skip)('MQTT', () => {
  const folder = newFolder();
  let port: number, broker: Awaited<ReturnType<typeof startMosquitto>>, device: MqttClient;
  const topics = [READINGS, { topic: 'pans/{on}/started', type: 'task.started', set: { step: 'boil' } }];
  const publish = (topic: string, payload: unknown) => device.publishAsync(topic, JSON.stringify(payload), { qos: 1 });
  const isConnected = async () => (await linkOf('fed')).connected;
  const eventsOnce = (fits: (event) => boolean) =>
    until('the event', async () => {
      const { events } = await api.ok('GET', '/plants/fed/events?after=1');
      return events.some(fits) && events;
    });

  beforeAll(async () => {
    broker = await startMosquitto((port = await freePort()), folder);
    device = await connectAsync(broker.url, { reconnectPeriod: 100 });
    await api.ok('PUT', '/plants/fed', PLANT);
    await api.report('fed', added('007'));
    const settings = { url: broker.url, username: 'plant', topics, alertTopic: 'house/alerts' };
    await api.ok('PUT', '/plants/fed/mqtt', { ...settings, password: 'a-broker-password' });
    expect((await api.ok('PUT', '/plants/fed/mqtt', settings)).mqtt.hasPassword).toBe(true);
    await until('the link', isConnected);
  });
  afterAll(async () => {
    await device.endAsync(true);
    await broker.stop();
  });

  it('turns messages into events, once each, and a reading adds a round', async () => {
    for (let i = 0; i < 2; i++) await publish('pans/pan-2/started', { batch: '007', round: 1, at: at('06:05') });
    for (let i = 0; i < 2; i++) await publish('lab/007/purity', { id: 'sample 1', value: 55, at: at('06:30') });
    // With neither an id nor a time, the same value again is a new reading.
    for (const value of [80, 80, 81]) await publish('lab/007/brix', value);

    expect(await eventsOnce(({ value }) => value === 81)).toMatchObject([
      { type: 'task.started', batch: '007', on: 'pan-2' },
      { id: 'sample 1' },
      ...[80, 80, 81].map((value) => ({ name: 'brix', value, at: at('06:30') })),
    ]);
    expect((await api.ok('GET', '/plants/fed/plan?after=6')).tasks).toHaveLength(2);
  });

  it('goes on past a message with a mistake, and publishes the alert for it', async () => {
    await device.subscribeAsync('house/alerts', { qos: 1 });
    const heard = new Promise((resolve) => device.once('message', (_, payload) => resolve(JSON.parse(`${payload}`))));

    await publish('lab/008/purity', 50);
    await publish('lab/007/brix', 82);

    expect(await heard).toMatchObject({
      plant: 'fed',
      alert: { kind: 'feed', message: expect.stringMatching(/lab\/008.*no batch is called/) },
    });
    await eventsOnce(({ value }) => value === 82);
  });

  it('connects again after the broker has been away', async () => {
    await broker.stop();
    await until('the loss', async () => !(await isConnected()));
    broker = await startMosquitto(port, folder);

    await publish('lab/007/brix', 83);

    await eventsOnce(({ value }) => value === 83);
  });

  it('loses and doubles nothing when it is killed in mid-flow', async () => {
    const values = Array.from({ length: 150 }, (_, i) => 1000 + i);
    await Promise.all(values.slice(0, 100).map((value) => publish('lab/007/colour', value)));
    await eventsOnce(({ name }) => name === 'colour');
    expect(api.output).not.toContain('a-broker-password');
    await api.stop('SIGKILL');
    await Promise.all(values.slice(100).map((value) => publish('lab/007/colour', value)));

    api = await Service.start(data);

    const events = await eventsOnce(({ value }) => value === values.at(-1));
    expect(events.filter(({ name }) => name === 'colour').map(({ value }) => value)).toEqual(values);
  });
});
