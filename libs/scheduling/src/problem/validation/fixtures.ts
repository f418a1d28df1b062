import type { Problem, Resource, Tank } from '../problem';
import { checkUses, each, indexIn, MOST, optionalWholes, refuse, whole } from './values';

export function checkResource(problem: Problem, resource: Resource, path: string): void {
  const { capacity, outages = [], changeovers = [], last } = resource;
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
    checkUses(problem, crew, `${at}.crew`, true);
    if (calendar !== undefined) indexIn(`${at}.calendar`, calendar, 'calendar', problem.calendars);
  });
  if (last) optionalWholes(`${path}.last`, last, ['family', 'end']);
}

export function checkTank({ capacity, level, deliveries = [] }: Tank, path: string): void {
  whole(`${path}.capacity`, capacity);
  whole(`${path}.level`, level, -MOST);
  each(`${path}.deliveries`, deliveries, ({ at, amount }, place) => {
    whole(`${place}.at`, at);
    whole(`${place}.amount`, amount, -MOST);
  });
}
