// A thread that searches beside a planner, on a copy of its problem.
import { parentPort, workerData } from 'node:worker_threads';
import { Solver } from '../solver';
import { TURN, Turns } from '../turns';
import { Correspondent, type Order, type Seat } from './messages';
import { problemOf } from './mirror';

const { seed, rank, count } = workerData as Seat;
let solver: Solver | undefined;
let correspondent: Correspondent | undefined;
let nextTurn: NodeJS.Immediate | undefined;

function search(searcher: Solver, turns: Turns): void {
  if (!searcher.proved) turns.take(TURN);
  const news = correspondent?.news();
  if (news) parentPort?.postMessage(news);
  if (!searcher.proved && (searcher.best || searcher.can('prove'))) nextTurn = setImmediate(search, searcher, turns);
}

parentPort?.on('message', (order: Order) => {
  if (order.type === 'news') return correspondent?.hear(order);
  clearImmediate(nextTurn);
  if (order.type === 'rest') return;
  const problem = problemOf(order.delta, solver?.problem);
  solver ??= new Solver(problem, seed);
  solver.repair(problem, order.baseline);
  correspondent = new Correspondent(solver, order.sitting);
  nextTurn = setImmediate(search, solver, new Turns(solver, rank, count));
});
