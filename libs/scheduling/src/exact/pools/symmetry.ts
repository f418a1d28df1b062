import type { Option } from '../../problem/problem';

/** How the options of a task treat their machines. */
export interface Symmetry {
  /** Ascending. Empty unless the task can be done in each of its ways on each of these, and on no other. */
  readonly machines: readonly number[];
  /** For each way, its option on each of the machines. */
  readonly ways: readonly (readonly number[])[];
  /** The resources that it uses otherwise. */
  readonly others: readonly number[];
}

const known = new WeakMap<readonly Option[], Symmetry>();

export function symmetryOf(options: readonly Option[]): Symmetry {
  let symmetry = known.get(options);
  if (!symmetry) known.set(options, (symmetry = examine(options)));
  return symmetry;
}

function examine(options: readonly Option[]): Symmetry {
  const usedBy = (some: readonly Option[]): number[] => [
    ...new Set(some.flatMap(({ uses }) => uses.map((use) => use.resource))),
  ];
  const machines = [...new Set(options.map(({ machine = -1 }) => machine))].sort((a, b) => a - b);
  const isPlain = ({ machine, uses, holds }: Option): boolean =>
    holds === undefined && uses.some(({ resource, units }) => resource === machine && units === 1);
  if (machines.length > 1 && options.every(isPlain)) {
    const rests = options.map(withoutMachine);
    const byRest = new Map<string, number[]>();
    rests.forEach((rest, index) => {
      const key = JSON.stringify(rest);
      byRest.set(key, [...(byRest.get(key) ?? []), index]);
    });
    const ways = [...byRest.values()].map((way) =>
      way.sort((a, b) => (options[a].machine ?? 0) - (options[b].machine ?? 0)),
    );
    const isWhole = (way: number[]): boolean => String(way.map((index) => options[index].machine)) === String(machines);
    if (ways.every(isWhole)) return { machines, ways, others: usedBy(rests) };
  }
  return { machines: [], ways: [], others: usedBy(options) };
}

function withoutMachine({ machine, ...option }: Option): Option {
  return { ...option, uses: option.uses.filter(({ resource }) => resource !== machine) };
}
