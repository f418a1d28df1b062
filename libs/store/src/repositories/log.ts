import type { Database } from '../database/connection';
import type { NewEntry } from './audit';
import type { PlantHead } from './plants';
import type { Position } from './position';

interface NewEvent {
  readonly id: string;
  readonly type: string;
  readonly document: string;
}

/** A stretch of the log: one revision of the plant document or the events that came next, as JSON, or all of it so far. */
export type LogPage = (
  | { readonly plant: string; readonly savedAt: number }
  | { readonly events: readonly string[] }
  | { readonly snapshot: Uint8Array }
) & { readonly to: Position };

interface EventFilter {
  readonly after: number;
  readonly limit: number;
  readonly type?: string;
  readonly batch?: string;
}

const EVENTS_A_PAGE = 5000;

/** A plant's events, and the revisions of its document among them. */
export class LogRepository {
  constructor(private readonly database: Database) {}

  /**
   * Adds the events and their line in the audit trail, if the log still ends at `end`. Returns the new end, or null if
   * it had grown. One statement takes the plant's lock and does it all, so it needs no transaction around it.
   */
  async append(
    plantId: string,
    end: Position,
    events: readonly NewEvent[],
    entry: Omit<NewEntry, 'plant'>,
  ): Promise<Position | null> {
    const column = (key: keyof NewEvent): string[] => events.map((event) => event[key]);
    const { actor, action, detail, requestId } = entry;
    const event = end.event + events.length;
    const count = await this.database.$executeRaw`
      WITH moved AS (
        UPDATE plants SET event = ${event} WHERE id = ${plantId} AND event = ${end.event} AND revision = ${end.revision}
        RETURNING id
      ), audited AS (
        INSERT INTO audit (actor_kind, actor_id, actor, plant_id, action, detail, request_id)
        SELECT ${actor.kind}, ${actor.id}, ${actor.name}, id, ${action}, ${detail}, ${requestId} FROM moved
      )
      INSERT INTO events (plant_id, number, id, type, document)
      SELECT moved.id, ${end.event} + place, added.id, type, document
      FROM moved, unnest(${column('id')}::text[], ${column('type')}::text[], ${column('document')}::text[])
        WITH ORDINALITY AS added (id, type, document, place)`;
    return count === 0 ? null : { revision: end.revision, event };
  }

  /** Events are numbered from 1 with no gap. */
  async events(plantId: string, after: number, limit: number): Promise<string[]> {
    const rows = await this.database.$queryRaw<{ document: string }[]>`
      SELECT document FROM events
      WHERE plant_id = ${plantId} AND number > ${after} AND number <= ${after + limit} ORDER BY number`;
    return rows.map(({ document }) => document);
  }

  /** The first `limit` events after number `after` that pass the filter. */
  async matching(
    plantId: string,
    { after, limit, type, batch }: EventFilter,
  ): Promise<{ number: number; document: string }[]> {
    // A document is compact JSON, in whose strings every quotation mark is escaped: only the key itself can match.
    const named = batch === undefined ? '' : `"batch":${JSON.stringify(batch)}`;
    return this.database.$queryRaw`
      SELECT number, document FROM events
      WHERE plant_id = ${plantId} AND number > ${after} AND type = coalesce(${type ?? null}, type)
        AND strpos(document, ${named}) > 0
      ORDER BY number LIMIT ${limit}`;
  }

  async has(plantId: string, id: string): Promise<boolean> {
    return (await this.database.event.count({ where: { plantId, id } })) > 0;
  }

  /** All that came after `from`, up to the head, in order. From the start, a snapshot by `build` stands for what it covers. */
  async *read(head: PlantHead, from: Position, build?: string): AsyncGenerator<LogPage> {
    let to = from;
    const where = { plantId: head.id, build, event: { lte: head.event }, revision: { lte: head.revision } };
    const saved = from.revision === 0 && build !== undefined && (await this.database.snapshot.findUnique({ where }));
    if (saved) yield { snapshot: saved.facts, to: (to = { revision: saved.revision, event: saved.event }) };
    for (const revision of [...(await this.revisionsAfter(head, to)), undefined]) {
      for (const last = revision?.afterEvent ?? head.event; to.event < last;) {
        const count = Math.min(EVENTS_A_PAGE, last - to.event);
        const events = await this.events(head.id, to.event, count);
        to = { revision: to.revision, event: to.event + count };
        yield { events, to };
      }
      if (!revision) return;
      to = { revision: to.revision + 1, event: to.event };
      yield { plant: revision.document, savedAt: revision.createdAt.getTime(), to };
    }
  }

  private async revisionsAfter(
    head: PlantHead,
    from: Position,
  ): Promise<{ afterEvent: number; document: string; createdAt: Date }[]> {
    if (from.revision === head.revision) return [];
    return this.database.revision.findMany({
      where: { plantId: head.id, number: { gt: from.revision, lte: head.revision } },
      orderBy: { number: 'asc' },
      select: { afterEvent: true, document: true, createdAt: true },
    });
  }
}
