// The example refinery with a long order book: gradual flows through a silo, pans that stay taken while they are
// emptied, and batches that fit only some pans.
import { readFileSync } from 'node:fs';
import { readPlant } from '@panfloor/plant';

const OPENS = Date.parse('2027-03-01T05:00Z');
const HOUR = 3_600_000;
const HOURS_BETWEEN_MELTS = 7;
const SIZES = [100, 80, 100, 120, 100, 50, 100];
/** A melt of four strikes, and the order that packs it. */
const TASKS_A_MELT = 11;

const instant = (hours) => new Date(OPENS + hours * HOUR).toISOString();

/** With raw sugar in the shed for all the melts, and no contract. */
export function refinery() {
  const { document } = readPlant(readFileSync('examples/refinery/plant.yaml'));
  return {
    ...document,
    tanks: { ...document.tanks, 'raw-sugar': { level: 1e6 } },
    rules: { blend: document.rules.blend },
  };
}

export function refineryOrders(tasks) {
  return Array.from({ length: Math.round(tasks / TASKS_A_MELT) }, (_, index) => {
    const [hour, quantity] = [index * HOURS_BETWEEN_MELTS, SIZES[index % SIZES.length]];
    const order = (batch, terms) => ({ id: batch, at: instant(0), type: 'batch.added', batch, ...terms });
    return [
      order(`M${index}`, { recipe: 'white', quantity, release: instant(hour), due: instant(hour + 30) }),
      order(`P${index}`, {
        recipe: 'bags',
        quantity: 0.9 * quantity,
        due: instant(hour + 72),
        weight: 1 + (index % 3),
      }),
    ];
  }).flat();
}

/** As for the mill, but with the refinery's own reading and rush order. */
export function inRefineryWords(events) {
  return events.flatMap((event) => {
    if (event.type === 'batch.added') return { ...event, recipe: 'white' };
    if (event.type !== 'reading') return event;
    return { ...event, name: 'syrup colour', value: event.value > 40 || event.round < 3 ? 4000 : 7000 };
  });
}
