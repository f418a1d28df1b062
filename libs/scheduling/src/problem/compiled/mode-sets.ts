import { FAR } from '../calendar';
import type { Flow, Option } from '../problem';
import type { Equipment } from './equipment';
import { Mode } from './mode';

/** The modes of a task, and what is true of any of them. */
export interface ModeSet {
  readonly modes: readonly Mode[];
  readonly quickest: Mode;
  readonly isPlain: boolean;
  /** Each mode needs one profile and nothing else. */
  readonly isShared: boolean;
  readonly hasMaxWait: boolean;
  readonly overlaps: boolean;
  readonly holds: boolean;
  /** The tanks that some mode draws from, and fills. */
  readonly draws: readonly number[];
  readonly fills: readonly number[];
  readonly hasTransfers: boolean;
  readonly hasValues: boolean;
  /** Rules can tell some of its modes apart. */
  readonly hasOtherValues: boolean;
}

/** Compiles options. Tasks of one step share their array, so each is compiled once for as long as the equipment stays. */
export class ModeSets {
  private readonly known = new WeakMap<readonly Option[], ModeSet>();
  private readonly queues = new Map<string | number, number>();
  private readonly withoutWaits = new WeakMap<readonly Option[], ModeSet>();

  constructor(private readonly equipment: Equipment) {}

  of(options: readonly Option[]): ModeSet {
    let set = this.known.get(options);
    if (!set) this.known.set(options, (set = this.compile(options)));
    return set;
  }

  /** For a task whose waits have no effect, and which timing must not apply to the other batches that it follows. */
  ofFirst(options: readonly Option[]): ModeSet {
    if (options.every(({ minWait, maxWait, startsAfter }) => !minWait && (maxWait ?? startsAfter) === undefined))
      return this.of(options);
    let set = this.withoutWaits.get(options);
    if (!set)
      this.withoutWaits.set(
        options,
        (set = this.compile(options.map(({ minWait, maxWait, startsAfter, ...rest }) => rest))),
      );
    return set;
  }

  private compile(options: readonly Option[]): ModeSet {
    const modes = options.map((option, index) => new Mode(option, index, this.equipment));
    for (const alternatives of modes.length === 1 ? [modes] : groupsOf(modes)) {
      const queue = this.queueOf(alternatives);
      const areAlike = alternatives.length === 1 || new Set(alternatives.map(beyondMachine)).size === 1;
      for (const mode of alternatives) {
        mode.alternatives = alternatives;
        mode.hasLikeAlternatives = areAlike;
        mode.queue = queue;
      }
    }
    return {
      modes,
      quickest: modes.reduce((a, b) => (b.duration + b.minWait < a.duration + a.minWait ? b : a)),
      isPlain: modes.every(({ isPlain }) => isPlain),
      isShared: modes.every(({ isSimple, demands }) => isSimple && demands.length === 1),
      hasMaxWait: modes.some(({ maxWait }) => maxWait < FAR),
      overlaps: modes.some(({ startsAfter }) => startsAfter >= 0),
      holds: modes.some(({ vessel }) => vessel >= 0),
      draws: tanksOf(options.flatMap(({ draws = [] }) => draws)),
      fills: tanksOf(options.flatMap(({ fills = [] }) => fills)),
      hasTransfers: modes.some(({ transfers }) => transfers.length > 0),
      hasValues: modes.some(({ values }) => values.length > 0),
      hasOtherValues: modes.length > 1 && new Set(modes.map(({ values }) => values.join())).size > 1,
    };
  }

  private queueOf(alternatives: readonly Mode[]): number {
    const [first] = alternatives;
    const isOneMachine = alternatives.length === 1 && first.isPlain && first.family === 0;
    const key = isOneMachine
      ? first.machine
      : alternatives.map((mode) => `${mode.machines.join()} ${mode.family} ${beyondMachine(mode)}`).join();
    if (!this.queues.has(key)) this.queues.set(key, this.queues.size);
    return this.queues.get(key) as number;
  }
}

function tanksOf(flows: readonly Flow[]): number[] {
  return [...new Set(flows.flatMap(({ tank, amount }) => (amount > 0 ? tank : [])))];
}

function groupsOf(modes: readonly Mode[]): Mode[][] {
  const groups = new Map<string, Mode[]>();
  for (const mode of modes) {
    const key = `${mode.values.join()} ${mode.isGradual} ${mode.transfers.map(({ tank, amount }) => `${tank}:${amount}`).join()}`;
    const group = groups.get(key);
    if (group) group.push(mode);
    else groups.set(key, [mode]);
  }
  return [...groups.values()];
}

function beyondMachine({ machines, demands, option, minWait, transfers }: Mode): string {
  const needs = demands.map(({ profile, need }) => `${profile}:${need}`).join();
  return `${machines.length} ${needs} ${option.calendar} ${minWait} ${option.startsAfter} ${transfers.map(({ amount }) => amount).join()}`;
}
