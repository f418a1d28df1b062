import { waysIn, type Choice, type Entry, type Loop, type Recipe, type Step, type Ways } from './recipe';

/** How far a loop goes. */
export interface Rounds {
  readonly planned: number;
  /** Rounds above this are only expected. */
  readonly certain: number;
  readonly open: boolean;
}

/** A step that one batch has beyond its recipe. */
export interface Extra {
  readonly step: Step;
  /** The key of the task or loop that it comes straight after. Without one that is planned, it comes last. */
  readonly anchor?: string;
}

/** What tells one batch's tasks from another's of the same recipe. */
export interface Shape {
  roundsOf(loop: Loop): Rounds;
  /** Nothing while the planner may still choose. */
  routeOf(choice: Choice, round: number | null): number | undefined;
  /** Whether the planner may choose a route that has this step. By default it may. */
  suits?(step: Step): boolean;
  /** Whether the task is planned, where `onRoute` says that it is not on a route that was passed over. */
  keeps(key: string, onRoute: boolean): boolean;
  readonly extras: readonly Extra[];
}

/** One task of a batch, before anything is known of its time. */
export interface Slot {
  readonly key: string;
  readonly step: Step;
  readonly round: number | null;
  readonly ways: Ways;
  /** By index in the batch. */
  readonly after: readonly number[];
  readonly afterOpenLoop: boolean;
  readonly expected: boolean;
  readonly route?: string;
  readonly branch?: { readonly choice: number; readonly route: number };
  /** Those with the same number run on one machine. */
  readonly sameMachine?: number;
}

interface Layout {
  /** In recipe order. */
  readonly slots: readonly Slot[];
  /** For each of the recipe's loops, how many slots there are up to its end. */
  readonly loopEnds: readonly number[];
}

export const taskKey = (step: string, round: number | null | undefined): string => `${round ?? 0}:${step}`;
export const loopKey = (loop: string): string => `loop:${loop}`;

/** What the next entry follows. */
interface Exit {
  readonly after: readonly number[];
  readonly afterOpenLoop: boolean;
}

type Setting = Pick<Slot, 'round' | 'expected' | 'route' | 'branch'> & { readonly onRoute: boolean };

const START: Exit = { after: [], afterOpenLoop: false };
const OUTSIDE: Setting = { round: null, expected: false, onRoute: true };

export function layOut(recipe: Recipe, shape: Shape): Layout {
  return new Unroller(shape).unroll(recipe);
}

class Unroller {
  private readonly slots: Slot[] = [];
  private readonly loopEnds: number[] = [];
  private readonly waiting: Set<Extra>;
  private choices = 0;

  constructor(private readonly shape: Shape) {
    this.waiting = new Set(shape.extras);
  }

  unroll({ entries, loops }: Recipe): Layout {
    this.list(entries, START, OUTSIDE);
    for (const extra of this.waiting) {
      const followed = new Set(this.slots.flatMap(({ after, branch }) => (branch ? [] : after)));
      const after = [...this.slots.keys()].filter((index) => !followed.has(index));
      this.waiting.delete(extra);
      this.step(extra.step, { after, afterOpenLoop: loops.some((loop) => this.shape.roundsOf(loop).open) }, OUTSIDE);
    }
    return { slots: this.slots, loopEnds: this.loopEnds };
  }

  private list(entries: readonly Entry[], start: Exit, setting: Setting): Exit {
    const exits = new Map<string, Exit>();
    let exit = start;
    for (const entry of entries) {
      const from = entry.after.length > 0 ? joined(entry.after.map((id) => exits.get(id) as Exit)) : start;
      if (entry.kind === 'loop') exit = this.loop(entry, from);
      else exit = entry.kind === 'step' ? this.step(entry, from, setting) : this.choice(entry, from, setting);
      exits.set(entry.id, exit);
    }
    return exit;
  }

  private loop(loop: Loop, start: Exit): Exit {
    const { planned, certain, open } = this.shape.roundsOf(loop);
    let exit = start;
    for (let round = 1; round <= planned; round++) {
      exit = this.list(loop.steps, exit, { round, expected: round > certain, onRoute: true });
    }
    this.loopEnds.push(this.slots.length);
    return this.extras(loopKey(loop.id), { after: exit.after, afterOpenLoop: open }, OUTSIDE);
  }

  private choice(choice: Choice, start: Exit, setting: Setting): Exit {
    const all = [...choice.routes.keys()];
    const suited = all.filter((route) => choice.routes[route].steps.every((step) => this.shape.suits?.(step) ?? true));
    const open = suited.length > 0 ? suited : all;
    const taken = this.shape.routeOf(choice, setting.round) ?? (open.length === 1 ? open[0] : undefined);
    const number = this.choices++;
    const exits = choice.routes.map(({ id, steps }, route) => {
      const branch = taken === undefined ? { choice: number, route } : undefined;
      const onRoute = taken === undefined ? open.includes(route) : taken === route;
      return this.list(steps, start, { ...setting, route: id, branch, onRoute });
    });
    return taken === undefined ? joined(open.map((route) => exits[route])) : exits[taken];
  }

  private step(step: Step, start: Exit, setting: Setting, round = setting.round): Exit {
    const key = taskKey(step.id, round);
    if (!this.shape.keeps(key, setting.onRoute)) return this.extras(key, start, setting);
    const { expected, route, branch } = setting;
    const { after, afterOpenLoop } = start;
    this.slots.push({ key, step, round, ways: waysIn(step, round), after, afterOpenLoop, expected, route, branch });
    return this.extras(key, { after: [this.slots.length - 1], afterOpenLoop: false }, setting);
  }

  private extras(anchor: string, start: Exit, setting: Setting): Exit {
    let exit = start;
    for (const extra of this.waiting) {
      if (extra.anchor === anchor && this.waiting.delete(extra)) exit = this.step(extra.step, exit, setting, null);
    }
    return exit;
  }
}

function joined(exits: readonly Exit[]): Exit {
  if (exits.length === 1) return exits[0];
  return {
    after: [...new Set(exits.flatMap(({ after }) => after))],
    afterOpenLoop: exits.some((e) => e.afterOpenLoop),
  };
}
