import { InvalidArgumentError, Option, type Command } from 'commander';
import { wholeNumber } from '../frame/flags';
import type { Registration } from '../frame/program';
import type { ApiFlags } from './serve';

const SETTINGS_HELP = `
Settings, from the environment:
  DATABASE_URL              a PostgreSQL server, as postgresql://user:password@host/database
  REDIS_URL                 keeps the queue in Redis, and not in PostgreSQL
  PANFLOOR_ADMIN_KEY        an administrator's key; without it the first start makes one
  PANFLOOR_SEARCH_SECONDS   how long to look for better plans after each event (10)
  PANFLOOR_PLANNER_THREADS  how many threads the plants are spread over
  PANFLOOR_SEARCH_THREADS   how many threads one plant's search uses (the idle cores)
  PANFLOOR_RATE_LIMIT       requests a second for each key or person (2000)
  PANFLOOR_LOG_LEVEL        debug, info, warn, error or silent (info; warn on a terminal)`;

/** An empty host would mean every address, and an empty folder the working one: both are a variable left unset. */
function notEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It is empty.');
  return text;
}

function withApiFlags(command: Command, data: string): Command {
  return command
    .option('--host <address>', 'where to listen; 0.0.0.0 lets other machines in', notEmpty, '127.0.0.1')
    .option('--port <number>', 'the port; 0: any free one', wholeNumber(0, 65535), 3000)
    .option('--data <folder>', data, notEmpty, 'panfloor-data')
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate and its chain', notEmpty)
    .option('--tls-key <file>', 'its private key', notEmpty)
    .option(
      '--trust-proxy <addresses>',
      'believe the X-Forwarded headers of these addresses or subnets, or of so many proxies',
      notEmpty,
    );
}

export const serveCommands: Registration = (program) => {
  withApiFlags(program.command('start'), 'holds the embedded database and the first key')
    .description('serve the API and the dashboard, and plan, on an embedded PostgreSQL unless DATABASE_URL is set')
    .addOption(
      new Option('--demo', 'run a simulated sugar house, whose data stays apart in <folder>/demo').conflicts([
        'tlsCert',
        'tlsKey',
      ]),
    )
    .addHelpText('after', SETTINGS_HELP)
    .action(async (api: ApiFlags) => (await import('./serve')).serve({ api, worker: true }));

  withApiFlags(program.command('api'), 'holds the first key')
    .description('serve the API alone, on DATABASE_URL')
    .addHelpText('after', SETTINGS_HELP)
    .action(async (api: ApiFlags) => (await import('./serve')).serve({ api, worker: false }));

  program
    .command('worker')
    .description('plan alone, on DATABASE_URL')
    .addHelpText('after', SETTINGS_HELP)
    .action(async () => (await import('./serve')).serve({ worker: true }));

  const data = [
    '--data <folder>',
    'holds the embedded database, unless DATABASE_URL is set',
    notEmpty,
    'panfloor-data',
  ] as const;
  program
    .command('backup')
    .description('save the database in a file, also while the service runs')
    .argument('<file>', 'the file to write', notEmpty)
    .option(...data)
    .action(async (file: string, flags: { data: string }) => (await import('./backup')).backUpTo(file, flags.data));

  program
    .command('restore')
    .description('load a backup into a new data folder, or a new database at DATABASE_URL')
    .argument('<file>', 'a file that backup wrote', notEmpty)
    .option(...data)
    .action(async (file: string, flags: { data: string }) => (await import('./backup')).restoreFrom(file, flags.data));
};
