import { SpareCores } from './spare-cores';

class Plant {
  threads = 1;
  recalls = 0;

  constructor(readonly thread = { isLost: false }) {}

  lend(threads: number) {
    this.threads = threads;
  }

  recall() {
    this.threads = 1;
    this.recalls++;
  }
}

let cores: SpareCores;
let [a, b]: Plant[] = [];

beforeEach(() => {
  jest.useFakeTimers();
  cores = new SpareCores(4);
  [a, b] = [new Plant(), new Plant()];
  cores.setSearching(a, true);
});
afterEach(() => jest.useRealTimers());

describe('the cores of a worker', () => {
  it('all go to a plant that searches alone, up to eight', () => {
    new SpareCores(64).setSearching(b, true);

    expect([a.threads, b.threads]).toEqual([4, 8]);
  });

  it('are one fewer for each other thread that searches or repairs', async () => {
    cores.setSearching(b, true);
    cores.setSearching(new Plant(b.thread), true);
    expect([a.threads, b.threads]).toEqual([3, 1]);

    expect(await cores.during(new Plant(), async () => a.threads)).toBe(2);
    expect(a.threads).toBe(3);
  });

  it('are not lent while every core has a plant', () => {
    const others = Array.from({ length: 6 }, () => new Plant());
    for (const plant of others) cores.setSearching(plant, true);

    expect(new Set([a, ...others].map(({ threads }) => threads))).toEqual(new Set([1]));
  });

  it("change hands for a search that lasts, and the first plant's threads end", () => {
    cores.setSearching(a, false);
    cores.setSearching(b, true);
    jest.advanceTimersByTime(1000);

    expect([a.recalls, a.threads, b.threads]).toEqual([1, 1, 4]);
  });

  it('stay with a plant from one event to the next, and through the short search of another', () => {
    cores.setSearching(a, false);
    cores.setSearching(b, true);
    jest.advanceTimersByTime(100);
    cores.setSearching(b, false);
    jest.advanceTimersByTime(5000);
    cores.setSearching(a, true);
    jest.runAllTimers();

    expect([a.recalls, a.threads, b.threads]).toEqual([0, 4, 1]);
  });

  it('are taken back after an idle minute', () => {
    cores.setSearching(a, false);
    jest.advanceTimersByTime(60_000);

    expect(a.recalls).toBe(1);
  });

  it.each([
    ['closed', () => cores.forget(a)],
    ['lost with its thread', () => (a.thread.isLost = true)],
  ])('are not kept by a planner that is %s', (_, end) => {
    end();
    cores.setSearching(b, true);
    jest.advanceTimersByTime(1000);

    expect(b.threads).toBe(4);
  });
});
