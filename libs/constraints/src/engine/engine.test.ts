import { audit } from '../testing/audit';
import { seeded } from '../testing/random';
import { Engine } from './engine';
import { atLeast, atMost, FAR, not, TRUE } from './literal';
import { Part } from './part';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function pigeons(engine, count, guard = TRUE) {
  const holes = times(count, () => engine.newVar(1, count - 1));
  for (let hole = 1; hole < count; hole++) {
    holes.forEach((a, i) =>
      holes
        .slice(0, i)
        .forEach((b) => engine.addClause([not(guard), not(engine.equals(a, hole)), not(engine.equals(b, hole))])),
    );
  }
}

describe('Engine', () => {
  it('does some work on a budget too small to add to its count', () => {
    const engine = new Engine();
    pigeons(engine, 9);
    const assumptions = [];
    engine.solve(assumptions, 50);
    const before = engine.work;

    expect([engine.solve(assumptions, 1e-16), engine.work > before]).toEqual(['paused', true]);
  });

  it('agrees with enumeration on random clauses and conditional differences, reasons included', () => {
    for (let seed = 0; seed < 120; seed++) {
      const build = () => {
        const random = seeded(seed);
        const engine = new Engine();
        const numbers = times(4, () => engine.newVar(-1, 2));
        const flags = times(3, () => engine.newBool());
        const signed = () => random.pick(numbers) ^ random.int(0, 1);
        const flag = () => random.pick(flags) ^ random.int(0, 1);
        const clauses = times(random.int(0, 6), () =>
          times(random.int(2, 4), () => (random.chance(0.4) ? flag() : atMost(signed(), random.int(-2, 1)))),
        );
        const differences = times(random.int(1, 7), () => [
          signed(),
          random.int(-2, 1),
          signed(),
          random.chance(0.2) ? TRUE : flag(),
        ]);
        clauses.forEach((clause) => engine.addClause(clause));
        differences.forEach(([x, gap, y, condition]) => engine.addDifference(x, gap, y, condition));
        const holds = ({ valueOf, isTrue }) =>
          clauses.every((clause) =>
            clause.some((fact) => (typeof fact === 'number' ? isTrue(fact) : valueOf(fact[0]) <= fact[1])),
          ) && differences.every(([x, gap, y, condition]) => !isTrue(condition) || valueOf(x) + gap <= valueOf(y));
        return { engine, variables: [...numbers, ...flags], holds };
      };
      expect(() => audit(build, seeded(seed), [...times(4, () => [-1, 2]), ...times(3, () => [0, 1])])).not.toThrow();
    }
  });

  it('names the conditions of a positive cycle without climbing to the far limit', () => {
    const engine = new Engine();
    const [a, b, c] = times(3, () => engine.newVar(0, FAR));
    const [ab, bc, ca, idle] = times(4, () => engine.newBool());
    engine.addDifference(a, 5, b, ab);
    engine.addDifference(b, 5, c, bc);
    engine.addDifference(c, -9, a, ca);

    expect(engine.propagate([idle, ab, bc, ca])).toBe(false);
    expect(engine.core).toEqual([ab, bc, ca]);
    expect(engine.work).toBeLessThan(100);
    expect(engine.solve([ab, bc])).toBe('solved');
  });

  it('proves that nine pigeons do not fit in eight holes, through restarts and clause deletion', () => {
    const engine = new Engine();
    const [guard, idle] = [engine.newBool(), engine.newBool()];
    pigeons(engine, 9, guard);

    expect(engine.solve([idle, guard], 10)).toBe('paused');
    expect(engine.solve([idle, guard])).toBe('refuted');
    expect(engine.core).toEqual([guard]);
    expect(engine.solve([idle])).toBe('solved');
  });

  it('keeps the root and what it has learned when the model grows', () => {
    const engine = new Engine();
    const [first, guard] = [engine.newVar(3, 100), engine.newBool()];
    pigeons(engine, 7, guard);
    engine.solve([guard], 500);
    const learned = engine.learnedCount;

    const second = engine.newVar(0, 100);
    engine.addDifference(first, 4, second);

    expect(engine.propagate()).toBe(true);
    expect(engine.min(second)).toBe(7);
    expect(learned).toBeGreaterThan(0);
    expect(engine.learnedCount).toBe(learned);
  });

  it('keeps holes in a domain, and moves bounds over them', () => {
    const engine = new Engine();
    const x = engine.newVarOf([1, 4, 9, 1000000]);
    engine.addClause([not(engine.equals(x, 4))]);
    engine.propagate();
    expect(engine.valuesOf(x)).toEqual([1, 9, 1000000]);

    engine.addClause([atLeast(x, 2)]);
    engine.propagate();
    expect(engine.min(x)).toBe(9);
  });

  it('forgets what was learned of a part once it is removed', () => {
    const engine = new Engine();
    const part = new Part(engine);
    const guard = engine.newBool();
    part.extend(() => pigeons(engine, 7, guard));
    engine.solve([guard], 500);

    engine.addClause([not(guard)]);
    part.remove();

    expect(engine.solve()).toBe('solved');
    expect(engine.learnedCount).toBe(0);
  });

  it('refuses a range that does not fit', () => {
    expect(() => new Engine().newVar(0, 2 ** 31)).toThrow(/within ±1073741823/);
  });
});
