/** A task's time in a pool. Machines go by their place in the pool. */
export interface Run {
  readonly start: number;
  readonly end: number;
  readonly wanted: number;
  take(machine: number): void;
}

/**
 * Gives each run a machine. Taken in the order of their starts, runs that keep the pool's size always find one free.
 * A run that cannot have the one that it wants takes the one that is next wanted last.
 */
export function assignMachines(runs: readonly Run[], busyUntil: readonly number[]): void {
  const freeFrom = [...busyUntil];
  const inOrder = runs.toSorted((a, b) => a.start - b.start);
  const wishes = busyUntil.map((_, machine) => inOrder.filter(({ wanted }) => wanted === machine).reverse());
  for (const run of inOrder) {
    wishes[run.wanted].pop();
    const wantedAt = (machine: number): number => wishes[machine].at(-1)?.start ?? Infinity;
    const free = [...freeFrom.keys()].filter((machine) => freeFrom[machine] <= run.start);
    const spare = free.reduce((a, b) => (wantedAt(b) > wantedAt(a) ? b : a), free[0] ?? run.wanted);
    const machine = run.end === run.start || free.includes(run.wanted) ? run.wanted : spare;
    if (run.end > run.start) freeFrom[machine] = run.end;
    run.take(machine);
  }
}
