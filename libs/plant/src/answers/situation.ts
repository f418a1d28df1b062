import type { Plant } from '../document/plant';
import { copyOf, stateOf, type Facts } from '../facts/facts';
import type { PlanDocument } from '../plan/schema';
import { choicesIn } from '../planner/last-plan';
import { documentOf, PlantPlanner, type Plan } from '../planner/plant-planner';
import { minuteIn, MS_A_MINUTE, spokenInstant, utcText } from '../time/instant';

/** What a question is asked of. */
export interface Situation {
  readonly facts: Facts;
  /** The plan that was published last. Where it lags the facts, it is repaired first. */
  readonly plan: PlanDocument;
  /** The wall clock in milliseconds. It matters only to a plant that runs by it. */
  readonly wall?: number;
}

export interface Effort {
  /** How long to search. */
  readonly seconds?: number;
  readonly seed?: number;
}

export const USUAL_SECONDS = 1;

/** A private copy of a situation, whose plan covers its facts. The facts that it came from may go on changing. */
export class Sandbox {
  readonly facts: Facts;
  readonly plan: PlanDocument;
  readonly wall: number;
  /** In minutes. */
  readonly now: number;

  constructor({ facts, plan, wall = Date.now() }: Situation) {
    this.facts = copyOf(facts);
    this.wall = wall;
    this.now = stateOf(facts).nowAt(wall);
    const isCurrent = plan.event === facts.count && plan.now === utcText(this.now);
    this.plan = isCurrent ? plan : documentOf(new PlantPlanner(this.facts, { lastPlan: plan }).repair(wall));
  }

  get heading(): Pick<PlanDocument, 'now' | 'event'> {
    return { now: this.plan.now, event: this.plan.event };
  }

  /** The situation after so many minutes in which nothing was reported. */
  later(minutes: number): Sandbox {
    if (minutes === 0) return this;
    const { facts } = this.after({ type: 'clock', at: utcText(this.now + minutes) });
    return new Sandbox({ facts, plan: this.plan, wall: (this.now + minutes) * MS_A_MINUTE });
  }

  /** The facts after some events, each of which may leave out its id and its time. A changed plant comes before them. */
  after(input: unknown, plant?: Plant): { facts: Facts; events: ReturnType<Facts['accept']>['events'] } {
    const facts = copyOf(this.facts);
    if (plant) facts.revise(plant, this.wall);
    const { events: seen } = stateOf(facts);
    let serial = 0;
    const completed = (event: unknown): unknown => {
      if (typeof event !== 'object' || event === null || Array.isArray(event)) return event;
      while (seen.has(`what if ${++serial}`));
      return { id: `what if ${serial}`, at: utcText(this.now), ...event };
    };
    const all = Array.isArray(input) ? input.map(completed) : completed(input);
    return { facts, events: facts.accept(all, { planned: choicesIn(this.plan) }).events };
  }

  /** The plan of other facts that follows on from this one. */
  async planFor(facts: Facts, { seconds = USUAL_SECONDS, seed }: Effort): Promise<PlanDocument> {
    return documentOf(await this.solve(new PlantPlanner(facts, { seed, lastPlan: this.plan }), seconds));
  }

  /** The `seconds` count from `began`, or else from the end of the repair. */
  async solve(planner: PlantPlanner, seconds: number, began?: number): Promise<Plan> {
    try {
      const plan = planner.repair(this.wall);
      const left = began === undefined ? seconds : seconds - (performance.now() - began) / 1000;
      return left > 0 && !plan.proved ? await planner.improve({ seconds: left }) : plan;
    } finally {
      await planner.close();
    }
  }

  /** An instant in the plant's time, such as "Tue 14:00". */
  when(instant: string | number): string {
    return spokenInstant(typeof instant === 'string' ? minuteIn(instant) : instant, this.facts.plant.zone, this.now);
  }
}
