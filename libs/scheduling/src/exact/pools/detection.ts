import type { Batch, Problem } from '../../problem/problem';
import { symmetryOf } from './symmetry';

/** Machines that nothing tells apart, ascending. */
export type Pool = readonly number[];

/** What a batch asks of machines. */
interface MachineUse {
  readonly pools: readonly Pool[];
  /** Resources that it needs by name. */
  readonly named: readonly number[];
  readonly running: readonly { readonly resource: number; readonly end: number }[];
}

export interface Survey {
  /** Those that some task chooses from. Not all of them need hold. */
  readonly candidates: readonly Pool[];
  /** Whether every schedule that keeps the pool's size can be given machines. */
  holds(pool: Pool): boolean;
  /** By resource: when its running work and its present outages are over. */
  readonly busyUntil: readonly number[];
}

const known = new WeakMap<Batch, MachineUse>();

export function surveyOf(problem: Problem): Survey {
  const { resources, now, freeze, rules = [] } = problem;
  const isNamed = resources.map(
    ({ capacity, changeovers, upkeep }) => capacity !== 1 || Boolean(freeze || changeovers?.length || upkeep?.length),
  );
  const busyUntil = resources.map(() => now);
  const pools = new Set<Pool>();
  for (const batch of problem.batches) {
    const use = machineUseOf(batch);
    for (const pool of use.pools) pools.add(pool);
    for (const resource of use.named) isNamed[resource] = true;
    for (const { resource, end } of use.running) busyUntil[resource] = Math.max(busyUntil[resource], end);
  }
  for (const { scope } of rules) if (scope.per === 'resource') isNamed[scope.resource] = true;
  for (const { changeovers = [], upkeep = [] } of resources) {
    for (const { crew = [] } of [...changeovers, ...upkeep]) for (const { resource } of crew) isNamed[resource] = true;
  }
  resources.forEach(({ outages = [] }, resource) => {
    // Work can be fitted round an outage that lies ahead only by knowing which machine has it.
    for (const { from, to, units } of isNamed[resource] ? [] : outages.toSorted((a, b) => a.from - b.from)) {
      if (units === 0 || to <= from) continue;
      if (from > busyUntil[resource]) isNamed[resource] = true;
      else busyUntil[resource] = Math.max(busyUntil[resource], to);
    }
  });
  const candidates = [...new Map([...pools].map((pool) => [String(pool), pool])).values()];
  const overlaps = (a: Pool, b: Pool): boolean => String(a) !== String(b) && a.some((machine) => b.includes(machine));
  const holds = (pool: Pool): boolean =>
    pool.every((machine) => isNamed[machine] === false) && !candidates.some((other) => overlaps(pool, other));
  return { candidates, holds, busyUntil };
}

function machineUseOf(batch: Batch): MachineUse {
  let use = known.get(batch);
  if (use) return use;
  const pools = new Set<Pool>();
  const named = new Set<number>();
  const running: { resource: number; end: number }[] = [];
  for (const { started, options, pin, sameMachine } of batch.tasks) {
    if (started) {
      const [{ uses, holds, duration }] = options;
      if (holds !== undefined) named.add(holds);
      for (const { resource, units } of duration > 0 ? uses : [])
        if (units > 0) running.push({ resource, end: started.end });
      continue;
    }
    const { machines, others } = symmetryOf(options);
    if (machines.length > 0) pools.add(machines);
    for (const resource of (pin?.machine ?? sameMachine) === undefined ? others : [...others, ...machines])
      named.add(resource);
  }
  known.set(batch, (use = { pools: [...pools], named: [...named], running }));
  return use;
}
