import { Injectable } from '@nestjs/common';
import { InputError, LIMITS, readPlant, textOf, type Fault, type Plant } from '@panfloor/plant';
import { Store, type NewRevision, type PlantHead } from '@panfloor/store';
import type { Author } from '../access/caller';
import { Changes } from '../audit/changes';
import { noSuchPlant, Problem } from '../problems/problem';
import { Logs } from './logs';

interface Saved {
  readonly created: boolean;
  readonly revision: number;
  readonly event: number;
  readonly warnings: readonly Fault[];
}

interface SaveOptions {
  /** The headers If-Match and If-None-Match. */
  readonly ifMatch?: string;
  readonly ifNoneMatch?: string;
  /** Judge it, and store nothing. */
  readonly preview: boolean;
}

export const etagOf = (number: number): string => `"${number}"`;

@Injectable()
export class PlantsService {
  constructor(
    private readonly store: Store,
    private readonly logs: Logs,
    private readonly changes: Changes,
  ) {}

  async head(id: string): Promise<PlantHead> {
    const head = await this.store.plants.head(id);
    if (!head) throw noSuchPlant(id);
    return head;
  }

  /** By default those of the latest revision. */
  async texts(id: string, number?: number): Promise<{ number: number; document: string; source: string }> {
    const { revision } = await this.head(id);
    if ((number ?? 0) > revision)
      throw new Problem(404, `This plant has ${revision} revisions, and no number ${number}.`);
    return { ...(await this.store.plants.revision(id, number ?? revision)), number: number ?? revision };
  }

  /** The same text again makes no new revision. */
  async save(id: string, author: Author, body: Uint8Array, options: SaveOptions): Promise<Saved> {
    const source = textOf(body, LIMITS.plantBytes);
    refuseNul(source);
    const plant = readPlant(source);
    const { warnings } = plant;
    const revisionOf = ({ name, clock, document }: Plant): NewRevision => ({
      name,
      wallClock: clock === 'wall',
      document: JSON.stringify(document),
      source,
      by: author.actor.name,
      createdAt: new Date(),
    });
    const saved = ({ revision, event }: PlantHead, created = false): Saved => ({ created, revision, event, warnings });

    if (!(await this.store.plants.head(id))) {
      requireRevision(undefined, options);
      if (options.preview) return { created: false, revision: 0, event: 0, warnings };
      const { actor, requestId } = author;
      // It leaves no receipt, since one that loses the race goes on below.
      const first = await this.changes.make({ actor, requestId }, async ({ plants }) => {
        const head = await plants.create(id, revisionOf(plant));
        return {
          answer: head,
          entry: head ? { action: 'plant.created', plant: id, detail: 'Revision 1.' } : undefined,
        };
      });
      if (first) {
        void this.store.queue.announce(id);
        return saved(first, true);
      }
    }
    return this.logs.write(id, author, async ({ within, head, facts }) => {
      requireRevision(head.revision, options);
      if ((await within.plants.revision(id, head.revision)).source === source) return { answer: saved(head) };
      // Its names must have the spellings that the log knows them by.
      const changed =
        facts.forms.respelt(plant.document) === plant.document ? plant : readPlant(source, undefined, facts.forms);
      const revision = revisionOf(changed);
      const change = facts.revise(changed, revision.createdAt?.getTime());
      if (options.preview) {
        change.undo();
        return { answer: saved(head) };
      }
      const end = await within.plants.revise(head, revision);
      return {
        answer: saved(end),
        end,
        entry: { action: 'plant.changed', plant: id, detail: `Revision ${end.revision}.` },
      };
    });
  }
}

/** A proxy that compresses may have marked the tag as weak. */
function requireRevision(revision: number | undefined, { ifMatch, ifNoneMatch }: SaveOptions): void {
  const names = (header: string): boolean =>
    revision !== undefined &&
    header.split(',').some((tag) => ['*', etagOf(revision)].includes(tag.trim().replace(/^W\//, '')));
  if (ifNoneMatch !== undefined && names(ifNoneMatch))
    throw new Problem(412, 'There is such a plant already. Choose another id.');
  if (ifMatch === undefined || names(ifMatch)) return;
  if (revision === undefined)
    throw new Problem(412, 'There is no such plant to change. Leave If-Match out to create it.');
  throw new Problem(
    412,
    `The plant has changed, and is at revision ${revision} now. Read it again, and redo your change.`,
  );
}

/** YAML lets one pass in a comment, and PostgreSQL cannot store it. */
function refuseNul(source: string): void {
  if (!source.includes('\0')) return;
  const line = source.slice(0, source.indexOf('\0')).split('\n').length;
  throw new InputError([{ line, path: '', message: 'this line holds a NUL character. Take it out.' }]);
}
