// Reads each kind of public instance into `resources`, `tanks` and `jobs`. A job has a recipe's steps, and perhaps a due
// minute and a weight. One unit of time is a minute.
import { readBenchmark } from '@panfloor/scheduling';
import { machinesNamed } from './documents.mjs';
import { listOf, sum } from './figures.mjs';

/** Singer and Pinedo's due dates: 1.3 times a job's work. The first fifth weigh 4, the last fifth 1, and the rest 2. */
const DUE_TENTHS = 13;
/** The stores of these instances have no upper limit. */
const TANK_CAPACITY = 1e6;

const machine = (index) => `machine ${index}`;
const family = (job) => `job ${job}`;

/** Hands out the whole numbers of a text in order. */
function numbersIn(text) {
  const numbers = text.match(/-?\d+/g).map(Number);
  let read = 0;
  return (count) => {
    if (read + count > numbers.length) throw new Error('it ends too soon');
    return numbers.slice(read, (read += count));
  };
}

function amountsOf(amounts, name) {
  return Object.fromEntries(amounts.flatMap((amount, index) => (amount > 0 ? [[name(index), amount]] : [])));
}

function jobShop(text) {
  const take = numbersIn(text.replaceAll(/^#.*/gm, ''));
  const [count, width] = take(2);
  const stepOf = (place) => {
    const [on, duration] = take(2);
    return { id: `step ${place}`, duration, uses: { [machine(on)]: 1 } };
  };
  const jobs = listOf(count, () => ({ steps: listOf(width, stepOf) }));
  return { resources: machinesNamed(listOf(width, machine)), jobs };
}

function blockingShop(text) {
  const shop = jobShop(text);
  for (const { steps } of shop.jobs) for (const step of steps.slice(0, -1)) step.holds = true;
  return shop;
}

function shopWithDueDates(text) {
  const shop = jobShop(text);
  shop.jobs.forEach((job, index, { length }) => {
    job.due = Math.floor((DUE_TENTHS * sum(job.steps.map((step) => step.duration))) / 10);
    job.weight = [4, 2, 2, 2, 1][Math.floor((5 * index) / length)];
  });
  return shop;
}

/** Cicirello's format. Changeovers from job -1 are those from the line's first state. */
function oneLine(text) {
  const section = (title) => numbersIn(text.slice(text.indexOf(title)));
  const [count] = section('Problem Size')(1);
  const [durations, weights, dues] = ['Process Times', 'Weights', 'Duedates'].map((title) => section(title)(count));
  const take = section('Setup Times');
  const changeovers = listOf(count * count, () => take(3))
    .map(([from, to, duration]) => ({ from: family(from), to: family(to), duration }))
    .filter(({ duration }) => duration > 0);
  const jobs = durations.map((duration, job) => ({
    steps: [{ id: 'run', duration, family: family(job), uses: { line: 1 } }],
    ...(weights[job] > 0 && { due: dues[job], weight: weights[job] }),
  }));
  return { resources: { line: { changeovers } }, jobs, running: { family: family(-1), uses: { line: 1 } } };
}

/** Jobs and machines; each job's durations; then for each machine a table of changeovers. */
function flowShopWithChangeovers(text) {
  const take = numbersIn(text);
  const [count, width] = take(2);
  const jobs = listOf(count, (job) => ({
    steps: take(width).map((duration, on) => ({
      id: `step ${on}`,
      duration,
      family: family(job),
      uses: { [machine(on)]: 1 },
    })),
  }));
  const changeoversFrom = (from) =>
    take(count).flatMap((duration, to) => (duration > 0 ? { from: family(from), to: family(to), duration } : []));
  const machines = listOf(width, (on) => [machine(on), { changeovers: listOf(count, changeoversFrom).flat() }]);
  return { resources: Object.fromEntries(machines), jobs };
}

/** Jobs and stages; each stage's count of machines; then each job's durations. */
function flowShopInStages(text) {
  const take = numbersIn(text);
  const [count, depth] = take(2);
  const stages = take(depth).map((width, stage) => listOf(width, (index) => machine(`${stage}-${index}`)));
  const stepOf = (duration, stage) => ({ id: `step ${stage}`, duration, on: stages[stage] });
  return { resources: machinesNamed(stages.flat()), jobs: listOf(count, () => ({ steps: take(depth).map(stepOf) })) };
}

/** One job, of all the activities but the first and the last, which only mark its ends. */
function projectOf(activities, capacities) {
  const name = (index) => `activity ${index}`;
  const steps = activities.map(({ after, units, ...keys }, index) => ({
    id: name(index),
    after: after.filter((before) => before > 0).map(name),
    uses: amountsOf(units, machine),
    ...keys,
  }));
  const resources = Object.fromEntries(capacities.map((capacity, index) => [machine(index), { capacity }]));
  return { resources, jobs: [{ steps: steps.slice(1, -1) }] };
}

function psplibProject(text) {
  const { resources, batches } = readBenchmark('project.sm', Buffer.from(text)).problem;
  const activities = batches[0].tasks.map(({ after, options: [{ duration, uses }] }) => {
    const units = resources.map((_, index) => uses.find(({ resource }) => resource === index)?.units ?? 0);
    return { duration, units, after };
  });
  const capacities = resources.map(({ capacity }) => capacity);
  return projectOf(activities, capacities);
}

/** The format of Koné and others: Patterson's, with a draw and a fill for each store before the successors. */
function projectWithTanks(text) {
  const take = numbersIn(text);
  const [count, resources, stores] = take(3);
  const [capacities, levels] = [take(resources), take(stores)];
  const tank = (index) => `tank ${index}`;
  const predecessors = listOf(count, () => []);
  const activities = predecessors.map((after, index) => {
    const [duration, ...units] = take(1 + resources);
    const flows = listOf(stores, () => take(2));
    const [draws, fills] = [flows.map(([drawn]) => drawn), flows.map(([, filled]) => filled)];
    for (const successor of take(take(1)[0])) predecessors[successor - 1].push(index);
    return { duration, units, after, draws: amountsOf(draws, tank), fills: amountsOf(fills, tank) };
  });
  const tanks = Object.fromEntries(levels.map((level, index) => [tank(index), { level, capacity: TANK_CAPACITY }]));
  return { ...projectOf(activities, capacities), tanks };
}

export const READERS = {
  running: jobShop,
  projects: psplibProject,
  'due-dates': shopWithDueDates,
  'one-line': oneLine,
  changeovers: flowShopWithChangeovers,
  blocking: blockingShop,
  stages: flowShopInStages,
  tanks: projectWithTanks,
};
