import type { Alert } from '../facts/alerts';
import type { State } from '../facts/state';
import type { Compiler } from '../problem/compiler';
import type { TankLedger } from '../problem/tank-ledger';
import type { PlantRule } from '../rules/rule';
import { minuteIn, utcText } from '../time/instant';
import { overdueIn } from './overdue';
import { spokenScope, spokenStanding } from './rule-line';
import type { RuleLine } from './schema';

/** What has changed among a plant's alerts. */
export interface AlertNews {
  readonly raised: readonly Alert[];
  /** The ids of earlier ones that were false: their event is voided, or a late report has cleared them. */
  readonly withdrawn: readonly string[];
}

/** The alerts of the events, and those that only the whole plant shows. Each is handed out once. */
export class AlertLog {
  private fresh: Alert[] = [];
  private gone: string[] = [];
  private readonly raised = new Set<string>();
  /** The ids of those whose cause stood at the last plan: by tank, by rule and scope, and for reports that are overdue. */
  private readonly tanksOutside = new Map<string, string>();
  private readonly rulesBroken = new Map<string, Pick<RuleLine, 'rule' | 'scope'>>();
  private overdue = new Set<string>();
  private readonly lastTaken: (Alert | undefined)[] = [];
  private voids: number;

  constructor(private readonly state: State) {
    this.voids = state.voids;
  }

  ruleBroken(rule: PlantRule, line: RuleLine, at: number): void {
    const { scope, done, min, max } = line;
    const past =
      done === null
        ? line
        : { ...line, value: done, needed: Math.max(0, (min ?? done) - done), over: Math.max(0, done - (max ?? done)) };
    const message = `Finished work has broken ${rule.id} ${spokenScope(rule, scope)}: ${spokenStanding(rule, past)}.`;
    const [batches, resources] = [rule.per === 'batch' ? [scope] : [], rule.per === 'resource' ? [scope] : []];
    const id = JSON.stringify(['rule', rule.id, scope, ...resources.map(() => utcText(at))]);
    this.rulesBroken.set(id, line);
    this.raise({ id, kind: 'rule', at: utcText(at), message, batches, resources });
  }

  /** To be called with the lines of each plan, before its alerts are taken. */
  watchRules(isMended: (rule: string, scope: string) => boolean): void {
    for (const [id, { rule, scope }] of this.hasNewVoid ? this.rulesBroken : [])
      if (isMended(rule, scope) && this.rulesBroken.delete(id)) this.lapse(id);
  }

  watch({ tanks, batches }: Compiler, now: number): void {
    for (const ledger of tanks) this.watchTank(ledger, now);
    const overdue = overdueIn(this.state, batches.values(), now);
    const ids = new Set(overdue.map(({ id }) => id));
    for (const id of this.overdue) if (!ids.has(id)) this.lapse(id);
    for (const alert of overdue) this.raise(alert);
    this.overdue = ids;
  }

  /** What has come since it was last asked, and is no older than `since`. */
  take(since: number): AlertNews {
    const { alerts, voids } = this.state;
    const lists = [alerts.raised, alerts.withdrawn];
    // The lists shrink by an undo, so a place in them is known by its alert.
    const [from, withdrawnFrom] = lists.map((list, at) =>
      this.lastTaken[at] ? list.lastIndexOf(this.lastTaken[at]) + 1 : 0,
    );
    const isRecent = ({ at }: Alert): boolean => minuteIn(at) >= since;
    const news = {
      raised: [...alerts.since(from, withdrawnFrom), ...this.fresh].filter(isRecent),
      withdrawn: [...alerts.withdrawn.slice(withdrawnFrom).map(({ id }) => id), ...this.gone],
    };
    lists.forEach((list, at) => (this.lastTaken[at] = list.at(-1)));
    [this.fresh, this.gone, this.voids] = [[], [], voids];
    return news;
  }

  private get hasNewVoid(): boolean {
    return this.state.voids !== this.voids;
  }

  private watchTank({ tank, level, changedAt, measuredAt }: TankLedger, now: number): void {
    const { id: name, minimum, capacity } = tank;
    const known = this.tanksOutside.get(name);
    if (level >= minimum && level <= capacity) {
      if (known !== undefined && this.tanksOutside.delete(name)) this.lapse(known);
      return;
    }
    if (known !== undefined) return;
    const at = utcText(Number.isFinite(changedAt) ? changedAt : now);
    const id = JSON.stringify(['tank', name, at]);
    this.tanksOutside.set(name, id);
    const isMeasured = changedAt === measuredAt && Number.isFinite(measuredAt);
    // The measurement has raised its own.
    if (isMeasured && level > capacity) return;
    const limit =
      level > capacity
        ? `above its capacity of ${capacity}`
        : level < 0
          ? 'below empty'
          : `below its minimum of ${minimum}`;
    const message = `By what has been reported, ${name} holds ${level}, which is ${limit}.${isMeasured ? '' : ' Measure it.'}`;
    this.raise({ id, kind: 'tank', at, message, batches: [], resources: [] });
  }

  private raise(alert: Alert): void {
    if (this.raised.size < this.raised.add(alert.id).size) this.fresh.push(alert);
  }

  /** An alert whose cause has passed was true, unless a void has taken the cause away. */
  private lapse(id: string): void {
    if (this.hasNewVoid && this.raised.delete(id)) this.gone.push(id);
  }
}
