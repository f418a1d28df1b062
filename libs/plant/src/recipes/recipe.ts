/** One way to do a step in one round: a mode on a machine, with every key settled. */
export interface Way {
  readonly recipe: string;
  readonly step: string;
  readonly mode: string | null;
  readonly on: string | null;
  readonly duration: number;
  /** The part of `duration` that a batch's quantity does not scale. */
  readonly fixedDuration: number;
  /** With the one unit of `on`. */
  readonly uses: ReadonlyMap<string, number>;
  readonly minWait: number;
  readonly maxWait?: number;
  /** It may start this long after the steps that it follows have started, and ends no sooner than they do. */
  readonly startsAfter?: number;
  /** For one that works in whole loads: how many the batch makes, and what each adds to `fixedDuration`. */
  readonly loads?: { readonly count: number; readonly duration: number };
  readonly family?: string;
  readonly pausable: boolean;
  /** The resources that others may use while it pauses. */
  readonly releases: readonly string[];
  /** The vessel that the product stays in until the next step starts. */
  readonly holds?: string;
  /** The vessel that is held for it stays taken until it ends. */
  readonly empties: boolean;
  /** Its draws and fills flow evenly while it works. */
  readonly gradual: boolean;
  readonly draws: ReadonlyMap<string, number>;
  readonly fills: ReadonlyMap<string, number>;
  readonly values: ReadonlyMap<string, number>;
  /** For one that is scaled: the way as written, and the quantity that it is written for. Scaling twice would round twice. */
  readonly basis?: { readonly way: Way; readonly quantity: number };
}

export interface Ways {
  /** In the document's order. The floor may report any of these. */
  readonly listed: readonly Way[];
  /** Those that capacities and calendars allow; never empty. */
  readonly possible: readonly Way[];
}

/** A test of a reading; both bounds are strict. */
export interface Condition {
  readonly reading: string;
  readonly above?: number;
  readonly below?: number;
}

interface Part {
  readonly id: string;
  /** Earlier entries of the same list. With none, it follows whatever the list follows. */
  readonly after: readonly string[];
}

export interface Step extends Part {
  readonly kind: 'step';
  /** The last entry serves all later rounds. */
  readonly byRound: readonly Ways[];
  readonly awaits?: Condition & { readonly usually: number };
  /** The earlier step on whose machine it runs. */
  readonly sameAs?: string;
}

/** Alternative routes, of which the planner takes one. */
export interface Choice extends Part {
  readonly kind: 'choice';
  readonly routes: readonly { readonly id: string; readonly steps: readonly Step[] }[];
}

export interface Loop extends Part {
  readonly kind: 'loop';
  readonly atLeast: number;
  readonly usually: number;
  /** May be `Infinity`. */
  readonly atMost: number;
  readonly while?: Condition;
  readonly steps: readonly (Step | Choice)[];
}

export type Entry = Step | Choice | Loop;

/** A batch that another gives rise to, when a step finishes or a reading meets a condition. */
export interface Spawn {
  readonly id: string;
  readonly recipe: string;
  readonly after?: string;
  readonly when?: Condition;
  readonly startWithin?: number;
  readonly dueWithin?: number;
  readonly quantity?: number;
  /** It takes the place of its parent's tasks that have not started. */
  readonly instead?: boolean;
}

/** A step, and what it stands in. */
export interface Placed {
  readonly step: Step;
  readonly loop?: Loop;
  readonly choice?: Choice;
  readonly route?: number;
  /** The ids of the loops that come before it, directly or not. */
  readonly afterLoops: ReadonlySet<string>;
}

export interface Recipe {
  readonly id: string;
  readonly entries: readonly Entry[];
  readonly loops: readonly Loop[];
  readonly steps: ReadonlyMap<string, Placed>;
  /** The quantity that its durations, values and tank amounts are given for. */
  readonly quantity?: number;
  /** The values that quantity does not scale, such as a colour. */
  readonly unscaled: ReadonlySet<string>;
  readonly spawns: readonly Spawn[];
}

export function waysIn({ byRound }: Step, round: number | null): Ways {
  return byRound[Math.min(round ?? 1, byRound.length) - 1];
}

export function allWays({ steps }: Recipe): Way[] {
  return [...steps.values()].flatMap(({ step }) => step.byRound.flatMap(({ listed }) => listed));
}

/** The families of the steps that can use a resource. */
export function familiesRunOn(recipes: ReadonlyMap<string, Recipe>, resource: string): string[] {
  const ways = [...recipes.values()].flatMap(allWays);
  return [...new Set(ways.flatMap(({ uses, family }) => (uses.has(resource) && family) || []))];
}

/** The same way with another machine in place of its `on`. `canHold` says that this one has capacity 1. */
export function movedTo(way: Way, on: string, canHold: boolean): Way {
  const from = way.on as string;
  const uses = new Map(way.uses).set(on, (way.uses.get(on) ?? 0) + 1);
  if (uses.get(from) === 1) uses.delete(from);
  else uses.set(from, (uses.get(from) ?? 1) - 1);
  const holds = way.holds !== from ? way.holds : canHold && uses.get(on) === 1 ? on : undefined;
  return { ...way, on, uses, holds, releases: way.releases.filter((id) => uses.has(id)) };
}

/** The names of the readings that decide its loops, spawn its batches or free its steps. */
export function readingsOf({ loops, spawns, steps }: Recipe): string[] {
  const conditions = [
    ...loops.map((loop) => loop.while),
    ...spawns.map(({ when }) => when),
    ...[...steps.values()].map(({ step }) => step.awaits),
  ];
  return conditions.flatMap((condition) => condition?.reading ?? []);
}

export function meets({ above = -Infinity, below = Infinity }: Condition, value: number): boolean {
  return above < value && value < below;
}

/** Fills in what a recipe's entries imply. */
export function recipeOf(parts: Omit<Recipe, 'loops' | 'steps'>): Recipe {
  const steps = new Map<string, Placed>();
  const loopsBefore = new Map<string, string[]>();
  for (const entry of parts.entries) {
    const afterLoops = new Set(entry.after.flatMap((id) => loopsBefore.get(id) ?? []));
    const loop = entry.kind === 'loop' ? entry : undefined;
    loopsBefore.set(entry.id, loop ? [...afterLoops, loop.id] : [...afterLoops]);
    for (const part of entry.kind === 'loop' ? entry.steps : [entry]) {
      if (part.kind === 'step') steps.set(part.id, { step: part, loop, afterLoops });
      for (const [route, listed] of part.kind === 'choice' ? part.routes.entries() : []) {
        for (const step of listed.steps) steps.set(step.id, { step, loop, choice: part as Choice, route, afterLoops });
      }
    }
  }
  return { ...parts, steps, loops: parts.entries.filter((entry) => entry.kind === 'loop') };
}
