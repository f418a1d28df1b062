import type { Findings, Path } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted, unknownName } from '../input/spelling';
import { obstacleToWork } from '../recipes/fit';
import { refuseRepeats } from '../recipes/read-ways';
import { pairsIn } from '../site/changeovers';
import { withMachine, type Resource, type Site } from '../site/site';
import type { WrittenPlant, WrittenResource } from './schema';

const NO_CREW: ReadonlyMap<string, number> = new Map();

/** Reads the changeovers and the upkeep of one resource. */
export function readServicing(
  id: string,
  plant: WrittenPlant,
  findings: Findings,
): Pick<Resource, 'changeovers' | 'upkeep'> {
  const resource = plant.resources?.get(id) as WrittenResource;
  for (const key of ['changeovers', 'upkeep'] as const) {
    const path = ['resources', id, key];
    if (resource[key].length > 0 && resource.capacity !== 1)
      findings.error(path, `only a resource of capacity 1 can have ${key}. Make each machine a resource of its own.`);
    resource[key].forEach(({ uses = NO_CREW }, index) => checkCrew(uses, [...path, index, 'uses'], plant, findings));
  }
  checkChangeovers(resource, ['resources', id, 'changeovers'], findings);
  checkUpkeep(resource, ['resources', id, 'upkeep'], findings);
  return {
    changeovers: resource.changeovers.map(({ uses = NO_CREW, ...rest }) => ({ ...rest, uses })),
    upkeep: resource.upkeep.map(({ id, duration, every, uses = NO_CREW }) => ({ id, duration, every, uses })),
  };
}

/** An upkeep does not pause, so its machine and its crew must be on shift together for long enough. */
export function checkUpkeepHours(site: Site, findings: Findings): void {
  for (const { id, upkeep } of site.resources.values()) {
    upkeep.forEach(({ duration, uses }, index) => {
      const obstacle = obstacleToWork({ duration, uses: withMachine(id, uses), pausable: false }, site);
      if (obstacle) findings.error(['resources', id, 'upkeep', index], obstacle.replace(', make it pausable,', ''));
    });
  }
}

function checkCrew(
  uses: ReadonlyMap<string, number>,
  path: Path,
  { resources }: WrittenPlant,
  findings: Findings,
): void {
  for (const name of uses.keys()) {
    const crew = resources?.get(name);
    if (!crew) findings.error(path, unknownName('resource', name, resources?.keys() ?? []));
    else if (crew.changeovers.length + crew.upkeep.length > 0) {
      const has = crew.changeovers.length > 0 ? 'changeovers' : 'upkeep';
      findings.error(path, `${quoted(name)} has ${has}, so it cannot be a crew. Name another resource.`);
    }
  }
}

function checkChangeovers({ changeovers, calendar }: WrittenResource, path: Path, findings: Findings): void {
  if (pairsIn(changeovers, 0) > LIMITS.pairsAMachine)
    findings.error(path, `these name over ${LIMITS.pairsAMachine} pairs of families. Join families that clean alike.`);
  const pairs = new Set<string>();
  changeovers.forEach(({ from, to, onShift, uses }, index) => {
    if (from?.length === 1 && to?.length === 1 && pairs.size === pairs.add(JSON.stringify([from, to])).size)
      findings.error([...path, index], `${quoted(from[0])} to ${quoted(to[0])} is listed twice. Keep one.`);
    if (onShift && calendar === undefined && !uses?.size)
      findings.warn([...path, index, 'onShift'], 'this machine has no calendar, so it is always on shift.');
  });
}

function checkUpkeep({ upkeep }: WrittenResource, path: Path, findings: Findings): void {
  refuseRepeats(
    findings,
    path,
    upkeep.map(({ id }) => id),
    'upkeep',
  );
  upkeep.forEach(({ duration, every }, index) => {
    if (duration === 0) findings.error([...path, index, 'duration'], 'an upkeep takes time. Give at least a minute.');
    if ((every.tasks ?? every.work ?? every.time) === undefined)
      findings.error([...path, index, 'every'], 'nothing brings this upkeep on. Give "tasks", "work" or "time".');
    for (const key of ['work', 'time'] as const)
      if (every[key] === 0)
        findings.error([...path, index, 'every', key], 'no task could run. Give a longer time, or leave this out.');
  });
}
