import { availableParallelism } from 'node:os';
import { closest, distance } from 'fastest-levenshtein';
import { BadInput } from '../frame/bad-input';

export interface Settings {
  readonly databaseUrl?: string;
  readonly redisUrl?: string;
  readonly adminKey?: string;
  readonly searchSeconds: number;
  readonly plannerThreads: number;
  readonly searchThreads?: number;
  readonly cores: number;
  readonly requestsASecond: number;
  readonly logLevel?: string;
}

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const OWN = ['ADMIN_KEY', 'SEARCH_SECONDS', 'PLANNER_THREADS', 'SEARCH_THREADS', 'RATE_LIMIT', 'LOG_LEVEL'].map(
  (name) => `PANFLOOR_${name}`,
);

/** An empty variable counts as unset. No message repeats an address or a key, which may end up in a log. */
export function settingsFrom(environment: NodeJS.ProcessEnv): Settings {
  refuseMisspelt(Object.keys(environment));
  const text = (name: string): string | undefined => environment[name]?.trim() || undefined;

  function number(name: string, form: RegExp, max: number, remedy: string): number | undefined {
    const value = text(name);
    if (value === undefined) return undefined;
    if (form.test(value) && Number(value) <= max) return Number(value);
    throw new BadInput(`${name} is ${JSON.stringify(value)}. Give ${remedy} to ${max}.`);
  }
  const threads = (name: string): number | undefined => number(name, /^[1-9]\d*$/, 64, 'a whole number from 1');

  return {
    databaseUrl: databaseUrl(text('DATABASE_URL')),
    redisUrl: address('REDIS_URL', text('REDIS_URL'), /^rediss?:\/\//, 'redis://host:6379'),
    adminKey: adminKey(text('PANFLOOR_ADMIN_KEY')),
    searchSeconds: number('PANFLOOR_SEARCH_SECONDS', /^\d*\.?\d+$/, 3600, 'a number of seconds from 0') ?? 10,
    plannerThreads: threads('PANFLOOR_PLANNER_THREADS') ?? Math.min(8, Math.max(2, availableParallelism() - 1)),
    searchThreads: threads('PANFLOOR_SEARCH_THREADS'),
    cores: availableParallelism(),
    requestsASecond: number('PANFLOOR_RATE_LIMIT', /^[1-9]\d*$/, 1e6, 'a whole number from 1') ?? 2000,
    logLevel: logLevel(text('PANFLOOR_LOG_LEVEL')?.toLowerCase()),
  };
}

/** Only a near miss is refused, since Kubernetes and scripts set variables with the same prefix. */
function refuseMisspelt(names: string[]): void {
  for (const name of names.filter((candidate) => !OWN.includes(candidate))) {
    const meant = closest(name.toUpperCase(), OWN);
    if (distance(name.toUpperCase(), meant) <= 2) throw new BadInput(`${name} is no setting. Did you mean ${meant}?`);
  }
}

function address(name: string, url: string | undefined, scheme: RegExp, example: string): string | undefined {
  // The address of a socket has a user but no host, which URL does not take.
  if (url === undefined || (scheme.test(url) && URL.canParse(url.replace('@/', '@host/')))) return url;
  throw new BadInput(`${name} is not an address like ${example}. In a password, percent-encode such as # / ? and @.`);
}

function databaseUrl(text: string | undefined): string | undefined {
  const url = address('DATABASE_URL', text, /^postgres(ql)?:\/\//, 'postgresql://user:password@host/database');
  if (!url || !/[?&]schema=(?!public(&|$))/.test(url)) return url;
  throw new BadInput('DATABASE_URL names a schema, but panfloor uses "public". Give it a database of its own.');
}

function logLevel(level: string | undefined): string | undefined {
  if (level === undefined || LOG_LEVELS.includes(level)) return level;
  throw new BadInput(`PANFLOOR_LOG_LEVEL is ${JSON.stringify(level)}. Give one of ${LOG_LEVELS.join(', ')}.`);
}

function adminKey(key: string | undefined): string | undefined {
  if (key === undefined || /^[ -~]+$/.test(key)) return key;
  throw new BadInput('PANFLOOR_ADMIN_KEY has characters that a header cannot carry. Use plain ASCII.');
}
