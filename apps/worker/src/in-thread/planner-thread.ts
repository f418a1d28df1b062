// Holds the planners of some plants, away from the event loop that serves requests and jobs.
import { parentPort, workerData } from 'node:worker_threads';
import type { WorkerSettings } from '../settings';
import type { Message, Request } from '../threads/messages';
import { SearchTurns } from './search-turns';
import { WarmPlant } from './warm-plant';

const TURN_MS = 500;

const turns = new SearchTurns(TURN_MS);
const plants = new Map<number, WarmPlant>();

function send(message: Message): void {
  parentPort?.postMessage(message);
}

async function answer({ id, planner, method, args }: Request): Promise<void> {
  const plant =
    plants.get(planner) ?? new WarmPlant(workerData as WorkerSettings, turns, (notice) => send({ planner, ...notice }));
  if (method === 'close') plants.delete(planner);
  else plants.set(planner, plant);
  try {
    send({ id, result: await (plant[method] as (...args: unknown[]) => unknown).apply(plant, args) });
  } catch (error) {
    send({ id, error: error as Error });
  }
}

parentPort?.on('message', (request: Request) => void answer(request));
