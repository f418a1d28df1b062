import type { Alert } from '@panfloor/plant';
import type { Database } from '../database/connection';
import { notify } from '../database/notices';
import type { Alert as Row } from '../generated/client';
import { digestOf } from './digest';
import type { PlantHead } from './plants';

/** The kinds that the service raises, beside those that a plant's events do. */
export const SERVICE_ALERT_KINDS = ['feed', 'planning'] as const;

/** `id` says what it is about: an alert with a known id is not raised again. */
export interface NewAlert extends Omit<Alert, 'kind'> {
  readonly kind: Alert['kind'] | (typeof SERVICE_ALERT_KINDS)[number];
}

/** As the API, webhooks and MQTT give it. */
export interface StoredAlert extends Omit<NewAlert, 'id' | 'batches' | 'resources'> {
  readonly number: number;
  readonly batches: string[];
  readonly resources: string[];
  readonly raisedAt: string;
  readonly acknowledged: { readonly at: string; readonly by: string } | null;
  /** Only a stream shows one that is withdrawn. */
  readonly withdrawn?: true;
}

interface AlertFilter {
  readonly after?: number;
  readonly before?: number;
  readonly kind?: string;
  readonly acknowledged?: boolean;
  readonly order?: 'oldest' | 'newest';
  readonly limit: number;
}

export class AlertRepository {
  constructor(private readonly database: Database) {}

  async list(
    plantId: string,
    { after, before, kind, acknowledged, order, limit }: AlertFilter,
  ): Promise<StoredAlert[]> {
    const acknowledgedAt = acknowledged === undefined ? undefined : acknowledged ? { not: null } : null;
    const rows = await this.database.alert.findMany({
      where: { plantId, number: { gt: after, lt: before }, kind, acknowledgedAt, withdrawnAt: null },
      orderBy: { number: order === 'newest' ? 'desc' : 'asc' },
      take: limit,
    });
    return rows.map(alertOf);
  }

  async countUnacknowledged(plantId: string): Promise<number> {
    return this.database.alert.count({ where: { plantId, acknowledgedAt: null } });
  }

  /** Those that were raised, acknowledged or withdrawn after `stamp`, in that order. */
  async changedSince(plantId: string, stamp: number, take: number): Promise<{ stamp: number; alert: StoredAlert }[]> {
    const where = { plantId, stamp: { gt: stamp } };
    const rows = await this.database.alert.findMany({ where, orderBy: { stamp: 'asc' }, take });
    return rows.map((row) => ({ stamp: row.stamp, alert: alertOf(row) }));
  }

  /** The highest number and stamp; 0 with no alert. */
  async last(plantId: string): Promise<{ number: number; stamp: number }> {
    const { _max } = await this.database.alert.aggregate({ where: { plantId }, _max: { number: true, stamp: true } });
    return { number: _max.number ?? 0, stamp: _max.stamp ?? 0 };
  }

  /** Needs the plant's lock. */
  async raise({ id: plantId }: PlantHead, alerts: readonly NewAlert[]): Promise<void> {
    if (alerts.length === 0) return;
    const fresh = new Map(alerts.map(({ id, ...alert }) => [digestOf(id), alert]));
    // One array of events can raise thousands. As arrays they stay within a statement's limit on parameters.
    const known = await this.database.$queryRaw<{ key: string }[]>`
      SELECT key FROM alerts WHERE plant_id = ${plantId} AND key = ANY (${[...fresh.keys()]}::text[])`;
    for (const { key } of known) fresh.delete(key);
    if (fresh.size === 0) return;

    const { number, stamp } = await this.last(plantId);
    const kinds = [...fresh.values()].map(({ kind }) => kind);
    const documents = [...fresh.values()].map((alert) => JSON.stringify(alert));
    await this.database.$executeRaw`
      INSERT INTO alerts (plant_id, number, stamp, key, kind, document)
      SELECT ${plantId}, ${number} + place, ${stamp} + place, key, kind, document
      FROM unnest(${[...fresh.keys()]}::text[], ${kinds}::text[], ${documents}::text[])
        WITH ORDINALITY AS fresh (key, kind, document, place)`;
    await notify(this.database, plantId);
  }

  /**
   * Needs the plant's lock. A withdrawn alert counts as acknowledged, so that a client which knows no withdrawal lets it
   * go too. It gives up its key, since the same trouble may yet come about.
   */
  async withdraw({ id }: PlantHead, ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    const { stamp } = await this.last(id);
    const count = await this.database.$executeRaw`
      UPDATE alerts SET withdrawn_at = now(), key = key || ' ' || alerts.number, stamp = ${stamp} + gone.place,
        acknowledged_at = coalesce(acknowledged_at, now()), acknowledged_by = coalesce(acknowledged_by, 'panfloor')
      FROM (
        SELECT number, row_number() OVER (ORDER BY number) AS place FROM alerts
        WHERE plant_id = ${id} AND key = ANY (${ids.map((each) => digestOf(each))}::text[])
      ) AS gone
      WHERE plant_id = ${id} AND alerts.number = gone.number`;
    if (count > 0) await notify(this.database, id);
  }

  /** Needs the plant's lock. Returns how many of those from `first` to `last` were not acknowledged yet. */
  async acknowledge({ id }: PlantHead, first: number, last: number, by: string): Promise<number> {
    const { stamp } = await this.last(id);
    const count = await this.database.$executeRaw`
      UPDATE alerts SET acknowledged_at = now(), acknowledged_by = ${by}, stamp = ${stamp} + fresh.place
      FROM (
        SELECT number, row_number() OVER (ORDER BY number) AS place FROM alerts
        WHERE plant_id = ${id} AND number BETWEEN ${first} AND ${last} AND acknowledged_at IS NULL
      ) AS fresh
      WHERE plant_id = ${id} AND alerts.number = fresh.number`;
    await notify(this.database, id);
    return count;
  }
}

function alertOf({ number, document, raisedAt, acknowledgedAt, acknowledgedBy, withdrawnAt }: Row): StoredAlert {
  return {
    ...(JSON.parse(document) as StoredAlert),
    number,
    raisedAt: raisedAt.toISOString(),
    acknowledged: acknowledgedAt && { at: acknowledgedAt.toISOString(), by: acknowledgedBy ?? '' },
    ...(withdrawnAt && { withdrawn: true }),
  };
}
