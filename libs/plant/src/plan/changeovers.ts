import type { Problem } from '@panfloor/scheduling';
import type { Codebook } from '../problem/codebook';
import type { Resource } from '../site/site';
import { utcText } from '../time/instant';
import type { BatchPlan, Row } from './batch-plan';

/** A task that has not started, on one machine with changeovers. `text` is its changeover from the family `follows`. */
interface Turn {
  readonly machine: number;
  readonly batch: string;
  readonly row: Row;
  readonly family: number | undefined;
  follows?: number;
  /** The start for which `text` was written. */
  start: number;
  text: string;
}

/** The text of a changeover's item before its times, and between those and its task. */
interface Frame {
  readonly duration: number;
  readonly opening: string;
  readonly middle: string;
}

/** By the family before, and then the family after. */
type Frames = Map<number | undefined, Map<number | undefined, Frame>>;

/** Lists the changeover right before each task that needs one, and writes again only those that have changed. */
export class ChangeoverList {
  private readonly machines: readonly Resource[];
  private readonly places: ReadonlyMap<string, number>;
  private readonly frames: readonly Frames[];
  private readonly turns = new WeakMap<BatchPlan, readonly Turn[]>();

  constructor(private readonly codebook: Codebook) {
    this.machines = [...codebook.plant.resources.values()].filter(({ changeovers }) => changeovers.length > 0);
    this.places = new Map(this.machines.map(({ id }, place) => [id, place]));
    this.frames = this.machines.map((machine) => framesOf(machine, codebook));
  }

  /** The items of the plan's `changeovers`, each beginning with a comma. */
  text({ resources, now }: Problem, live: readonly BatchPlan[]): string {
    if (this.machines.length === 0) return '';
    const queues = this.machines.map((): Turn[] => []);
    for (const plan of live) for (const turn of this.turnsOf(plan)) queues[turn.machine].push(turn);
    let text = '';
    queues.forEach((queue, machine) => {
      let family = resources[this.codebook.resource(this.machines[machine].id) as number].last?.family;
      for (const turn of queue.sort((a, b) => a.row.start - b.row.start)) {
        if (turn.follows !== family || turn.start !== turn.row.start)
          [turn.follows, turn.start, turn.text] = [family, turn.row.start, this.written(turn, family)];
        if (turn.row.start > now) text += turn.text;
        ({ family } = turn);
      }
    });
    return text;
  }

  private turnsOf(plan: BatchPlan): readonly Turn[] {
    const known = this.turns.get(plan);
    if (known) return known;
    const turns: Turn[] = [];
    for (const row of plan.rows) {
      if (row.state !== 'planned' || row.way.duration === 0) continue;
      for (const [resource, units] of row.way.uses) {
        const [machine, family] = [this.places.get(resource), this.codebook.family(row.way.family)];
        if (machine !== undefined && units > 0)
          turns.push({ machine, batch: plan.batch.id, row, family, follows: undefined, start: row.start, text: '' });
      }
    }
    this.turns.set(plan, turns);
    return turns;
  }

  private written({ machine, batch, row: { way, task, start }, family }: Turn, follows: number | undefined): string {
    const frame = this.frames[machine].get(follows)?.get(family);
    if (!frame) return '';
    const before = `{"batch":${JSON.stringify(batch)},"step":${JSON.stringify(way.step)},"round":${task.round}}`;
    return `${frame.opening}${utcText(start - frame.duration)}","end":"${utcText(start)}${frame.middle}${before}}`;
  }
}

function framesOf({ id, changeovers }: Resource, codebook: Codebook): Frames {
  const frames: Frames = new Map();
  for (const { from, to, duration, uses } of changeovers) {
    if (duration === 0) continue;
    const opening = `,${JSON.stringify({ resource: id, from, to }).slice(0, -1)},"start":"`;
    const middle = `","crew":${JSON.stringify([...uses.keys()])},"before":`;
    const byNext = frames.get(codebook.family(from)) ?? new Map<number | undefined, Frame>();
    frames.set(codebook.family(from), byNext.set(codebook.family(to), { duration, opening, middle }));
  }
  return frames;
}
