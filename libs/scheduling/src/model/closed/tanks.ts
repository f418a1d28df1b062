import { addLinear, atLeast, type Cost, type Engine, type Lit, not, type Product, TRUE } from '@panfloor/constraints';
import { amountFor, isGradual, knownFlows } from '../../problem/flows';
import type { Option, Tank } from '../../problem/problem';
import { at } from '../conditions';
import type { OpenModel } from '../open/open-model';
import { startOf } from '../task-limits';
import type { Moment } from '../task-node';
import type { Context } from './context';
import { GradualTank } from './gradual-tank';

/** A change of a tank's level. */
export interface Change {
  readonly time: Moment;
  readonly amount: number;
  readonly presence: Lit;
}

/** As if no flow were gradual. */
export function changesOf(model: OpenModel, tank: number): Change[] {
  const changes = knownFlows(model.problem, tank).map(({ to, amount }) => ({ time: at(to), amount, presence: TRUE }));
  for (const node of model.nodes()) {
    const add = (time: Moment, amountOf: (option: Option) => number): void => {
      for (const amount of new Set(node.task.options.map(amountOf))) {
        if (amount !== 0)
          changes.push({ time, amount, presence: node.options.where((option) => amountOf(option) === amount) });
      }
    };
    add(startOf(node), ({ draws }) => -amountFor(tank, draws));
    add(node.end, ({ fills }) => amountFor(tank, fills));
  }
  return changes;
}

/** A later batch may fill or drain a tank, so nothing about it outlives the closed model. */
export function addTanks({ engine, model, limits }: Context): void {
  model.problem.tanks?.forEach((given, tank) => {
    const levels = hasGradualFlows(model, tank)
      ? new GradualTank(model, tank)
      : new Levels(engine, given, changesOf(model, tank));
    limits.push({
      limit: { kind: 'tank', tank },
      enforce: (guard) => levels.enforce(guard),
      excess: () => levels.excess(),
    });
  });
}

function hasGradualFlows(model: OpenModel, tank: number): boolean {
  const flows = (option: Option): boolean =>
    isGradual(option) && amountFor(tank, option.draws) + amountFor(tank, option.fills) > 0;
  return (
    knownFlows(model.problem, tank).some(({ from, to }) => from < to) ||
    model.nodes().some(({ task }) => task.options.some(flows))
  );
}

/** The top of a tank, and its bottom. */
const SIDES = [1, -1];

/** The level after each change, from a literal for each pair of changes that says which is no later. */
class Levels {
  private readonly orders = new Map<number, Lit>();

  constructor(
    private readonly engine: Engine,
    private readonly tank: Tank,
    private readonly changes: readonly Change[],
  ) {}

  enforce(guard: Lit): void {
    const { engine, changes } = this;
    for (const sign of SIDES) {
      for (const index of this.threatsTo(sign)) {
        const moved = this.movedBy(sign, index, (other) => this.noLater(other, index));
        addLinear(engine, moved, this.roomAt(sign), engine.allOf([guard, changes[index].presence]));
      }
    }
  }

  /** Each change has its share: all of its amount, or else as much as the level is outside after it. */
  excess(): Cost[] {
    const { engine, changes } = this;
    return SIDES.flatMap((sign) => {
      const shares = this.threatsTo(sign).map((index) => {
        const size = Math.abs(changes[index].amount);
        const [variable, isPart] = [engine.newVar(0, size), engine.newBool()];
        // Of the changes that go the same way at one instant, those listed first come first.
        const moved = this.movedBy(sign, index, (other) =>
          other > index && sign * changes[other].amount > 0
            ? not(this.noLater(index, other))
            : this.noLater(other, index),
        );
        engine.addClause([isPart, not(changes[index].presence), atLeast(variable, size)]);
        addLinear(engine, [...moved, { factor: -1, variable }], this.roomAt(sign), isPart);
        return variable;
      });
      // Whatever the order, the shares cover where the level ends. Search would take long to find that out.
      const all = changes.map(({ amount, presence }) => ({ factor: sign * amount, literal: presence }));
      if (shares.length > 0)
        addLinear(
          engine,
          [...all, ...shares.map((variable) => ({ factor: -1, variable }))],
          Math.max(0, this.roomAt(sign)),
        );
      return shares.map((variable) => ({ variable, threshold: 0, weight: 1 }));
    });
  }

  private roomAt(sign: number): number {
    return sign > 0 ? this.tank.capacity - this.tank.level : this.tank.level;
  }

  /** The changes towards one side, unless they all fit. */
  private threatsTo(sign: number): number[] {
    const { changes } = this;
    const towards = [...changes.keys()].filter((index) => sign * changes[index].amount > 0);
    return towards.reduce((sum, index) => sum + sign * changes[index].amount, 0) > this.roomAt(sign) ? towards : [];
  }

  /** How far one change, and the others that count with it, move the level towards a side. */
  private movedBy(sign: number, index: number, counts: (other: number) => Lit): Product[] {
    return this.changes.map(({ amount, presence }, other) => ({
      factor: sign * amount,
      literal: other === index ? TRUE : this.engine.allOf([presence, counts(other)]),
    }));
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
