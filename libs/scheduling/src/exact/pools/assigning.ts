/** A task's time in a pool. Machines go by their place in the pool. */
export interface Run {
  readonly start: number;
  readonly end: number;
  readonly wanted: number;
  /** Another machine would cost something. */
  readonly insists?: boolean;
  take(machine: number): void;
}

/**
 * Gives each run a machine. Taken in the order of their starts, runs that keep the pool's size always find one free.
 * A run that cannot have the one that it wants, or would keep it from one that insists, takes the one that is next
 * wanted last.
 */
export function assignMachines(runs: readonly Run[], busyUntil: readonly number[]): void {
  const freeFrom = [...busyUntil];
  const inOrder = runs.toSorted((a, b) => a.start - b.start);
  const wishes = busyUntil.map((_, machine) => inOrder.filter(({ wanted }) => wanted === machine).reverse());
  for (const run of inOrder) {
    wishes[run.wanted].pop();
    const wantedAt = (machine: number): number => wishes[machine].at(-1)?.start ?? Infinity;
    const free = [...freeFrom.keys()].filter((machine) => freeFrom[machine] <= run.start);
    const harmless = free.filter((machine) => run.insists || !isInsistedOn(wishes[machine], run.end));
    const choices = harmless.length > 0 ? harmless : free;
    const spare = choices.reduce((a, b) => (wantedAt(b) > wantedAt(a) ? b : a), choices[0] ?? run.wanted);
    const machine = run.end === run.start || choices.includes(run.wanted) ? run.wanted : spare;
    if (run.end > run.start) freeFrom[machine] = run.end;
    run.take(machine);
  }
}

/** `wishes` has the next to start last. */
function isInsistedOn(wishes: readonly Run[], until: number): boolean {
  for (let at = wishes.length - 1; at >= 0 && wishes[at].start < until; at--) if (wishes[at].insists) return true;
  return false;
}
