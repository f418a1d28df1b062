// A thread that searches beside a planner, on a copy of its problem.
import { parentPort, workerData } from 'node:worker_threads';
import { Solver } from '../solver';
import { SLICE, TimeSlices } from '../time-slices';
import { Peer, type Command, type ThreadData } from './messages';
import { problemOf } from './mirror';

const { seed, rank, count } = workerData as ThreadData;
let solver: Solver | undefined;
let peer: Peer | undefined;
let resume: (() => void) | undefined;
let until = Infinity;
let nextTick: NodeJS.Immediate | undefined;

function search(searcher: Solver, slices: TimeSlices): void {
  if (!searcher.proved) slices.take(SLICE, { milliseconds: until - Date.now(), work: Infinity });
  const progress = peer?.progress();
  if (progress) parentPort?.postMessage(progress);
  if (!searcher.proved) nextTick = setImmediate(search, searcher, slices);
}

parentPort?.on('message', (command: Command) => {
  if (command.type === 'progress') return peer?.receive(command);
  clearImmediate(nextTick);
  if (command.type === 'rest') return;
  ({ until } = command);
  if (command.type === 'resume') return resume?.();
  const problem = problemOf(command.delta, solver?.problem);
  solver ??= new Solver(problem, seed);
  solver.repair(problem, command.baseline);
  if (solver.best) solver.commitTo(solver.best.score);
  peer = new Peer(solver, command.generation);
  resume = search.bind(undefined, solver, new TimeSlices(solver, rank, () => count));
  nextTick = setImmediate(resume);
});
