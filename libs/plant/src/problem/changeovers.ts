import type { Resource as ProblemResource } from '@panfloor/scheduling';
import type { Setup } from '../facts/changeovers';
import { familiesOn } from '../facts/extras';
import { changeoverOf, changeoversFrom } from '../site/changeovers';
import { withMachine, type Changeover, type Resource } from '../site/site';
import type { Codebook } from './codebook';

type Pair = NonNullable<ProblemResource['changeovers']>[number];

/** No name has a control character. The first stands for a family that the machine does not know. */
const [OTHER, SET_FOR] = ['\0', '\0set for '];

/** The changeovers of one machine, as pairs of families. */
export class ChangeoverPairs {
  readonly pairs: readonly Pair[];
  readonly families: readonly number[];
  /** What each pair is in the plant. */
  readonly sources = new Map<Pair, { readonly from: string; readonly to: string; readonly entry: Changeover }>();
  private readonly known: ReadonlySet<string>;

  constructor(
    private readonly machine: Resource,
    private readonly codebook: Codebook,
  ) {
    const known = (this.known = familiesOn(codebook.plant, machine.id));
    const compiled = new Map(machine.changeovers.map((entry) => [entry, this.compile(entry)]));
    const add = (name: string, from: string, except?: string): void => {
      for (const [to, entry] of changeoversFrom(machine, from, known)) {
        if (to === except || entry.duration + entry.cost === 0) continue;
        const pair = {
          from: this.numberOf(name),
          to: this.numberOf(to),
          ...(compiled.get(entry) as Omit<Pair, 'from' | 'to'>),
        };
        this.sources.set(pair, { from, to, entry });
      }
    };
    for (const from of [...known, OTHER]) add(from, from);
    for (const from of known) if (changeoverOf(machine, from, from)) add(SET_FOR + from, from, from);
    this.pairs = [...this.sources.keys()];
    this.families = [...known].map((name) => this.numberOf(name));
  }

  /** A machine that has been changed over needs no wash between two tasks of its family, so that has a number of its own. */
  familyOf({ family, isChangedOver }: Setup): number {
    if (!this.known.has(family)) return this.numberOf(OTHER);
    return this.numberOf(isChangedOver && changeoverOf(this.machine, family, family) ? SET_FOR + family : family);
  }

  private numberOf(name: string): number {
    return this.codebook.family(name) as number;
  }

  private compile({ duration, uses, onShift, cost }: Changeover): Omit<Pair, 'from' | 'to'> {
    const { codebook } = this;
    const crew = duration > 0 ? codebook.uses(uses) : [];
    const hours = onShift ? withMachine(this.machine.id, uses) : uses;
    const calendar = duration > 0 && (onShift || crew.length > 0) ? codebook.calendars.of(hours, onShift) : undefined;
    return {
      duration,
      crew: crew.length > 0 ? crew : undefined,
      calendar,
      pausable: (onShift && calendar !== undefined) || undefined,
      cost: cost || undefined,
    };
  }
}
