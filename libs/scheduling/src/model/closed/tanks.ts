import { addLinear, type Cost, type Engine, FAR, type Lit, not, type Product, TRUE } from '@panfloor/constraints';
import type { Flow, Option, Tank } from '../../problem/problem';
import { at } from '../conditions';
import type { OpenModel } from '../open/open-model';
import { startOf } from '../task-limits';
import type { Moment } from '../task-node';
import type { Context } from './context';

/** A change of a tank's level. */
export interface Change {
  readonly time: Moment;
  readonly amount: number;
  readonly presence: Lit;
}

export function changesOf({ problem, batches }: OpenModel, tank: number): Change[] {
  const total = (flows: readonly Flow[] = []): number =>
    flows.reduce((sum, flow) => sum + (flow.tank === tank ? flow.amount : 0), 0);
  const known = (time: number, amount: number): Change => ({
    time: at(Math.max(time, problem.now)),
    amount,
    presence: TRUE,
  });
  const changes = (problem.tanks?.[tank].deliveries ?? []).map((delivery) => known(delivery.at, delivery.amount));
  for (const { batch, nodes } of batches.values()) {
    batch.tasks.forEach(({ started, options }, index) => {
      const node = nodes[index];
      if (started && !started.done) changes.push(known(started.end, total(options[0].fills)));
      if (!node) return;
      const add = (time: Moment, amountOf: (option: Option) => number): void => {
        for (const amount of new Set(options.map(amountOf))) {
          if (amount !== 0)
            changes.push({ time, amount, presence: node.options.where((option) => amountOf(option) === amount) });
        }
      };
      add(startOf(node), ({ draws }) => -total(draws));
      add(node.end, ({ fills }) => total(fills));
    });
  }
  return changes.filter(({ amount }) => amount !== 0);
}

/** A later batch may fill or drain a tank, so nothing about it outlives the closed model. */
export function addTanks({ engine, model, limits }: Context): void {
  model.problem.tanks?.forEach((given, tank) => {
    const levels = new Levels(engine, given, changesOf(model, tank));
    limits.push({
      limit: { kind: 'tank', tank },
      enforce: (guard) => levels.enforce(guard),
      excess: () => levels.excess(),
    });
  });
}

/** The level after each change, from a literal for each pair of changes that says which is no later. */
class Levels {
  private readonly orders = new Map<number, Lit>();

  constructor(
    private readonly engine: Engine,
    private readonly tank: Tank,
    private readonly changes: readonly Change[],
  ) {}

  enforce(guard: Lit): void {
    for (const sign of [1, -1]) this.limitSide(sign, guard, []);
  }

  excess(): Cost[] {
    return [1, -1].map((sign) => {
      const variable = this.engine.newVar(0, FAR);
      this.limitSide(sign, TRUE, [{ factor: -1, variable }]);
      return { variable, threshold: 0, weight: 1 };
    });
  }

  /** The top of the tank for sign 1, and its bottom for -1. */
  private limitSide(sign: number, guard: Lit, slack: readonly Product[]): void {
    const { engine, changes } = this;
    const room = sign > 0 ? this.tank.capacity - this.tank.level : this.tank.level;
    if (changes.reduce((most, { amount }) => most + Math.max(0, sign * amount), 0) <= room) return;
    changes.forEach((change, index) => {
      if (sign * change.amount < 0) return;
      const moved = (counts: (other: number) => Lit[]): Product[] =>
        changes.map(({ amount, presence }, other) => ({
          factor: sign * amount,
          literal: other === index ? TRUE : engine.allOf([presence, ...counts(other)]),
        }));
      const binds = [guard, change.presence];
      if (room < 0) {
        // A level that starts outside its range is at fault only at an instant that takes it further that way.
        const isOffset = engine.newBool();
        addLinear(
          engine,
          moved((other) => [this.noLater(other, index), this.noLater(index, other)]),
          0,
          isOffset,
        );
        binds.push(not(isOffset));
      }
      addLinear(engine, [...moved((other) => [this.noLater(other, index)]), ...slack], room, engine.allOf(binds));
    });
  }

  private noLater(first: number, second: number): Lit {
    const { engine, changes, orders } = this;
    const key = first * changes.length + second;
    let literal = orders.get(key);
    if (literal !== undefined) return literal;
    const [a, b] = [changes[first].time, changes[second].time];
    orders.set(key, (literal = engine.newBool()));
    engine.addDifference(a.variable, a.offset - b.offset, b.variable, literal);
    engine.addDifference(b.variable, b.offset - a.offset + 1, a.variable, not(literal));
    return literal;
  }
}
