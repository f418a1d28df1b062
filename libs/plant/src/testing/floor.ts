import { type Situation } from '../answers/situation';
import { plantOf } from '../document/read-plant';
import type { StoredEvent } from '../events/stored';
import { Facts } from '../facts/facts';
import { InputError } from '../input/input-error';
import { planSchema, type PlanDocument } from '../plan/schema';
import { documentOf, PlantPlanner, type PlantPlannerOptions } from '../planner/plant-planner';

// Times in tests are hours from Monday 1 March 2027, 00:00 UTC, and a task is written "batch/step#round".

export type Written = Record<string, unknown>;

const ORIGIN = Date.parse('2027-03-01T00:00Z');
/** Ample for a proof on a few tasks, and the same on every machine. */
const WORK = 2_000_000;

export const at = (hours: number) => new Date(ORIGIN + Math.round(hours * 3_600_000)).toISOString().replace('.000', '');
export const hoursOf = (instant: string) => (Date.parse(instant) - ORIGIN) / 3_600_000;

/** A plant on the events' clock that minimises its makespan. A recipe may be given as its list of steps. */
export function written(resources: Written, recipes: Record<string, Written[] | Written>, rest: Written = {}): Written {
  const whole = Object.entries(recipes).map(([id, recipe]) => [id, Array.isArray(recipe) ? { steps: recipe } : recipe]);
  const planning = { objective: { makespan: 1 } };
  return {
    format: 1,
    name: 'Test',
    timeZone: 'UTC',
    clock: 'events',
    resources,
    recipes: Object.fromEntries(whole),
    planning,
    ...rest,
  };
}

export function step(id: string, hours: number, resource?: string, rest: Written = {}): Written {
  return { id, duration: hours * 60, ...(resource && { uses: { [resource]: 1 } }), ...rest };
}

export function named(task: string) {
  const [, batch, step, round] = /^(.*)\/([^/#]+)(?:#(\d+))?$/.exec(task) ?? [];
  return { batch, step, ...(round && { round: Number(round) }) };
}

export function nameOf({ batch, step, round }: { batch: string; step: string; round?: number | null }) {
  return `${batch}/${step}${round ? `#${round}` : ''}`;
}

export const event = (hours: number, type: string, rest: Written = {}): Written => ({ at: at(hours), type, ...rest });
export const order = (batch: string, recipe: string, rest: Written = {}) =>
  event(0, 'batch.added', { batch, recipe, ...rest });
export const told = (hours: number, what: string, task: string, rest: Written = {}) =>
  event(hours, `task.${what}`, { ...named(task), ...rest });
export const ran = (task: string, from: number, to: number, rest: Written = {}) => [
  told(from, 'started', task),
  told(to, 'finished', task, rest),
];
export const reading = (hours: number, batch: string, value: number, rest: Written = {}) =>
  event(hours, 'reading', { batch, name: 'purity', value, ...rest });
export const voided = (id: string) => event(0, 'event.voided', { event: id });

/** The message of the `InputError` that `act` throws. */
export function refusalOf(act: () => unknown): string {
  try {
    act();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('it was accepted');
}

/** A plant, its facts and its warm planner. Events without an id are numbered e1, e2, and so on. */
export class Floor {
  readonly facts: Facts;
  readonly planner: PlantPlanner;
  readonly log: StoredEvent[] = [];
  plan!: PlanDocument;
  private sent = 0;

  constructor(document: Written, options: PlantPlannerOptions = {}) {
    this.facts = new Facts(plantOf(document));
    this.planner = new PlantPlanner(this.facts, options);
  }

  accept(...events: (Written | Written[])[]) {
    const numbered = events.flat().map((each) => ({ id: `e${++this.sent}`, ...each }));
    const accepted = this.facts.accept(numbered, { planned: this.planner.planned });
    this.log.push(...accepted.events);
    return accepted;
  }

  /** Plans for the events, up to a proof. */
  async send(...events: (Written | Written[])[]): Promise<this> {
    this.accept(...events);
    this.planner.repair();
    this.plan = documentOf(await this.planner.improve({ work: WORK }));
    expect(planSchema.parse(this.plan)).toEqual(this.plan);
    return this;
  }

  refusal(...events: (Written | Written[])[]): string {
    return refusalOf(() => this.accept(...events));
  }

  get situation(): Situation {
    return { facts: this.facts, plan: this.plan };
  }

  get names(): string[] {
    return this.plan.tasks.map(nameOf);
  }

  get end(): number {
    return Math.max(...this.plan.tasks.map(({ end }) => hoursOf(end)));
  }

  get alerts(): string[] {
    return this.plan.alerts.map(({ message }) => message);
  }

  task(name: string) {
    const task = this.plan.tasks.find((each) => nameOf(each) === name);
    if (!task) throw new Error(`${name} is not among ${this.names.join(', ')}`);
    return task;
  }

  span(name: string): [number, number] {
    return [hoursOf(this.task(name).start), hoursOf(this.task(name).end)];
  }

  batch(id: string) {
    return this.plan.batches.find((batch) => batch.id === id);
  }

  rule(rule: string, scope: string) {
    return this.plan.rules.find((line) => line.rule === rule && line.scope === scope);
  }
}

export function planned(document: Written, ...events: (Written | Written[])[]): Promise<Floor> {
  return new Floor(document).send(...events);
}

/** One pan and one centrifuge, with a loop that a purity above 40 extends. */
export function sugarHouse(repeat: Written = { usually: 2, atMost: 4 }, rest: Written = {}): Written {
  const boil = { id: 'boil', uses: { pan: 1 }, byRound: [{ duration: '3h' }, { duration: '5h' }] };
  const refine = {
    id: 'refine',
    repeat: { while: { reading: 'purity', above: 40 }, ...repeat },
    steps: [boil, step('spin', 1, 'centrifuge')],
  };
  return written({ pan: {}, centrifuge: {} }, { sugar: [refine, step('dry', 1)] }, rest);
}
