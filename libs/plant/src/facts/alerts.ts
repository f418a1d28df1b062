import type { Event } from '../events/schema';
import { utcText } from '../time/instant';
import type { Journal } from './journal';

export const ALERT_KINDS = [
  'rounds',
  'downtime',
  'order',
  'deadline',
  'maxWait',
  'pin',
  'tank',
  'rule',
  'name',
  'unsafe',
  'failed',
  'vessel',
  'overrun',
  'reading',
  'upkeep',
] as const;

/** Something that a person should know of, and that no plan can mend. */
export interface Alert {
  /** The same each time that the log gives rise to it. */
  readonly id: string;
  readonly kind: (typeof ALERT_KINDS)[number];
  readonly at: string;
  readonly message: string;
  readonly batches: readonly string[];
  readonly resources: readonly string[];
}

export type Notice = Pick<Alert, 'kind' | 'message'> & Partial<Pick<Alert, 'batches' | 'resources'>>;

/** The alerts that events have raised. Both lists only grow, but for an undo, so that a reader can keep its place. */
export class EventAlerts {
  readonly raised: Alert[] = [];
  readonly withdrawn: Alert[] = [];
  /** By the id of their event, those that stand. */
  private readonly standing = new Map<string, readonly Alert[]>();

  /** `number` counts the event in the log. */
  raise(event: Event, number: number, notices: readonly Notice[], journal: Journal): void {
    if (notices.length === 0) return;
    const about = { at: utcText(event.at), batches: 'batch' in event ? [event.batch] : [], resources: [] };
    const alerts = notices.map((notice, index) => ({ id: `event ${number}.${index + 1}`, ...about, ...notice }));
    for (const alert of alerts) journal.push(this.raised, alert);
    journal.put(this.standing, event.id, alerts);
  }

  /** Withdraws an event's alerts, or only those of one kind. */
  withdraw(event: string, journal: Journal, kind?: Alert['kind']): void {
    const alerts = this.standing.get(event) ?? [];
    const kept = alerts.filter((alert) => alert.kind !== (kind ?? alert.kind));
    for (const alert of alerts) if (!kept.includes(alert)) journal.push(this.withdrawn, alert);
    if (alerts.length > 0) journal.put(this.standing, event, kept.length > 0 ? kept : undefined);
  }

  /** Those that were raised from a place in the list on, and were not withdrawn from a place in that list on. */
  since(raised: number, withdrawn: number): Alert[] {
    const gone = new Set(this.withdrawn.slice(withdrawn));
    return this.raised.slice(raised).filter((alert) => !gone.has(alert));
  }

  copyFrom({ raised, withdrawn, standing }: EventAlerts): void {
    for (const alert of raised) this.raised.push(alert);
    for (const alert of withdrawn) this.withdrawn.push(alert);
    standing.forEach((alerts, id) => this.standing.set(id, alerts));
  }
}
