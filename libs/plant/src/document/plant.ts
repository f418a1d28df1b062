import type { Fault } from '../input/input-error';
import type { Recipe } from '../recipes/recipe';
import type { PlantRule } from '../rules/rule';
import type { Site } from '../site/site';

export interface Planning {
  readonly objective: Readonly<
    Record<'tardiness' | 'makespan' | 'shortfall' | 'change' | 'earliness' | 'flow' | 'changeover', number>
  >;
  readonly freeze: number;
  readonly lookAhead: number;
}

/** A plant document that has been read and found sound. Times are minutes, and instants are minutes since 1970. */
export interface Plant extends Site {
  /** As it was written, as plain JSON. `plantOf` makes the same plant of it again. */
  readonly document: unknown;
  readonly name: string;
  readonly timeZone: string;
  readonly clock: 'wall' | 'events';
  readonly recipes: ReadonlyMap<string, Recipe>;
  readonly rules: readonly PlantRule[];
  readonly planning: Planning;
  readonly warnings: readonly Fault[];
}
