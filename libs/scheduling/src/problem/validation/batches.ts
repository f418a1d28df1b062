import { indexOfBatch } from '../order';
import type { Batch, Option, Predecessor, Problem, Task } from '../problem';
import { checkUses, distinctIds, each, indexIn, MOST, optionalWholes, refuse, weight, whole } from './values';

export function checkBatch(problem: Problem, batch: Batch, path: string): void {
  const { tasks, lags = [] } = batch;
  optionalWholes(path, batch, ['due', 'deadline']);
  optionalWholes(path, batch, ['furtherWork'], 0);
  for (const key of ['weight', 'earlyWeight', 'flowWeight'] as const) weight(`${path}.${key}`, batch[key] ?? 0);
  distinctIds(`${path}.tasks`, tasks);
  each(`${path}.tasks`, tasks, (task, at) => {
    each(`${at}.after`, task.after, (index, place) => indexIn(place, index, 'task', tasks));
    checkTask(problem, task, at);
  });
  each(`${path}.lags`, lags, ({ from, to, length }, at) => {
    indexIn(`${at}.from`, from, 'task', tasks);
    indexIn(`${at}.to`, to, 'task', tasks);
    whole(`${at}.length`, length, -MOST);
  });
  each(`${path}.after`, batch.after ?? [], (predecessor, at) => checkPredecessor(problem, batch, predecessor, at));
  checkSameMachines(batch, path);
  if (hasCycle(batch)) refuse(`${path}.tasks`, 'some follow each other in a circle. Take one out of an "after".');
}

function checkPredecessor({ batches }: Problem, { id }: Batch, predecessor: Predecessor, path: string): void {
  const index = indexOfBatch(batches, predecessor.batch);
  optionalWholes(path, predecessor, ['maxWait'], 0);
  if (index !== undefined && index >= (indexOfBatch(batches, id) ?? 0))
    refuse(`${path}.batch`, 'list that batch before this one.');
}

function checkSameMachines({ tasks }: Batch, path: string): void {
  const offered = new Map<number, string>();
  tasks.forEach(({ sameMachine, started, options }, index) => {
    if (sameMachine === undefined || started) return;
    const machines = String([...new Set(options.map(({ machine }) => machine))].sort());
    if ((offered.get(sameMachine) ?? machines) !== machines)
      refuse(`${path}.tasks[${index}].options`, 'give the same machines as the other tasks with its "sameMachine".');
    offered.set(sameMachine, machines);
  });
}

function checkTask(problem: Problem, task: Task, path: string): void {
  const { options, started, pin } = task;
  const { now, resources } = problem;
  optionalWholes(path, task, ['release', 'startBy']);
  each(`${path}.options`, options, (option, at) => checkOption(problem, option, at, started !== undefined));
  if (options.length === 0) refuse(`${path}.options`, 'give at least one.');
  if (pin) optionalWholes(`${path}.pin`, pin, ['start']);
  if (pin?.machine !== undefined) indexIn(`${path}.pin.machine`, pin.machine, 'resource', resources);
  if (!started) return;
  if (options.length > 1) refuse(`${path}.options`, 'the task has started. Give only the option that it took.');
  whole(`${path}.started.start`, started.start, -MOST, now);
  whole(`${path}.started.end`, started.end, started.done ? started.start : now, started.done ? now : MOST);
  whole(`${path}.started.flowsFrom`, started.flowsFrom ?? now, -MOST, now);
}

function checkOption(problem: Problem, option: Option, path: string, started: boolean): void {
  const { resources, calendars, tanks } = problem;
  const { calendar, machine, holds, uses, values = [] } = option;
  whole(`${path}.duration`, option.duration);
  optionalWholes(path, option, ['minWait', 'maxWait', 'startsAfter', 'family'], 0);
  if (option.startsAfter !== undefined && (option.minWait || option.maxWait !== undefined))
    refuse(`${path}.startsAfter`, 'this cannot go with minWait or maxWait. Take one out.');
  checkUses(problem, uses, `${path}.uses`, started);
  if (calendar !== undefined) indexIn(`${path}.calendar`, calendar, 'calendar', calendars);
  if (machine !== undefined) indexIn(`${path}.machine`, machine, 'resource', resources);
  if (holds !== undefined && !(uses.some(({ resource }) => resource === holds) && resources[holds].capacity === 1))
    refuse(`${path}.holds`, 'give a resource of capacity 1 that the option uses.');
  for (const key of ['draws', 'fills'] as const) {
    each(`${path}.${key}`, option[key] ?? [], ({ tank, amount }, at) => {
      indexIn(`${at}.tank`, tank, 'tank', tanks);
      whole(`${at}.amount`, amount);
    });
  }
  each(`${path}.values`, values, (value, at) => whole(at, value ?? 0, -MOST));
}

function hasCycle({ tasks }: Batch): boolean {
  const followers = tasks.map(() => 0);
  for (const { after } of tasks) for (const index of after) followers[index]++;
  const free = [...tasks.keys()].filter((index) => followers[index] === 0);
  for (const task of free) for (const index of tasks[task].after) if (--followers[index] === 0) free.push(index);
  return free.length < tasks.length;
}
