import { LIMITS } from './limits';

const PLAIN = /^[\0-\x7f]*$/;
/** Free text, which names nothing. */
const PROSE = new Set(['note', 'description']);

/**
 * Unicode can write "é" as one character or as two, and people cannot see which. New input gets the spelling that came
 * first, so that a program which keeps to one form always gets its own text back.
 */
export class NormalForms {
  /** By normal form. What was stored before may have several, and they stay apart. */
  private readonly known = new Map<string, readonly string[]>();

  copyFrom(other: NormalForms): void {
    other.known.forEach((spellings, normal) => this.known.set(normal, spellings));
  }

  of(text: string): string {
    const spellings = PLAIN.test(text) ? undefined : this.known.get(text.normalize());
    return !spellings || spellings.includes(text) ? text : spellings[0];
  }

  /** Takes note of all the names in a JSON value. `onAdded` gets the way to take each new one back. */
  learn(value: unknown, onAdded?: (undo: () => void) => void): void {
    for (const text of namesIn(value)) {
      const normal = text.normalize();
      const spellings = this.known.get(normal);
      if (spellings?.includes(text)) continue;
      this.known.set(normal, [...(spellings ?? []), text]);
      onAdded?.(() => (spellings ? this.known.set(normal, spellings) : this.known.delete(normal)));
    }
  }

  /**
   * A JSON value with each name in its known spelling, or else in the one that comes first in the value. Names that the
   * value itself sets side by side, as keys or as ids of one list, are meant to differ and stay as they are.
   */
  respelt<Value>(value: Value): Value {
    const [first, apart] = [new Map<string, string>(), new Set<string>()];
    let differs = false;
    for (const text of namesIn(value, apart)) {
      const normal = text.normalize();
      if (!first.has(normal)) first.set(normal, this.of(text));
      differs ||= first.get(normal) !== text;
    }
    const spell = (text: string): string => {
      const normal = text.normalize();
      return apart.has(normal) || this.known.get(normal)?.includes(text) ? text : (first.get(normal) ?? text);
    };
    return differs ? (mapNames(value, spell) as Value) : value;
  }
}

/** Those that are not plain ASCII. Input is not trusted to be shallow or free of cycles, so this does not recurse. */
function namesIn(value: unknown, apart?: Set<string>): string[] {
  const names: string[] = [];
  const parts = new Set<unknown>([value]);
  for (const part of parts) {
    if (typeof part === 'string' && !PLAIN.test(part)) names.push(part);
    if (typeof part !== 'object' || part === null) continue;
    const siblings = new Map<string, string>();
    for (const [key, item] of Object.entries(part) as [string, { id?: unknown } | null][]) {
      const name = Array.isArray(part) ? item?.id : key;
      if (typeof name === 'string' && !PLAIN.test(name)) {
        if ((siblings.get(name.normalize()) ?? name) !== name) apart?.add(name.normalize());
        siblings.set(name.normalize(), name);
        names.push(name);
      }
      if (typeof item === 'object' || (typeof item === 'string' && !PROSE.has(key) && !PLAIN.test(item)))
        parts.add(item);
    }
  }
  return names;
}

function mapNames(value: unknown, spell: (text: string) => string, depth = 0): unknown {
  if (typeof value === 'string') return spell(value);
  if (typeof value !== 'object' || value === null || depth > LIMITS.nesting) return value;
  if (Array.isArray(value)) return value.map((item) => mapNames(item, spell, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [spell(key), mapNames(item, spell, depth + 1)]));
}
