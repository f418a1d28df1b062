import type { Plant } from '../document/plant';
import { refuseImplausible } from '../events/plausible';
import { eventSchemaIn, type Event } from '../events/schema';
import { storedForm, type StoredEvent } from '../events/stored';
import { Refusal, refuse } from '../input/findings';
import { LIMITS } from '../input/limits';
import type { NormalForms } from '../input/normal-forms';
import { shaped } from '../input/shape';
import { taskKey } from '../recipes/layout';
import { MS_A_MINUTE } from '../time/instant';
import type { Alert } from './alerts';
import { setupOf, type ChangeoverEvent } from './changeovers';
import { Journal } from './journal';
import { isChangeover, State } from './state';
import { completeChoice, stepNamed, type TaskChoice, type TaskName } from './task-names';

/** The machine, mode and start that the last plan gives a task. */
export type Planned = (task: TaskName) => (TaskChoice & { readonly start: number }) | undefined;

interface Hearing {
  /** The wall clock in milliseconds. With it, a plant that runs by that clock refuses reports from the future. */
  readonly now?: number;
  /** Asked only for a start, a finish or a changeover that leaves a choice unsaid. */
  readonly planned?: Planned;
}

export interface Change {
  /** Takes it back. Later changes must have been taken back first. */
  undo(): void;
}

export interface Accepted extends Change {
  /** Those that are new, as the log should keep them. */
  readonly events: readonly StoredEvent[];
  readonly alerts: readonly Alert[];
}

const states = new WeakMap<Facts, State>();

/** For the rest of this library, which reads what the package's users need not see. */
export function stateOf(facts: Facts): State {
  return states.get(facts) as State;
}

/** Facts that can change while these stay as they are. */
export function copyOf(facts: Facts): Facts {
  const copy = new Facts(facts.plant);
  stateOf(copy).copyFrom(stateOf(facts));
  return copy;
}

/** What is known of a plant: its document, and the fold of its events. Every change is made whole or not at all. */
export class Facts {
  constructor(plant: Plant) {
    states.set(this, new State(plant));
  }

  get plant(): Plant {
    return stateOf(this).plant;
  }

  /** How many events there have been, voided ones included and repeated ones not. */
  get count(): number {
    return stateOf(this).events.size;
  }

  /** The latest `at` of any event, in milliseconds. */
  get latest(): number | undefined {
    const { clock } = stateOf(this);
    return clock && Math.round(clock.latest * MS_A_MINUTE);
  }

  /** The spellings of the names so far, which new input takes over. */
  get forms(): NormalForms {
    return stateOf(this).forms;
  }

  /** Takes in an event or an array of them, as a user wrote it. */
  accept(input: unknown, hearing: Hearing = {}): Accepted {
    const state = stateOf(this);
    const events: StoredEvent[] = [];
    const [raised, withdrawn] = [state.alerts.raised.length, state.alerts.withdrawn.length];
    const wall = this.plant.clock === 'wall' && hearing.now !== undefined ? hearing.now / MS_A_MINUTE : undefined;
    const change = whole((journal, place) => {
      const all: unknown[] = Array.isArray(input) ? input : [input];
      if (all.length > LIMITS.eventsAnArray)
        refuse([], `an array holds at most ${LIMITS.eventsAnArray} events. Split it.`, 'too-large');
      all.forEach((given, index) => {
        if (all === input) place[0] = index;
        const written = state.forms.respelt(given);
        if (this.hasSeen(written)) return;
        const event = this.completed(shaped(eventSchemaIn(this.plant.zone), written), hearing.planned);
        refuseImplausible(event, state.clock?.latest, wall);
        state.apply(event, journal);
        if (event.type.endsWith('.added') || 'quantity' in event) state.batches.refuseOverload();
        events.push(storedForm(event, written as object));
      });
    });
    return { ...change, events, alerts: state.alerts.since(raised, withdrawn) };
  }

  /** Takes in events from the log, which `accept` gave earlier. */
  restore(events: readonly StoredEvent[]): void {
    const state = stateOf(this);
    whole((journal, place) => {
      events.forEach((stored, index) => {
        place[0] = index;
        if (!this.hasSeen(stored)) state.apply(shaped(eventSchemaIn(this.plant.zone), stored), journal);
      });
    });
  }

  /**
   * Changes the plant for all work that has not started. Refuses a plant that would orphan live work. `wall` is when, in
   * milliseconds, which tells a plant on the wall clock what has been delivered.
   */
  revise(plant: Plant, wall = Date.now()): Change {
    return whole((journal) => {
      stateOf(this).revise(plant, wall, journal);
      stateOf(this).batches.refuseOverload();
    });
  }

  private hasSeen(written: unknown): boolean {
    const { id } = (written ?? {}) as { id?: unknown };
    return (typeof id === 'string' || typeof id === 'number') && stateOf(this).events.has(String(id));
  }

  /** The event with the machine and mode that it leaves unsaid, so that the log needs no plan. */
  private completed(event: Event, planned: Planned | undefined): Event {
    if (isChangeover(event)) return { ...event, to: event.to ?? this.familyMeant(event, planned) };
    if (event.type !== 'task.started' && event.type !== 'task.finished') return event;
    const { batch, step, round = null, on = null, mode = null } = event;
    const { told } = stateOf(this).batches.named(batch);
    const { run, pin } = told.reports.get(taskKey(step, round)) ?? {};
    if (run && (on ?? run.way.on) === run.way.on && (mode ?? run.way.mode) === run.way.mode) return event;
    const defaults = (): TaskChoice => {
      const usual = run?.way ?? planned?.({ batch, step, round });
      return { on: (!run && pin?.value?.on) || (usual?.on ?? null), mode: usual?.mode ?? null };
    };
    const choice = completeChoice(stepNamed(told, step, round), round, { on, mode }, defaults);
    return { ...event, on: choice.on ?? undefined, mode: choice.mode ?? undefined };
  }

  /** That of the changeover which is running, or else that of the task which is planned next on the machine. */
  private familyMeant({ resource, at }: ChangeoverEvent, planned: Planned | undefined): string | undefined {
    const state = stateOf(this);
    const machine = this.plant.resources.get(resource);
    const setup = machine && setupOf(state, machine, Math.floor(at), Infinity, at);
    if (!machine || setup?.running) return setup?.family;
    let next: { start: number; family?: string } = { start: Infinity };
    for (const { id: batch, tasks, live } of state.batches.byId.values()) {
      for (const { run, step, round, ways } of live ? tasks : []) {
        const there = run ? [] : ways.possible.filter(({ uses, duration }) => uses.get(resource) && duration > 0);
        const place = there.length > 0 ? planned?.({ batch, step: step.id, round }) : undefined;
        const way = there.find(({ on, mode }) => on === place?.on && mode === place.mode);
        if (way && place && place.start < next.start) next = { start: place.start, family: way.family };
      }
    }
    return next.family;
  }
}

/** Does all of `change` or none of it. It keeps `place` at the part of the input that it has reached. */
function whole(change: (journal: Journal, place: number[]) => void): Change {
  const [journal, place] = [new Journal(), []];
  try {
    change(journal, place);
    return { undo: () => journal.undo() };
  } catch (error) {
    journal.undo();
    throw error instanceof Refusal ? error.below(place) : error;
  }
}
