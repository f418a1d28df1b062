import { randomUUID } from 'node:crypto';
import { join, resolve } from 'node:path';
import { Logger } from '@nestjs/common';
import { provideFirstKey, startApi } from '@panfloor/api';
import { DataFolder, EmbeddedPostgres, Store } from '@panfloor/store';
import { startWorker } from '@panfloor/worker';
import { Demo } from '../demo/demo';
import { BadInput } from '../frame/bad-input';
import { collectSooner } from '../frame/heap';
import { buildId, bundleOf, dashboardFolder, migrationsFolder, version } from '../frame/installation';
import { Lifetime } from './lifetime';
import { openLog, type Log } from './log';
import { settingsFrom, type Settings } from './settings';
import { tlsFrom, type TlsFlags } from './tls';

export interface ApiFlags extends TlsFlags {
  readonly host: string;
  readonly port: number;
  readonly data: string;
  readonly trustProxy?: string;
  readonly demo?: boolean;
}

export interface Roles {
  readonly api?: ApiFlags;
  readonly worker: boolean;
}

/** Runs the roles until a signal comes. */
export async function serve(asked: Roles): Promise<void> {
  const { roles, settings } = asked.api?.demo
    ? forDemo(asked.api)
    : { roles: asked, settings: settingsFrom(process.env) };
  const log = openLog(settings.logLevel);
  collectSooner();
  const lifetime = new Lifetime();
  try {
    const store = await openStore(roles, settings, lifetime);
    const { searchSeconds, plannerThreads, searchThreads, cores } = settings;
    const entries = {
      build: buildId(),
      plannerEntry: bundleOf('planner-thread'),
      searchEntry: bundleOf('search-thread'),
    };
    if (roles.worker)
      lifetime.keep(await startWorker(store, { searchSeconds, plannerThreads, searchThreads, cores, ...entries }));
    console.log(roles.api ? await openApi(store, roles.api, settings, log, lifetime) : 'panfloor is planning.');
    await lifetime.ended;
  } finally {
    await lifetime.stop();
  }
  // A client of a server that is away may still be trying to reach it.
  process.exit();
}

/** The demo touches no real plant's database or queue. Its events come every second, so it searches briefly. */
function forDemo(api: ApiFlags): { roles: Roles; settings: Settings } {
  return {
    roles: { api: { ...api, data: join(api.data, 'demo') }, worker: true },
    settings: settingsFrom({ PANFLOOR_SEARCH_SECONDS: '0.3', ...process.env, DATABASE_URL: '', REDIS_URL: '' }),
  };
}

async function openStore(roles: Roles, settings: Settings, lifetime: Lifetime): Promise<Store> {
  const store = await Store.open({
    databaseUrl: settings.databaseUrl ?? (await startDatabase(roles, lifetime)),
    redisUrl: settings.redisUrl,
    migrations: migrationsFolder(),
    warn: (message) => Logger.warn(message, 'Queue'),
  });
  lifetime.keep({ stop: () => store.close() });
  return store;
}

async function startDatabase({ api, worker }: Roles, lifetime: Lifetime): Promise<string> {
  if (!api || !worker) {
    throw new BadInput(
      'DATABASE_URL is not set. Set it to the PostgreSQL server that the API and the workers share, ' +
        'or run "panfloor start", which brings its own.',
    );
  }
  const folder = await DataFolder.claim(api.data);
  lifetime.keep({ stop: () => folder.release() });
  const watchdog = bundleOf('watchdog-process');
  return lifetime.keep(await EmbeddedPostgres.start({ folder, watchdog, onLost: lifetime.fail })).url;
}

/** Returns what to tell the user. */
async function openApi(
  store: Store,
  flags: ApiFlags,
  settings: Settings,
  log: Log,
  lifetime: Lifetime,
): Promise<string> {
  const { adminKey, requestsASecond } = settings;
  const files = {
    build: buildId(),
    errandEntry: bundleOf('errand-thread'),
    dashboard: dashboardFolder(),
    tls: tlsFrom(flags),
  };
  const key = adminKey ? 'PANFLOOR_ADMIN_KEY' : await placeOfFirstKey(store, resolve(flags.data, 'admin.key'));
  const demo = flags.demo ? new Demo() : undefined;
  const demoKey = adminKey ?? randomUUID();
  const access = { adminKey: demo ? demoKey : adminKey, requestsASecond, demo: demo?.clock };
  const { url } = lifetime.keep(await startApi({ store, log, ...flags, ...files, ...access, version: version() }));
  const lines = [`panfloor is ready at ${url}`, `  The routes: ${url}/api/docs`, `  The administrator's key: ${key}`];
  if (!demo) return lines.join('\n');
  console.log('Starting the simulated sugar house…');
  const link = await lifetime.keep(demo).start(url, demoKey, (message) => Logger.warn(message, 'Demo'));
  return [...lines, '', 'Open the plan with this link, which signs you in once:', `  ${link}`].join('\n');
}

async function placeOfFirstKey(store: Store, file: string): Promise<string> {
  if (await provideFirstKey(store, file)) return file;
  return "admin.key in the first start's data folder. If that is lost, set PANFLOOR_ADMIN_KEY.";
}
