import type { Random } from '../primitives/random';
import type { Compiled } from '../problem/compiled/compiled';
import type { Mode } from '../problem/compiled/mode';
import type { Candidate } from '../repair/candidate';
import type { Repair } from '../repair/repair';
import type { WorkingSolution } from '../repair/working-solution';
import { Annealer } from './annealing/annealer';
import { BatchMoves } from './annealing/batch-moves';
import { TaskMoves } from './annealing/task-moves';
import { Trial } from './annealing/trial';
import { GeneticSearch } from './genetic/genetic-search';
import { JustifiedAnnealing } from './genetic/justified-annealing';
import { IteratedGreedy } from './insertion/iterated-greedy';
import type { Method } from './method';
import { type Temperatures, ShopAnnealing } from './shop/annealing';
import { Graph } from './shop/graph';
import { LatenessGraph } from './shop/lateness-graph';
import { PathRelinking } from './shop/path-relinking';
import { TargetedSearch } from './shop/targeted';
import { Shop } from './shop/shop';
import { Tabu } from './shop/tabu';

export const METHOD_NAMES = [
  'insertion',
  'tabu',
  'targets',
  'runs',
  'justified',
  'genetic',
  'tasks',
  'batches',
] as const;

export type MethodName = (typeof METHOD_NAMES)[number];

/** The most tasks for which a method that times the whole list at each move gets anywhere in seconds. */
const MOST_TASKS = 5000;
/** Inserting a batch takes time in the square of all tasks, and searches each of its own in turn. */
const MOST_INSERTED = 1500;
const LONGEST_INSERTED = 100;
const POOL = { longSearches: 4, shortSearches: 12 };
const SLOW: Temperatures = { hot: 0.7, warm: 0.13, cold: 0.03, length: 8000 };
const QUICK: Temperatures = { hot: 0.3, warm: 0.06, cold: 0.02, length: 200 };

/**
 * The methods whose moves can do something for a plant, the likeliest first. Each asks only for what it works on, so
 * nothing else that the plant has turns it off.
 */
export function methodsFor({ compiled, cost, idle, timing }: WorkingSolution, best: Candidate): MethodName[] {
  const { problem, modeSets, size, equipment } = compiled;
  const { batches, makespanWeight } = problem;
  const isCommon = (test: (mode: Mode) => boolean): boolean =>
    modeSets.filter(({ quickest }) => test(quickest)).length > size / 4;
  const [hasMachines, shares] = [
    isCommon(({ machine }) => machine >= 0),
    isCommon(({ demands }) => demands.length > 0),
  ];
  const holds = modeSets.filter((set) => set.holds).length > size / 10;
  const hasChangeovers = equipment.changeovers.some(Boolean);
  const isDated = batches.some(
    ({ due, weight, deadline }) => deadline !== undefined || (due !== undefined && weight !== 0),
  );
  const hasBatches = batches.length > 2 && size >= 1.5 * batches.length && size <= MOST_TASKS;
  const applies: Record<MethodName, boolean> = {
    insertion: hasBatches && holds && size <= MOST_INSERTED && size <= LONGEST_INSERTED * batches.length,
    tabu: hasMachines && makespanWeight > 0,
    targets: hasMachines && size <= 4 * MOST_TASKS && isDated && (hasBatches || !hasChangeovers),
    runs: size <= 4 * MOST_TASKS && hasChangeovers,
    justified: hasBatches && (shares || isCommon(({ alternatives }) => alternatives.length > 1)),
    genetic: size <= MOST_TASKS && (shares || best.totals.isRelaxed),
    tasks: true,
    batches: hasBatches && hasMachines && flowsOneWay(compiled),
  };
  // Only moves of a few tasks leave the rest of a plan as people know it.
  const likely: [boolean, MethodName][] = [
    // They alone see what waiting, upkeep and changeovers cost, too.
    [cost.hedge.counts || idle !== undefined || timing.upkeep.any || timing.pricesChangeovers, 'tasks'],
    [holds, 'insertion'],
    [shares, 'justified'],
    [shares, 'genetic'],
    [shares, 'tasks'],
    [hasChangeovers, 'runs'],
    [isDated, 'targets'],
  ];
  const first = likely.filter(([isLikely]) => isLikely).map(([, name]) => name);
  return [...new Set([...first, ...METHOD_NAMES])].filter((name) => applies[name]);
}

export function createMethod(
  name: MethodName,
  working: WorkingSolution,
  repair: Repair,
  random: Random,
  best: Candidate,
): Method {
  if (name === 'insertion') return new IteratedGreedy(working, random, best);
  if (name === 'genetic') return new GeneticSearch(working, random, best);
  if (name === 'justified') return new JustifiedAnnealing(working, random, best);
  if (name === 'tasks' || name === 'batches') {
    const trial = new Trial(working);
    const moves = name === 'tasks' ? new TaskMoves(working, trial, random) : new BatchMoves(working, trial, random);
    return new Annealer(working, trial, moves, random, best);
  }
  const { usualDuration, problem } = working.compiled;
  const shop = new Shop(working, best);
  const tabu = (): Tabu => new Tabu(new Graph(shop), random);
  const rates = { deadline: working.cost.hedge.deadlineRate, makespan: problem.makespanWeight };
  const annealing = (temperatures: Temperatures): ShopAnnealing =>
    new ShopAnnealing(new LatenessGraph(shop, rates), usualDuration, temperatures, random);
  const search =
    name === 'tabu' ? tabu() : name === 'runs' ? annealing(SLOW) : new TargetedSearch(tabu(), annealing(QUICK));
  return new PathRelinking(
    working,
    search,
    name === 'tabu' ? POOL.longSearches : POOL.shortSearches,
    repair,
    random,
    best,
  );
}

/** Whether few batches go from one machine to another where others go the opposite way. */
function flowsOneWay({ size, batchOf, modeSets, problem }: Compiled): boolean {
  const { length } = problem.resources;
  const machineOf = (task: number): number => modeSets[task].modes[0].machine;
  const [places, counts] = [new Float64Array(length), new Float64Array(length)];
  for (let task = 0, place = 0; task < size; task++, place = batchOf[task] === batchOf[task - 1] ? place + 1 : 0) {
    places[machineOf(task)] += place;
    counts[machineOf(task)]++;
  }
  const usualPlace = (task: number): number => places[machineOf(task)] / counts[machineOf(task)];
  let backward = 0;
  for (let task = 1; task < size; task++)
    if (batchOf[task] === batchOf[task - 1] && usualPlace(task) < usualPlace(task - 1)) backward++;
  return backward <= size / 10;
}
