import type { Batch } from '../problem';

/** The tasks that have not started, each after those that it follows and, cycles aside, those that it lags behind. */
export function plannedInOrder({ tasks, lags = [] }: Batch): number[] {
  const planned: number[] = [];
  let isInOrder = lags.length === 0;
  for (let index = 0; index < tasks.length; index++) {
    if (tasks[index].started) continue;
    planned.push(index);
    for (const before of tasks[index].after) if (before > index) isInOrder = false;
  }
  if (isInOrder) return planned;

  const arcs = tasks.map((): { to: number; isLag: boolean }[] => []);
  const [follows, lagsBehind] = [tasks.map(() => 0), tasks.map(() => 0)];
  const link = (from: number, to: number, isLag: boolean): void => {
    if (tasks[from].started || tasks[to].started) return;
    arcs[from].push({ to, isLag });
    (isLag ? lagsBehind : follows)[to]++;
  };
  for (const index of planned) for (const before of tasks[index].after) link(before, index, false);
  for (const { from, to, length } of lags) if (length >= 0) link(from, to, true);
  const order = new Set<number>();
  const stack = planned.filter((index) => follows[index] + lagsBehind[index] === 0).reverse();
  while (order.size < planned.length) {
    const next = stack.pop() ?? planned.find((index) => follows[index] === 0 && !order.has(index));
    if (next === undefined) throw new RangeError('The tasks of a batch follow each other in a cycle.');
    if (order.has(next)) continue;
    order.add(next);
    for (const { to, isLag } of arcs[next].toReversed()) {
      (isLag ? lagsBehind : follows)[to]--;
      if (follows[to] + lagsBehind[to] === 0) stack.push(to);
    }
  }
  return [...order];
}
