export interface Booking<Item> {
  readonly item: Item;
  readonly start: number;
  readonly end: number;
  readonly units: number;
}

/**
 * Pairs of bookings, earlier first, such that whatever keeps these orders keeps the capacity. Each unit of the resource
 * passes from booking to booking, and a booking takes those that have been free for longest.
 */
export function chainsOf<Item>(bookings: readonly Booking<Item>[], capacity: number): [Item, Item][] {
  const pairs: [Item, Item][] = [];
  let unused = capacity;
  let chains: { readonly last: Booking<Item>; units: number }[] = [];
  for (const booking of bookings.toSorted((a, b) => a.start - b.start)) {
    let missing = Math.max(0, booking.units - unused);
    unused -= booking.units - missing;
    for (const chain of chains) {
      if (missing === 0 || chain.last.end > booking.start) break;
      const taken = Math.min(missing, chain.units);
      chain.units -= taken;
      missing -= taken;
      pairs.push([chain.last.item, booking.item]);
    }
    chains = [...chains.filter(({ units }) => units > 0), { last: booking, units: booking.units }];
    chains.sort((a, b) => a.last.end - b.last.end);
  }
  return pairs;
}
