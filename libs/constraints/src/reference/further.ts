import type { Future } from '../rules/spec';
import type { Word } from './closed';

/** A future in two parts: terms that have values of their own, and then `rest` terms that share `values`. */
export interface Further {
  readonly head: readonly Word[];
  readonly values: Word;
  readonly rest: number;
}

/** The true violation is no less than `low` and no more than `high`. */
export interface Bounds {
  readonly low: number;
  readonly high: number;
}

export const exactly = (violation: number): Bounds => ({ low: violation, high: violation });

export function furtherOf({ values, count }: Future = { values: [], count: 0 }): Further {
  const blocked = values.findIndex((each) => each.length === 0);
  const room = values.length === 0 ? 0 : Math.min(count, blocked < 0 ? Infinity : blocked);
  const head = values.slice(0, Math.max(0, Math.min(room, values.length - 1)));
  return { head, values: room > head.length ? values[head.length] : [], rest: room - head.length };
}

/** The values that the next term can take, and what may follow it. */
export function nextOf({ head, values, rest }: Further): [Word, Further] {
  if (head.length > 0) return [head[0], { head: head.slice(1), values, rest }];
  return [values, { head, values: rest > 1 ? values : [], rest: Math.max(0, rest - 1) }];
}

/** Each group of terms, with how many it has. */
export function groupsOf({ head, values, rest }: Further): [values: Word, times: number][] {
  const groups = head.map((each): [Word, number] => [each, 1]);
  return rest > 0 ? [...groups, [values, rest]] : groups;
}
