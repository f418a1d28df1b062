import { batch, option, problem, task } from '../../testing/sketch';
import { batchWindows } from './batch-windows';
import { OpenModel } from './open-model';
import { isModelled } from './size';
import { propagateKept, readWindows } from './windows';

const chain = (length, options, rest = {}) =>
  batch(
    'B',
    Array.from({ length }, (_, index) => task(options, { after: index > 0 ? [index - 1] : [] })),
    rest,
  );

it('settles a long chain in work that grows with its length, not with the square', () => {
  const workFor = (length) => {
    const model = new OpenModel(problem([chain(length, [option(2, [0]), option(3, [1])], { deadline: 9000 })]));
    propagateKept(model, []);
    expect(readWindows(model, undefined).get('B')[1]).toEqual({ earliest: 2, latest: 9000 - 2 * (length - 1) });
    return model.engine.work;
  };

  expect(workFor(1000)).toBeLessThan(6 * workFor(250));
});

it('builds no model of a thousand tasks with a thousand modes each', () => {
  const modes = Array.from({ length: 1000 }, (_, mode) => option(1 + (mode % 50), [mode % 2]));

  expect(isModelled(problem([chain(1000, modes)]))).toBe(false);
  expect(isModelled(problem([chain(1000, modes.slice(0, 10))]))).toBe(true);
});

describe('without a model, windows', () => {
  const steps = [
    task([option(4), option(3)], { release: 2 }),
    task(option(5, [], { minWait: 1 }), { after: [0] }),
    task(option(6), { after: [1], expected: true }),
  ];
  const given = problem([batch('B', steps, { deadline: 20 })]);

  it('follow from the shortest ways, and count on no round that may not come', () => {
    expect(batchWindows(given, []).get('B')).toEqual([
      { earliest: 2, latest: 11 },
      { earliest: 6, latest: 15 },
      { earliest: 11, latest: null },
    ]);
  });

  it('take nothing from a deadline that gave way', () => {
    const breach = { limit: { kind: 'deadline', batch: 'B' }, excess: 1 } as const;

    expect(batchWindows(given, [breach]).get('B')[0]).toEqual({ earliest: 2, latest: null });
  });
});
