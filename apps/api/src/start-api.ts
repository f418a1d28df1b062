import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { SetupError, type Store } from '@panfloor/store';
import compression from 'compression';
import type { NextFunction, Request, Response } from 'express';
import type { Logger } from 'pino';
import { Gate } from './access/gate';
import { ApiModule } from './api.module';
import { methodsAt, serveDocs } from './docs/openapi';
import { Metrics } from './health/metrics';
import { dashboardPages } from './pages/dashboard';
import { QUEUE_BOARD, queueBoard } from './pages/queue-board';
import { ProblemFilter } from './problems/problem.filter';
import { refuseUnreadableRequest } from './problems/unreadable-request';
import { requestLog } from './requests/request-log';
import type { ApiSettings } from './settings';

interface ApiOptions extends ApiSettings {
  readonly store: Store;
  readonly log: Logger;
  readonly host: string;
  /** 0: any free one. */
  readonly port: number;
  /** As PEM. */
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  /** The addresses and subnets whose X-Forwarded headers are believed. */
  readonly trustProxy?: string;
  /** The folder of the dashboard's files. */
  readonly dashboard: string;
}

interface RunningApi {
  readonly url: string;
  /** Answers the requests under way, and takes no more. */
  stop(): Promise<void>;
}

const HEADERS = {
  'Cache-Control': 'private, no-cache',
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; object-src 'none'; base-uri 'self'; " +
    "form-action 'self'; frame-ancestors 'none'",
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};
/** Longer than that of common proxies and clients, or a request could meet a connection that is just closing. */
const KEEP_ALIVE_MS = 75_000;
const STOP_WITHIN_MS = 5000;
const LOOPBACK = /^(::1$|(::ffff:)?127\.)/;

export async function startApi(options: ApiOptions): Promise<RunningApi> {
  const { store, log, host, port, tls, trustProxy } = options;
  const app = await NestFactory.create<NestExpressApplication>(ApiModule.on(store, options), {
    bodyParser: false,
    abortOnError: false,
    httpsOptions: tls,
  });
  app.disable('x-powered-by').disable('etag');
  if (trustProxy !== undefined) trust(app, trustProxy);
  app.use(requestLog(log, app.get(Metrics)));
  // A plan shrinks to a twentieth, which matters to a tablet and only costs time on loopback.
  const compress = compression({ level: 1 });
  app.use((request: Request, response: Response, next: NextFunction) => {
    response.set(HEADERS);
    return LOOPBACK.test(request.ip ?? '') ? next() : compress(request, response, next);
  });
  const document = serveDocs(app, options.version);
  const problems = new ProblemFilter((path) => methodsAt(document(), path));
  app.use(QUEUE_BOARD, queueBoard(store, app.get(Gate), problems));
  app.use(dashboardPages(options.dashboard));
  app.useGlobalFilters(problems);
  await app.init();

  const server = app.getHttpServer().on('clientError', refuseUnreadableRequest);
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  const address = await listen(server, host, port).catch(async (error: unknown) => {
    await app.close();
    throw error;
  });
  return {
    url: `${tls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${address.port}`,
    async stop(): Promise<void> {
      // A connection that falls idle after the close began would be kept alive.
      const idle = setInterval(() => server.closeIdleConnections(), 20);
      const rest = setTimeout(() => server.closeAllConnections(), STOP_WITHIN_MS);
      await app.close();
      clearInterval(idle);
      clearTimeout(rest);
    },
  };
}

function trust(app: NestExpressApplication, proxies: string): void {
  try {
    // Express reads the text "1" as the address 0.0.0.1.
    app.set('trust proxy', /^\d{1,2}$/.test(proxies) ? Number(proxies) : proxies);
  } catch (error) {
    throw new SetupError(
      `--trust-proxy: ${(error as Error).message}. Give addresses or subnets with commas between, "loopback", or the number of proxies.`,
    );
  }
}

async function listen(server: Server, host: string, port: number): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), 'listening');
    return server.address() as AddressInfo;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') throw new SetupError(`Port ${port} on ${host} is in use. Choose another with --port.`);
    if (code === 'EACCES')
      throw new SetupError(`This user may not listen on port ${port}. Choose another with --port.`);
    throw new SetupError(`Cannot listen on "${host}" (${code}). Give --host an address of this machine, or 0.0.0.0.`);
  }
}
