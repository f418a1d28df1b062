import type { Problem } from '../../problem/problem';
import { Solver } from '../solver';
import type { Command } from './messages';
import { Team } from './team';

/** What each thread has been told, in the order in which they started. */
let mockHeard: string[][];

jest.mock('node:worker_threads', () => ({
  Worker: function () {
    const heard: string[] = [];
    mockHeard.push(heard);
    return {
      on: () => {},
      unref: () => {},
      postMessage: ({ type }: Command) => type !== 'progress' && heard.push(type),
      terminate: () => heard.push('end'),
    };
  },
}));

it('starts, pauses and resumes threads as the allowed count changes, and starts new ones after a close', async () => {
  mockHeard = [];
  const problem: Problem = { now: 0, resources: [], batches: [], makespanWeight: 1 };
  let allowed = 1;
  const team = new Team(new Solver(problem, 0), 0, { count: 3, entry: '', allowed: () => allowed });

  for (allowed of [1, 2, 9, 2, 2, 3]) team.share(undefined, Infinity);
  await team.close();
  allowed = 2;
  team.share(undefined, Infinity);

  expect(mockHeard).toEqual([['begin', 'rest', 'end'], ['begin', 'rest', 'resume', 'rest', 'end'], ['begin']]);
});
