import type { Problem, Resource, Tank, Use } from '../problem';
import { MOST_UPKEEPS } from '../upkeep';
import { checkUses, each, indexIn, MOST, optionalWholes, refuse, weight, whole } from './values';

export function checkResource(problem: Problem, resource: Resource, path: string): void {
  const { capacity, outages = [], changeovers = [], last, upkeep = [], usage = [] } = resource;
  whole(`${path}.capacity`, capacity);
  each(`${path}.outages`, outages, ({ from, to, units }, at) => {
    whole(`${at}.from`, from, -MOST);
    whole(`${at}.to`, to, from);
    whole(`${at}.units`, units);
  });
  each(`${path}.changeovers`, changeovers, (changeover, at) => {
    const { crew = [], calendar } = changeover;
    if (capacity !== 1) refuse(at, 'only a resource of capacity 1 has changeovers. Make each unit a resource.');
    for (const key of ['from', 'to', 'duration'] as const) whole(`${at}.${key}`, changeover[key]);
    weight(`${at}.cost`, changeover.cost ?? 0);
    checkCrew(problem, crew, `${at}.crew`);
    if (calendar !== undefined) indexIn(`${at}.calendar`, calendar, 'calendar', problem.calendars);
  });
  if (last) optionalWholes(`${path}.last`, last, ['family', 'end']);
  if (upkeep.length > (capacity === 1 ? MOST_UPKEEPS : 0))
    refuse(`${path}.upkeep`, `give at most ${MOST_UPKEEPS}, and only to a resource of capacity 1.`);
  each(`${path}.upkeep`, upkeep, ({ duration, every, crew = [], calendar }, at) => {
    whole(`${at}.duration`, duration, 1);
    optionalWholes(`${at}.every`, every, ['tasks', 'work', 'time'], 1);
    checkCrew(problem, crew, `${at}.crew`);
    if (calendar !== undefined) indexIn(`${at}.calendar`, calendar, 'calendar', problem.calendars);
  });
  each(`${path}.usage`, usage, ({ tasks, work, since }, at) => {
    whole(`${at}.tasks`, tasks);
    whole(`${at}.work`, work);
    whole(`${at}.since`, since, -MOST);
  });
}

function checkCrew(problem: Problem, crew: readonly Use[], path: string): void {
  checkUses(problem, crew, path, true);
  if (crew.some(({ resource }) => problem.resources[resource].upkeep?.length))
    refuse(path, 'a resource that has upkeep cannot be a crew. Give another.');
}

export function checkTank({ capacity, level, deliveries = [] }: Tank, path: string): void {
  whole(`${path}.capacity`, capacity);
  whole(`${path}.level`, level, -MOST);
  each(`${path}.deliveries`, deliveries, ({ at, amount }, place) => {
    whole(`${place}.at`, at);
    whole(`${place}.amount`, amount, -MOST);
  });
}
