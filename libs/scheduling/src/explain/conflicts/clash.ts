import { keyOf, type Limit, LIMIT_KINDS } from '../../problem/limits';
import type { Problem } from '../../problem/problem';
import { CoreShrinker, type Steps } from './core-shrinker';
import { ownersOf, restricted, withoutResources } from './neighbourhood';

export interface Clash {
  /** The broken limit first. */
  readonly limits: readonly Limit[];
  readonly minimal: boolean;
}

/** Limits that cannot hold together with a broken one. Nothing if it could have been kept at no other limit's expense. */
export function* findClash(
  shrinker: CoreShrinker,
  limit: Limit,
  broken: ReadonlySet<string>,
): Steps<Clash | undefined> {
  if (yield* shrinker.coreOf([limit])) return { limits: [limit], minimal: true };
  const rankOf = ({ kind }: Limit): number => LIMIT_KINDS.indexOf(kind);
  const rivals = shrinker.limits.filter((other) => rankOf(other) <= rankOf(limit) && keyOf(other) !== keyOf(limit));
  const holding = rivals.filter((other) => !broken.has(keyOf(other)));
  let loose: Clash | undefined;
  // First against the limits that the plan keeps. Then the other broken ones join them, one at a time.
  for (const joining of [[], ...rivals.filter((other) => broken.has(keyOf(other))).map((other) => [other])]) {
    const core = yield* shrinker.coreOf([limit, ...holding, ...joining]);
    if (!core) {
      holding.push(...joining);
      continue;
    }
    const others = yield* shrinker.shrink(limit, core);
    const minimal = !(yield* shrinker.coreOf(others));
    if (minimal) return { limits: [limit, ...others], minimal };
    loose ??= { limits: [limit, ...others], minimal };
  }
  return loose;
}

/** As few of the `suspects` as make the limits clash, if all other resources were plentiful. */
export function* findShortResources(
  whole: Problem,
  limits: readonly Limit[],
  suspects: readonly number[],
  reach: number,
): Steps<number[]> {
  const owners = limits.map((limit) => ownersOf(limit, whole));
  const ids = new Set(owners.flat());
  const isPrivate = owners.every((batches) => batches.length > 0);
  const problem = isPrivate
    ? restricted(
        whole,
        whole.batches.filter(({ id }) => ids.has(id)),
      )
    : whole;
  const spare = new Set<number>();
  // Halving finds the one or two that matter among many in few questions.
  const groups = suspects.length > 0 ? [suspects] : [];
  for (let group = groups.pop(); group; group = groups.pop()) {
    const shrinker = yield* CoreShrinker.of(withoutResources(problem, new Set([...spare, ...group])), reach);
    if (shrinker && (yield* shrinker.coreOf(limits))) for (const resource of group) spare.add(resource);
    else if (group.length > 1) groups.push(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
  }
  return suspects.filter((resource) => !spare.has(resource));
}
