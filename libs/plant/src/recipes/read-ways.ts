import type { Findings, Path } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted, unknownName } from '../input/spelling';
import type { Site } from '../site/site';
import { DAY } from '../time/duration';
import { obstacleTo } from './fit';
import { partOf } from './quantity';
import type { Way, Ways } from './recipe';
import type { WrittenWork } from './schema';

/** Keys, and where they were written. A later layer replaces the keys of those before it. */
export interface Layer {
  readonly path: Path;
  readonly work: WrittenWork;
}

export interface Reading {
  readonly site: Site;
  readonly findings: Findings;
  readonly recipe: string;
  /** The quantity that the steps are written for. */
  readonly quantity: number | undefined;
}

const NONE: ReadonlyMap<string, number> = new Map();

/** Every mode on every machine of one step in one round. */
export function readWays(reading: Reading, step: string, layers: readonly Layer[]): Ways {
  const { site, findings } = reading;
  const errors = findings.errors.length;
  const modesAt = pathOf(layers, 'modes');
  const modes = settled(layers).modes;
  refuseRepeats(findings, modesAt, modes?.map(({ id }) => id) ?? [], 'mode');
  const byMode = modes?.map((work, index) => ({
    mode: work.id,
    all: [...layers, { path: [...modesAt, index], work }],
  }));
  const listed: Way[] = [];
  const obstacles: { path: Path; message: string }[] = [];
  const possible: Way[] = [];
  for (const { mode, all } of byMode ?? [{ mode: null, all: layers }]) {
    for (const way of waysOfMode(reading, step, mode, all)) {
      const message = findings.errors.length === errors ? obstacleTo(way, site) : undefined;
      if (message) obstacles.push({ path: all[all.length - 1].path, message });
      else possible.push(way);
      listed.push(way);
    }
    if (listed.length <= LIMITS.waysAStep) continue;
    findings.error(modesAt, `these make over ${LIMITS.waysAStep} pairs of mode and machine. List fewer.`);
    break;
  }
  for (const { path, message } of obstacles) {
    if (possible.length === 0) findings.error(path, message);
    else findings.warn(path, `${message} Until then it is never planned this way.`);
  }
  return { listed, possible: obstacles.length > 0 ? possible : listed };
}

export function refuseRepeats(findings: Findings, path: Path, ids: readonly string[], thing: string): void {
  const seen = new Set<string>();
  ids.forEach((id, index) => {
    if (seen.has(id)) findings.error([...path, index, 'id'], `another ${thing} is called ${quoted(id)}. Rename one.`);
    seen.add(id);
  });
}

function settled(layers: readonly Layer[]): WrittenWork {
  return layers.reduce<WrittenWork>((all, { work }) => ({ ...all, ...work }), {});
}

function pathOf(layers: readonly Layer[], key: keyof WrittenWork): Path {
  return [...(layers.findLast(({ work }) => key in work) ?? layers[0]).path, key];
}

function waysOfMode(reading: Reading, step: string, mode: string | null, layers: readonly Layer[]): Way[] {
  const { site, findings, recipe, quantity } = reading;
  const work = settled(layers);
  const { duration = 0, fixedDuration = 0, minWait = 0, maxWait, startsAfter, load, family, pausable = false } = work;
  const { draws = NONE, fills = NONE, values = NONE, empties = false, gradual = false } = work;
  const error = (key: keyof WrittenWork, message: string): void => findings.error(pathOf(layers, key), message);

  if (work.duration === undefined) {
    findings.error([...layers[layers.length - 1].path, 'duration'], 'this is missing. Give a duration such as "45m".');
  }
  if (fixedDuration > duration)
    error('fixedDuration', 'this is longer than the duration that it is part of. Shorten it.');
  if (minWait > (maxWait ?? Infinity)) error('maxWait', 'this is less than minWait, so no wait would do. Change one.');
  if (startsAfter !== undefined && (work.minWait ?? maxWait) !== undefined)
    error(
      'startsAfter',
      'this counts from the start of the step before, and minWait and maxWait from its end. Keep one kind.',
    );
  if (load !== undefined && quantity === undefined)
    findings.warn(
      pathOf(layers, 'load'),
      'the recipe has no quantity, so every batch is one load. Give it a "quantity".',
    );
  const loads = load && quantity ? { count: quantity / load, duration: duration - fixedDuration } : undefined;
  const whole = loads ? partOf({ duration, fixedDuration, loads, draws: NONE, fills: NONE }, 1).duration : duration;
  if (whole > LIMITS.durationDays * DAY)
    error('load', `so many loads take over ${LIMITS.durationDays} days. Check the unit.`);
  if (work.releases?.length && !pausable)
    error('releases', 'only a step that pauses can release anything. Make it pausable.');
  for (const name of work.releases ?? [])
    if (!work.uses?.has(name) && !work.on?.includes(name))
      error('releases', `the step does not use ${quoted(name)}. Name one that it does.`);
  for (const name of work.on ?? [])
    if (!site.resources.has(name)) error('on', unknownName('resource', name, site.resources.keys()));
  for (const [key, thing, known] of [
    ['uses', 'resource', site.resources],
    ['draws', 'tank', site.tanks],
    ['fills', 'tank', site.tanks],
  ] as const) {
    for (const name of work[key]?.keys() ?? [])
      if (!known.has(name)) error(key, unknownName(thing, name, known.keys()));
  }

  return [...new Set(work.on ?? [null])].map((on) => {
    const uses = new Map(work.uses);
    if (on !== null) uses.set(on, (uses.get(on) ?? 0) + 1);
    for (const [name, units] of uses) {
      const { changeovers = [], upkeep = [] } = site.resources.get(name) ?? {};
      if (changeovers.length + upkeep.length === 0 || units === 0) continue;
      if (family === undefined && changeovers.length > 0)
        error('family', `this is missing: ${quoted(name)} has changeovers, which go by it. Give one.`);
      if (units < 1)
        error(
          'uses',
          `${quoted(name)} has ${changeovers.length > 0 ? 'changeovers' : 'upkeep'}, so a task takes all of it. Use 1.`,
        );
    }
    const holds = work.holds ? vesselOf(site, work.holds, on, uses, (message) => error('holds', message)) : undefined;
    const releases = work.releases?.filter((name) => uses.has(name)) ?? [];
    const timing = { duration: whole, fixedDuration, minWait, maxWait, startsAfter, loads, pausable, releases };
    return { recipe, step, mode, on, uses, family, holds, empties, gradual, draws, fills, values, ...timing };
  });
}

function vesselOf(
  site: Site,
  holds: string | true,
  on: string | null,
  uses: ReadonlyMap<string, number>,
  error: (message: string) => void,
): string | undefined {
  const vessels = [...uses.keys()].filter((name) => uses.get(name) === 1 && site.resources.get(name)?.capacity === 1);
  const vessel = holds === true ? (on ?? (vessels.length === 1 ? vessels[0] : undefined)) : holds;
  if (vessel === undefined)
    error('it is not clear which vessel is held. Name a resource of capacity 1 that the step uses.');
  else if (!vessels.includes(vessel))
    error(`${quoted(vessel)} is not a resource of capacity 1 that the step uses. Name one.`);
  return vessel;
}
