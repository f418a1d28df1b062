import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { instantAt, orderOf, plantWith } from './documents.mjs';
import { mean, report, rounded, THREADS, WORST_GAP } from './figures.mjs';
import { opened } from './mills.mjs';
import { bestOfPeer } from './peer.mjs';
import { READERS } from './public-files.mjs';

/** A task is running when the orders come. It is about to end, so the best cost stays that of the instance. */
function atWork({ resources, tanks, jobs, running = { uses: { other: 1 } } }) {
  const recipes = { earlier: { steps: [{ id: 'work', duration: 1, ...running }] } };
  const at = instantAt(-1);
  const events = [
    orderOf('earlier', 'earlier', { at }),
    { id: 'start', at, type: 'task.started', batch: 'earlier', step: 'work' },
  ];
  jobs.forEach(({ steps, due, weight }, index) => {
    const name = `job ${index}`;
    recipes[name] = { steps };
    events.push(orderOf(name, name, due === undefined ? {} : { due: instantAt(due), weight }));
  });
  const objective = jobs.some(({ weight }) => weight) ? { tardiness: 1 } : { makespan: 1 };
  return {
    plant: plantWith({ resources: { ...resources, other: {} }, tanks, recipes, planning: { objective } }),
    events,
  };
}

/** By side. A plan that breaks a limit counts as none. */
async function costsOf({ plant, events }, { seconds, python }) {
  const { planner } = opened(plant, events, { threads: THREADS });
  planner.repair();
  const { status, score } = await planner.improve({ seconds });
  await planner.close();
  return {
    panfloor: status === 'relaxed' ? Infinity : score.cost,
    ...(python && { 'CP-SAT': bestOfPeer(python, planner.problem, seconds).trace.at(-1)?.cost ?? Infinity }),
  };
}

/** `list` is a CSV file with the columns `set`, `file` (from its own folder) and `best`. */
export async function plants(list, named, flags) {
  const listed = parse(readFileSync(list), { columns: true, bom: true });
  const rows = {};
  for (const kind of named.length > 0 ? named : new Set(listed.map(({ set }) => set))) {
    const files = listed.filter(({ set }) => set === kind);
    if (!Object.hasOwn(READERS, kind) || files.length === 0)
      throw new Error(`No files of a kind "${kind}" in ${list}. The kinds are ${Object.keys(READERS).join(', ')}.`);
    const gaps = {};
    for (const { file, best } of files) {
      const instance = READERS[kind](readFileSync(resolve(dirname(list), file), 'utf8'));
      const costs = Object.entries(await costsOf(atWork(instance), flags));
      for (const [side, cost] of costs)
        (gaps[side] ??= []).push(cost === Number(best) ? 0 : Math.min(WORST_GAP, (100 * (cost - best)) / best));
      console.log(`${kind}, ${basename(file)}: best known ${best}; ${costs.map((pair) => pair.join(' ')).join('; ')}`);
    }
    const means = Object.entries(gaps).map(([side, all]) => [`${side}, gap %`, rounded(mean(all), 2)]);
    rows[kind] = { instances: files.length, ...Object.fromEntries(means) };
  }
  report(`Public instances as plants at work, ${flags.seconds} s for each`, rows);
}
