import type { Database } from '../database/connection';
import type { Position } from './position';

/** Where a plant's log ends, and the number of its latest plan (0: none yet). */
export interface PlantHead extends Position {
  readonly id: string;
  readonly name: string | null;
  readonly wallClock: boolean;
  readonly plan: number;
}

export interface NewRevision {
  readonly name: string | null;
  readonly wallClock: boolean;
  readonly document: string;
  readonly source: string;
  /** The name of whoever sent it. */
  readonly by: string;
  /** By default now. The fold reads it, so whoever has folded the revision already gives the time that it used. */
  readonly createdAt?: Date;
}

interface RevisionLine {
  readonly number: number;
  readonly afterEvent: number;
  readonly by: string;
  readonly createdAt: Date;
}

// What runs at every event is plain SQL, which costs a fraction of the query builder's time.
const HEAD = { id: true, name: true, wallClock: true, revision: true, event: true, plan: true } as const;

export class PlantRepository {
  constructor(private readonly database: Database) {}

  async head(id: string): Promise<PlantHead | null> {
    const rows = await this.database.$queryRaw<PlantHead[]>`
      SELECT id, name, wall_clock AS "wallClock", revision, event, plan FROM plants WHERE id = ${id}`;
    return rows.at(0) ?? null;
  }

  /** In the order of their ids; with `among`, those alone. */
  async list(after: string, limit: number, among?: string[]): Promise<PlantHead[]> {
    return this.database.plant.findMany({
      where: { id: { gt: after, in: among } },
      select: HEAD,
      orderBy: { id: 'asc' },
      take: limit,
    });
  }

  /** Those whose latest plan lacks an event or a revision, or goes by the wall clock and is older than `minute`. */
  async lagging(minute: Date): Promise<Pick<PlantHead, 'id' | 'plan'>[]> {
    return this.database.$queryRaw`
      SELECT plants.id, plants.plan FROM plants
      LEFT JOIN plans ON plans.plant_id = plants.id AND plans.number = plants.plan
      WHERE plans.number IS NULL OR plans.event < plants.event OR plans.revision < plants.revision
        OR (plants.wall_clock AND plans.now < ${minute})`;
  }

  /** Those whose latest plan is up to date, is not proved, and was stored in this time. */
  async idle(from: Date, to: Date): Promise<Pick<PlantHead, 'id'>[]> {
    return this.database.$queryRaw`
      SELECT plants.id FROM plants JOIN plans ON plans.plant_id = plants.id AND plans.number = plants.plan
      WHERE plans.event = plants.event AND plans.revision = plants.revision AND NOT plans.proved
        AND plans.created_at BETWEEN ${from} AND ${to}`;
  }

  /** Newest first. */
  async revisions(plantId: string, before: number | undefined, take: number): Promise<RevisionLine[]> {
    const select = { number: true, afterEvent: true, by: true, createdAt: true };
    const where = { plantId, number: { lt: before } };
    return this.database.revision.findMany({ where, select, orderBy: { number: 'desc' }, take });
  }

  async revision(plantId: string, number: number): Promise<Pick<NewRevision, 'document' | 'source'>> {
    const where = { plantId_number: { plantId, number } };
    return this.database.revision.findUniqueOrThrow({ where, select: { document: true, source: true } });
  }

  /** Returns null, and stores nothing, if the plant exists. Needs a transaction. */
  async create(id: string, first: NewRevision): Promise<PlantHead | null> {
    const { count } = await this.database.plant.createMany({ data: [{ id, wallClock: false }], skipDuplicates: true });
    return count === 0 ? null : this.revise({ id, revision: 0, event: 0 }, first);
  }

  /** Waits for the plant's lock, which the transaction then holds to its end. */
  async lock(id: string): Promise<PlantHead | null> {
    const rows = await this.database.$queryRaw<PlantHead[]>`
      SELECT id, name, wall_clock AS "wallClock", revision, event, plan FROM plants WHERE id = ${id} FOR NO KEY UPDATE`;
    return rows.at(0) ?? null;
  }

  /** Needs the plant's lock. */
  async revise(head: Position & { id: string }, { name, wallClock, ...texts }: NewRevision): Promise<PlantHead> {
    const revision = head.revision + 1;
    await this.database.revision.createMany({
      data: [{ plantId: head.id, number: revision, afterEvent: head.event, ...texts }],
    });
    return this.database.plant.update({
      where: { id: head.id },
      data: { name, wallClock, revision, nextClose: null },
      select: HEAD,
    });
  }
}
