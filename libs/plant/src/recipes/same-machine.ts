import { listed, quoted, suggestion } from '../input/spelling';
import type { Site } from '../site/site';
import { obstacleTo } from './fit';
import type { Slot } from './layout';
import { readWays, type Layer, type Reading } from './read-ways';
import { movedTo, type Step, type Way, type Ways } from './recipe';

/** Its `on`, or else the one resource of capacity 1 that it uses. */
export function machineOf({ on, uses }: Way, { resources }: Site): string | undefined {
  if (on !== null) return on;
  const machines = [...uses].filter(([id, units]) => units === 1 && resources.get(id)?.capacity === 1);
  return machines.length === 1 ? machines[0][0] : undefined;
}

/** The ways of a step that may have `sameAs`. With no machines of its own, it takes those of that step. */
export function readJoinedWays(
  reading: Reading,
  id: string,
  layers: readonly Layer[],
  sameAs: string | undefined,
  earlier: ReadonlyMap<string, Step>,
): Ways {
  if (sameAs === undefined) return readWays(reading, id, layers);
  const { site, findings } = reading;
  const [{ path, work }] = layers;
  const error = (message: string): void => findings.error([...path, 'sameAs'], message);
  const other = earlier.get(sameAs)?.byRound.flatMap(({ possible }) => possible);
  const on = [...new Set(other?.flatMap((way) => machineOf(way, site) ?? []))];
  const hasOwn = on.length === 0 || on.some((machine) => work.uses?.has(machine));
  const ways = readWays(reading, id, hasOwn ? layers : layers.with(0, { path, work: { on, ...work } }));
  if (!other)
    error(`no earlier step is called ${quoted(sameAs)}. ${suggestion(sameAs, earlier.keys(), 'Name one above this.')}`);
  else if (other.some((way) => machineOf(way, site) === undefined))
    error(`it is not clear which machine ${quoted(sameAs)} runs on. Give it "on".`);
  else if (ways.possible.length > 0 && !ways.possible.some((way) => on.includes(machineOf(way, site) ?? '')))
    error(`${quoted(sameAs)} runs on ${listed(on.map(quoted))}, and this step never does. Add that to its "on".`);
  return ways;
}

/** A task, with the way in which it has started. */
type Member = Slot & { readonly run?: { readonly way: Way } };

/**
 * Leaves the tasks that `sameAs` joins only the machines that all can have, or the one on which work has started. Where a
 * choice is left, they get a number in `sameMachine`.
 */
export function onSameMachines<Task extends Member>(tasks: readonly Task[], site: Site): readonly Task[] {
  const groups = new Map<number, number[]>();
  tasks.forEach(({ step: { sameAs }, round }, index) => {
    const isMeant = (other: Task, place: number): boolean =>
      place < index && other.step.id === sameAs && (other.round ?? round) === (round ?? other.round);
    const leader = sameAs === undefined ? -1 : tasks.findLastIndex(isMeant);
    if (leader < 0) return;
    const group = groups.get(leader) ?? [leader];
    groups.set(leader, group).set(index, group);
    group.push(index);
  });
  const joined = [...tasks];
  for (const group of new Set(groups.values())) {
    const waiting = group.filter((index) => !tasks[index].run);
    const ran = group
      .flatMap((index) => tasks[index].run?.way ?? [])
      .map((way) => machineOf(way, site))
      .at(0);
    const offers = waiting.map(
      (index) => new Set(tasks[index].ways.possible.flatMap((way) => machineOf(way, site) ?? [])),
    );
    const machines =
      ran === undefined ? [...(offers[0] ?? [])].filter((id) => offers.every((each) => each.has(id))) : [ran];
    const sameMachine =
      machines.length > 1 && waiting.every((index) => tasks[index].ways.possible.every(({ on }) => on !== null))
        ? group[0]
        : undefined;
    for (const index of machines.length > 0 ? waiting : [])
      joined[index] = { ...tasks[index], ways: waysOn(tasks[index].ways, machines, site), sameMachine };
  }
  return groups.size > 0 ? joined : tasks;
}

const narrowed = new WeakMap<Ways, Map<string, Ways>>();

/** The floor may have used a machine that the step does not list. It follows there if it can. */
function waysOn(ways: Ways, machines: readonly string[], site: Site): Ways {
  const known = narrowed.get(ways) ?? new Map<string, Ways>();
  const key = JSON.stringify(machines);
  if (known.has(key)) return known.get(key) as Ways;
  const there = ways.possible.filter((way) => machines.includes(machineOf(way, site) ?? ''));
  const machine = site.resources.get(machines[0]);
  const moved = ways.possible
    .filter(
      ({ on, family }) =>
        there.length === 0 &&
        machine &&
        on !== null &&
        on === ways.possible[0].on &&
        (family !== undefined || machine.changeovers.length === 0),
    )
    .map((way) => movedTo(way, machines[0], machine?.capacity === 1))
    .filter((way) => !obstacleTo(way, site));
  const possible = [...there, ...moved];
  const isAsItWas = possible.length === 0 || there.length === ways.possible.length;
  narrowed.set(ways, known.set(key, isAsItWas ? ways : { listed: [...ways.listed, ...moved], possible }));
  return known.get(key) as Ways;
}
