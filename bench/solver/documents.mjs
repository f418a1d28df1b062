// Plants and events as a user writes them. Times are minutes from the opening, which is also that of the mills.
const OPENS = Date.parse('2027-06-01T00:00:00Z');

export const instantAt = (minute) => new Date(OPENS + minute * 60_000).toISOString();
export const minuteAt = (instant) => (Date.parse(instant) - OPENS) / 60_000;

export const plantWith = (keys) => ({ format: 1, name: 'Benchmark', timeZone: 'UTC', clock: 'events', ...keys });
export const machinesNamed = (ids) => Object.fromEntries(ids.map((id) => [id, {}]));

export function orderOf(batch, recipe, terms) {
  return { id: `order ${batch}`, at: instantAt(0), type: 'batch.added', batch, recipe, ...terms };
}
