export type Direction = 'in' | 'out';

/**
 * An interface as lines of `place :: term`. A plain term is an offer, which must stay. A term that begins with `!` is a
 * demand on the caller, such as a key to give or a type to expect, which a place that exists must not gain.
 */
export class Terms {
  private readonly all = new Set<string>();

  offer(place: string, term = 'exists') {
    this.all.add(`${place} :: ${term}`);
  }

  demand(place: string, term: string) {
    this.offer(place, `! ${term}`);
  }

  /** A caller may go on giving each kind of value, and has to be ready for each kind that comes back. */
  value(place: string, direction: Direction, kind: string) {
    if (direction === 'in') this.offer(place, `takes ${kind}`);
    else this.demand(place, `gives ${kind}`);
  }

  /** Returns the key's own place. */
  key(place: string, direction: Direction, name: string, isRequired: boolean) {
    if (isRequired && direction === 'in') this.demand(place, `needs ${name}`);
    this.offer(`${place}.${name}`, isRequired && direction === 'out' ? 'is always there' : 'exists');
    return `${place}.${name}`;
  }

  get lines() {
    return [...this.all].sort();
  }
}

const VARIANT = /<([\w.|]+)>/;
const placeOf = (line: string) => line.slice(0, line.indexOf(' :: '));
const isDemand = (line: string) => line.includes(' :: ! ');

/** What would break a caller who relies on the promised lines. */
export function breaks(promised: string[], present: string[]) {
  const [was, is, places] = [new Set(promised), new Set(present), new Set(promised.map(placeOf))];
  const isKept = (line: string) => is.has(line) || is.has(line.replace(/ :: exists$/, ' :: is always there'));
  const isEased = (line: string) => {
    const [, bound, side, now] = /^(.* :: ! .*at (most|least)) (\S+)$/.exec(line) ?? [];
    const before = Number(bound && promised.find((old) => old.startsWith(`${bound} `))?.slice(bound.length));
    return side === 'most' ? Number(now) >= before : Number(now) <= before;
  };
  // A count binds only lists, so it is no new demand where a list is newly taken.
  const isOfNewList = (line: string) =>
    line.includes(' :: ! has a count ') && !was.has(`${placeOf(line)} :: takes array`);
  const gone = promised.filter((line) => !isDemand(line) && !isKept(line));
  const added = present.filter((line) => isDemand(line) && !was.has(line) && places.has(placeOf(line)));
  return [
    ...gone.map((line) => `gone: ${line}`),
    ...added.filter((line) => !isEased(line) && !isOfNewList(line)).map((line) => `new: ${line}`),
  ];
}

/** Lines that differ only in their first `<variant>` are stored as one, with `<this|that>`. */
export function folded(lines: string[]) {
  const variants = new Map<string, string[]>();
  for (const line of lines) {
    const shape = line.replace(VARIANT, '<>');
    variants.set(shape, [...(variants.get(shape) ?? []), VARIANT.exec(line)?.[1] ?? '']);
  }
  return [...variants]
    .map(([shape, names]) => `${names[0] ? shape.replace('<>', `<${names.join('|')}>`) : shape}\n`)
    .sort()
    .join('');
}

export function unfolded(text: string) {
  const lines = text.split(/\r?\n/).filter(Boolean);
  return lines.flatMap(
    (line) =>
      VARIANT.exec(line)?.[1]
        .split('|')
        .map((name) => line.replace(VARIANT, `<${name}>`)) ?? line,
  );
}
