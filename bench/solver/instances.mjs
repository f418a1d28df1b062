import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Planner, readBenchmark } from '@panfloor/scheduling';
import { parse } from 'csv-parse/sync';
import { mean, report, rounded, THREADS, WORST_GAP } from './figures.mjs';
import { bestOfPeer } from './peer.mjs';
import { plotOf } from './plot.mjs';

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function withBlocking(problem) {
  const holding = (option) => (option.uses.length > 0 ? { ...option, holds: option.uses[0].resource } : option);
  const held = (task) => ({ ...task, options: task.options.map(holding) });
  return { ...problem, batches: problem.batches.map((batch) => ({ ...batch, tasks: batch.tasks.map(held) })) };
}

async function ourBest(problem, seconds) {
  const began = performance.now();
  const elapsed = () => (performance.now() - began) / 1000;
  const trace = [];
  const note = ({ status, cost }) =>
    ['optimal', 'feasible'].includes(status) && trace.push({ seconds: elapsed(), cost });
  const planner = new Planner(problem, { threads: THREADS });
  note(planner.repair());
  const outcome = await planner.improve({ seconds: Math.max(0, seconds - elapsed()), onImproved: note });
  note(outcome);
  await planner.close();
  return { trace, proved: outcome.proved ?? outcome.status === 'infeasible' };
}

function gapAt({ trace }, best, seconds = Infinity) {
  const cost = trace.findLast((point) => point.seconds <= seconds)?.cost;
  if (cost === undefined) return best === Infinity ? 0 : WORST_GAP;
  return Math.min(WORST_GAP, (100 * (cost - best)) / best);
}

/** The gap is to the best known makespan, or without one to the best that either side finds. */
export async function instances(paths, { seconds, bounds, blocking, plot, python }) {
  const listed = bounds ? parse(readFileSync(bounds), { columns: true, bom: true }) : [];
  const known = new Map(listed.map(({ file, upper }) => [basename(file), Number(upper)]));
  const runs = [];
  for (const file of paths.flatMap(filesIn)) {
    const read = readBenchmark(file, readFileSync(file));
    if (!read.problem) continue;
    const problem = blocking ? withBlocking(read.problem) : read.problem;
    const sides = { panfloor: await ourBest(problem, seconds) };
    if (python) sides['CP-SAT'] = bestOfPeer(python, problem, seconds);
    const found = Object.values(sides).map(({ trace }) => trace.at(-1)?.cost ?? Infinity);
    runs.push({ sides, best: known.get(basename(file)) || Math.min(...found) });
    const spoken = ([side, { proved }], index) => `${side} ${found[index]}${proved ? ', proved' : ''}`;
    console.log(`${basename(file)}: ${Object.entries(sides).map(spoken).join('; ')}`);
  }
  const names = Object.keys(runs[0]?.sides ?? {});
  const meanGap = (name, at) => mean(runs.map(({ sides, best }) => gapAt(sides[name], best, at)));
  const rowOf = (name) => ({
    'gap, %': rounded(meanGap(name), 2),
    proved: `${runs.filter(({ sides }) => sides[name].proved).length} of ${runs.length}`,
  });
  report(`${seconds} s for each file`, Object.fromEntries(names.map((name) => [name, rowOf(name)])));
  if (plot) writeFileSync(plot, plotOf(names, meanGap, seconds));
}
