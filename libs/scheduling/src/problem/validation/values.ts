import type { Problem, Use } from '../problem';

export const MOST = 2 ** 30 - 1;

export function refuse(path: string, message: string): never {
  throw new RangeError(`${path}: ${message}`);
}

export function whole(path: string, value: number, least = 0, most = MOST): void {
  if (!Number.isInteger(value) || value < least || value > most)
    refuse(path, `this is ${value}. Give a whole number from ${least} to ${most}.`);
}

export function weight(path: string, value: number): void {
  if (!Number.isFinite(value) || value < 0) refuse(path, `this is ${value}. Give a number of 0 or more.`);
}

export function optionalWholes<Holder>(
  path: string,
  holder: Holder,
  keys: (keyof Holder & string)[],
  least = -MOST,
): void {
  for (const key of keys) if (holder[key] !== undefined) whole(`${path}.${key}`, holder[key] as number, least);
}

export function each<Item>(path: string, items: readonly Item[], visit: (item: Item, path: string) => void): void {
  const given: unknown = items;
  if (!Array.isArray(given)) refuse(path, 'give an array.');
  items.forEach((item, index) => visit(item, `${path}[${index}]`));
}

export function indexIn(path: string, index: number, name: string, items: readonly unknown[] = []): void {
  if (typeof index !== 'number' || items[index] === undefined)
    refuse(path, `there is no ${name} ${index}. Give its index, from 0.`);
}

export function distinctIds(path: string, items: readonly { id: string }[]): void {
  const seen = new Set<string>();
  each(path, items, ({ id }, at) => {
    if (typeof id !== 'string' || seen.has(id)) refuse(`${at}.id`, 'give a text that no other has.');
    seen.add(id);
  });
}

/** The two ends of each of some stretches of time, in one list. */
export function stretches(path: string, instants: readonly number[]): void {
  let last = -MOST;
  each(path, instants, (instant, at) => {
    whole(at, instant, last);
    last = instant;
  });
  if (instants.length % 2 === 1) refuse(path, 'the last stretch has no end. Give an even number of times.');
}

export function checkUses(
  { resources, calendars }: Problem,
  uses: readonly Use[],
  path: string,
  mayOverload: boolean,
): void {
  each(path, uses, ({ resource, units, calendar }, at) => {
    indexIn(`${at}.resource`, resource, 'resource', resources);
    whole(`${at}.units`, units, 0, mayOverload ? MOST : resources[resource].capacity);
    if (calendar === undefined) return;
    indexIn(`${at}.calendar`, calendar, 'calendar', calendars);
    if (resources[resource].capacity < 2 || path.endsWith('.crew'))
      refuse(`${at}.calendar`, 'only an option can have this, on a resource of capacity 2 or more. Double its units.');
  });
  if (new Set(uses.map(({ resource }) => resource)).size < uses.length)
    refuse(path, 'a resource is listed twice. Add up its units.');
}
