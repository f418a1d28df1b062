import { join } from 'node:path';
import { ThreadLost } from './thread-link';
import { ThreadPool } from './thread-pool';

const plannerEntry = join(__dirname, '../testing/unruly-planner.cjs');
const SETTINGS = { searchSeconds: 0, plannerThreads: 2, cores: 4, plannerEntry, searchEntry: '' };

let pool: ThreadPool;
const open = (alone = false) => pool.open(alone, () => {});
const threadOf = (planner: ReturnType<typeof open>) => planner.call('repair', 'answer');

beforeEach(() => {
  jest.useFakeTimers();
  pool = new ThreadPool(SETTINGS);
});
afterEach(async () => {
  await pool.close();
  jest.useRealTimers();
});

describe('the threads', () => {
  it('share the plants evenly, but for one that is to be alone', async () => {
    const [a, b, c, d, alone] = await Promise.all([open(), open(), open(), open(), open(true)].map(threadOf));

    expect([c, d]).toEqual([a, b]);
    expect(new Set([a, b, alone]).size).toBe(3);
  });

  it.each([
    [undefined, 4],
    [2, undefined],
  ])('lend idle cores only where no count is set: with %s, %s', async (searchThreads, lent) => {
    await pool.close();
    pool = new ThreadPool({ ...SETTINGS, build: '', searchThreads });
    const planner = open();
    await planner.call('search');

    expect(await planner.call('repair', 'say what was lent')).toBe(lent);
  });

  it.each(['crash', 'hang'])('outlive one that is made to %s, and replace it', async (order) => {
    const [broken, other, neighbour] = [open(), open(), open()];

    const answer = broken.call('repair', order);
    if (order === 'hang') jest.runOnlyPendingTimers();

    await expect(answer).rejects.toThrow(ThreadLost);
    expect([other.isLost(), neighbour.isLost()]).toEqual([false, true]);
    expect(await threadOf(open())).not.toBe(await threadOf(other));
  });
});
