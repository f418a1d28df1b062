// Projects with longest time lags (RCPSP/max), in the format that `panfloor solve` reads.
// node bench/solver/max-lags.mjs ACTIVITIES SEED [CAPACITY] > project.sch
import { Dice } from './dice.mjs';

const RESOURCES = 5;
const MOST_DEMAND = 10;
/** Activities follow others from among this many before them. The more there are, the more can run side by side. */
const REACH = 25;
/** How many activities the longest lags tie together. */
const GROUP = { least: 3, most: 14 };

const listOf = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Starts that keep the lags and the capacity, for a group by itself. They show that the project has a schedule. */
function startsOf(group, capacity) {
  const load = listOf(RESOURCES, () => []);
  const starts = new Map();
  for (const activity of group) {
    const { duration, demands, follows } = activity;
    const times = (start) => listOf(duration, (offset) => start + offset);
    const fits = (time) => demands.every((units, resource) => (load[resource][time] ?? 0) + units <= capacity);
    let start = Math.max(0, ...follows.map(({ from, length }) => (starts.get(from) ?? -Infinity) + length));
    while (!times(start).every(fits)) start++;
    for (const time of times(start))
      demands.forEach((units, resource) => (load[resource][time] = (load[resource][time] ?? 0) + units));
    starts.set(activity, start);
  }
  return starts;
}

export function maxLagsProject(count, seed, capacity = 15) {
  const dice = new Dice(seed);
  const activities = listOf(count, (index) => ({
    number: index + 1,
    duration: dice.between(1, 10),
    demands: listOf(RESOURCES, () => (dice.happens(0.75) ? dice.between(1, MOST_DEMAND) : 0)),
    follows: [],
  }));
  const follow = (activity, from) => activity.follows.push({ from, length: dice.between(0, 3 * from.duration) });
  for (let first = 0; first < count;) {
    const group = activities.slice(first, first + dice.between(GROUP.least, GROUP.most));
    group.forEach((activity, place) => {
      if (place > 0) follow(activity, dice.oneOf(group.slice(0, place)));
      if (first > 0 && dice.happens(0.12))
        follow(activity, dice.oneOf(activities.slice(Math.max(0, first - REACH), first)));
    });
    const starts = startsOf(group, capacity);
    for (const activity of group.slice(1)) {
      const earlier = dice.oneOf(group.slice(0, group.indexOf(activity)));
      const apart = Math.max(0, starts.get(activity) - starts.get(earlier));
      earlier.follows.push({ from: activity, length: -apart - dice.between(0, 10 + apart) });
    }
    first += group.length;
  }
  return textOf(activities, capacity);
}

function textOf(activities, capacity) {
  const dummy = (number) => ({ number, duration: 0, demands: listOf(RESOURCES, () => 0) });
  const source = { ...dummy(0), follows: [] };
  const sink = {
    ...dummy(activities.length + 1),
    follows: activities.map((from) => ({ from, length: from.duration })),
  };
  const all = [source, ...activities, sink];
  const successors = all.map(({ number }) => (number === 0 ? activities.map((to) => [to.number, 0]) : []));
  for (const { number, follows } of all)
    for (const { from, length } of follows) successors[from.number].push([number, length]);
  const rows = [
    [activities.length, RESOURCES, 0, 0],
    ...successors.map((lags, number) => [
      number,
      1,
      lags.length,
      ...lags.map(([to]) => to),
      ...lags.map(([, length]) => `[${length}]`),
    ]),
    ...all.map(({ number, duration, demands }) => [number, 1, duration, ...demands]),
    listOf(RESOURCES, () => capacity),
  ];
  return rows.map((row) => row.join('\t')).join('\n');
}

if (process.argv[1] === import.meta.filename) console.log(maxLagsProject(...process.argv.slice(2, 5).map(Number)));
