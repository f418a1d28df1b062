import { createHmac } from 'node:crypto';
import { request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import { Injectable } from '@nestjs/common';
import { guardedLookup, Store, type StoredAlert, type Webhook } from '@panfloor/store';

const ALERTS_A_JOB = 100;
const ANSWER_WITHIN_MS = 10_000;
const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 10 * 60_000;
const NEVER = new Date('9999-01-01T00:00:00Z');

/** Standard Webhooks has a receiver answer 410 when it wants no more. */
class Gone extends Error {}

/** Sends each webhook its alerts in order. One that is not taken is tried again, and those after it wait. */
@Injectable()
export class Deliveries {
  private readonly stopping = new AbortController();

  constructor(private readonly store: Store) {}

  async deliver(id: string): Promise<void> {
    const { webhooks, alerts } = this.store;
    const webhook = await webhooks.find(id);
    if (!webhook) return;
    for (const alert of await alerts.list(webhook.plantId, { after: webhook.delivered, limit: ALERTS_A_JOB })) {
      try {
        if (webhook.kinds.length === 0 || webhook.kinds.includes(alert.kind))
          await send(webhook, alert, this.stopping.signal);
      } catch (error) {
        if (this.stopping.signal.aborted) return;
        const { message, code } = error as NodeJS.ErrnoException;
        const wait = Math.min(FIRST_WAIT_MS * 2 ** webhook.failures, LONGEST_WAIT_MS);
        await webhooks.noteFailure(
          id,
          message || `${code}`,
          error instanceof Gone ? NEVER : new Date(Date.now() + wait),
        );
        throw error;
      }
      webhook.failures = 0;
      if (!(await webhooks.noteDelivered(id, alert.number))) return;
    }
  }

  stop(): void {
    this.stopping.abort();
  }
}

/** Signed as Standard Webhooks describes. A redirect is not followed, and the answer's body is never read. */
async function send({ id, url, secret, plantId }: Webhook, alert: StoredAlert, signal: AbortSignal): Promise<void> {
  const body = JSON.stringify({ type: 'alert.raised', timestamp: alert.raisedAt, data: { plant: plantId, alert } });
  const [messageId, timestamp] = [`${id}_${alert.number}`, `${Math.floor(Date.now() / 1000)}`];
  const key = Buffer.from(secret.replace('whsec_', ''), 'base64');
  const signature = createHmac('sha256', key).update(`${messageId}.${timestamp}.${body}`).digest('base64');
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'panfloor',
    'webhook-id': messageId,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${signature}`,
  };
  const target = new URL(url);
  const request = (target.protocol === 'https:' ? requestHttps : requestHttp)(target, {
    method: 'POST',
    headers,
    signal,
    agent: false,
    lookup: guardedLookup,
  });
  const timer = setTimeout(
    () => request.destroy(new Error(`no answer within ${ANSWER_WITHIN_MS / 1000} s`)),
    ANSWER_WITHIN_MS,
  );
  try {
    const status = await new Promise<number>((resolve, reject) =>
      request
        .on('response', (response) => resolve(response.on('error', () => {}).statusCode ?? 0))
        .on('error', reject)
        .end(body),
    );
    if (status === 410)
      throw new Gone('the receiver answered 410, so it is sent nothing more. Remove this webhook, or add it anew');
    if (status < 200 || status > 299) throw new Error(`the receiver answered ${status}`);
  } finally {
    clearTimeout(timer);
    request.destroy();
  }
}
