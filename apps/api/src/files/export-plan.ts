// This runs in an errand thread.
import {
  detailsIn,
  minuteIn,
  offsetText,
  spokenInstant,
  tasksOn,
  upkeepOn,
  type PlanDocument,
  type Situation,
} from '@panfloor/plant';
import { digestOf } from '@panfloor/store/reader';
import { situationOf } from '../errands/situations';
import { DAYS_TO_1970 } from './dates';

export type ExportFormat = 'csv' | 'xlsx' | 'ics';

export interface ExportOptions {
  readonly resource?: string;
  readonly batch?: string;
  readonly state?: Task['state'];
  /** Of a CSV file. */
  readonly delimiter?: string;
}

type Task = PlanDocument['tasks'][number];

const NAMES = ['batch', 'recipe', 'step', 'round', 'on', 'mode', 'state'];
const TIMES = ['start', 'end', 'earliest', 'latest'];
const HEADERS = [
  ...NAMES,
  ...TIMES,
  'quantity',
  'done',
  'due',
  'changeover',
  'changeoverStart',
  'upkeep',
  'upkeepStart',
];
/** RFC 5545 wants at least one component in a calendar, and this one shows as nothing. */
const UTC_ZONE =
  'BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n' +
  'TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n';
const holdsTime = (column: number): boolean =>
  [...TIMES, 'due', 'changeoverStart', 'upkeepStart'].includes(HEADERS[column]);

export async function exportPlan(plantId: string, format: ExportFormat, options: ExportOptions): Promise<Uint8Array> {
  const situation = await situationOf(plantId);
  const tasks = tasksOf(situation, options);
  if (format === 'ics') return calendarOf(plantId, options.resource ?? '', tasks, situation);

  const { zone } = situation.facts.plant;
  const detailsOf = detailsIn(situation.facts, situation.plan);
  const recipes = new Map(situation.plan.batches.map(({ id, recipe }) => [id, recipe]));
  const rowsWith = <Time>(
    timeOf: (minute: number, offset: number) => Time,
  ): (string | number | Time | null | undefined)[][] => [
    HEADERS,
    ...tasks.map((task) => {
      const { batch, step, round, on, mode, state, start, end, earliest, latest, done } = task;
      const { quantity, due, changeovers, upkeep } = detailsOf(task);
      const [first] = changeovers.map((changeover) => changeover.start).sort();
      const local = (instant: string | null | undefined): Time | null => {
        const minute = instant == null ? undefined : minuteIn(instant);
        return minute === undefined ? null : timeOf(zone.wallAt(minute), zone.wallAt(minute) - minute);
      };
      const names = [batch, recipes.get(batch), step, round, on, mode, state];
      return [
        ...names,
        ...[start, end, earliest, latest].map(local),
        quantity,
        done,
        local(due),
        spoken(changeovers) || null,
        local(first),
        upkeep.map(({ resource, id }) => `${resource}: ${id}`).join('; ') || null,
        local(
          upkeep
            .map((each) => each.start)
            .sort()
            .at(0),
        ),
      ];
    }),
  ];
  if (format === 'xlsx')
    return workbookOf(
      rowsWith((wall) => wall / 1440 + DAYS_TO_1970),
      situation.facts.plant.timeZone,
    );

  const { stringify } = await import('csv-stringify/sync');
  // Excel needs the mark to take it for UTF-8. A cell that could be read as a formula gets an apostrophe before it.
  const style = {
    bom: true,
    escape_formulas: true,
    record_delimiter: 'windows',
    quoted_match: /[,;\t]/,
    delimiter: options.delimiter,
  } as const;
  return Buffer.from(stringify(rowsWith(localText), style));
}

function spoken(changeovers: readonly { resource: string; from: string; to: string }[]): string {
  return changeovers.map(({ resource, from, to }) => `${resource}: ${from} to ${to}`).join('; ');
}

function tasksOf({ facts, plan }: Situation, { resource, batch, state }: ExportOptions): Task[] {
  const tasks = resource === undefined ? plan.tasks : tasksOn(facts, plan, facts.forms.of(resource));
  return tasks
    .filter((task) => task.batch === facts.forms.of(batch ?? task.batch) && task.state === (state ?? task.state))
    .sort((a, b) => Date.parse(a.start) - Date.parse(b.start));
}

/** The plant's own clock time, and the offset that makes it exact. */
function localText(wall: number, offset: number): string {
  return new Date(wall * 60_000).toISOString().slice(0, 19) + offsetText(offset);
}

/** Text goes into cells of the type text, which no spreadsheet computes. */
async function workbookOf(rows: unknown[][], timeZone: string): Promise<Uint8Array> {
  const { utils, write } = await import('@e965/xlsx');
  const cells = rows.map((row) =>
    row.map((value, column) => {
      // A workbook reads _x0041_ as the letter A, unless its first underscore is escaped in the same way.
      if (typeof value === 'string') return { t: 's', v: value.replace(/_(?=x[\dA-Fa-f]{4}_)/g, '_x005F_'), z: '@' };
      return typeof value === 'number' && holdsTime(column) ? { t: 'n', v: value, z: 'yyyy-mm-dd hh:mm' } : value;
    }),
  );
  const sheet = utils.aoa_to_sheet(cells);
  sheet['!cols'] = HEADERS.map((_, column) => ({ wch: holdsTime(column) ? 17 : 12 }));
  sheet['!autofilter'] = { ref: sheet['!ref'] as string };
  const book = utils.book_new(
    sheet,
    `Plan (${timeZone
      .split('/')
      .at(-1)
      ?.replace(/[^\w+-]/g, '')})`.slice(0, 31),
  );
  return write(book, { type: 'buffer', compression: true, bookSST: true }) as Buffer;
}

async function calendarOf(
  plantId: string,
  resource: string,
  tasks: readonly Task[],
  { facts, plan }: Situation,
): Promise<Uint8Array> {
  const { default: ical, ICalEventStatus } = await import('ical-generator');
  // The library escapes the texts of events, but not this one.
  const name = `${resource}, ${facts.plant.name}`.replace(/[\\;,]/g, '\\$&');
  const calendar = ical({ name, prodId: '//panfloor//plan//EN', ttl: 15 * 60 });
  const detailsOf = detailsIn(facts, plan);
  const when = (instant: string): string => spokenInstant(minuteIn(instant), facts.plant.zone);
  for (const task of tasks) {
    const { batch, step, round, mode, state, start, end, expected } = task;
    const { quantity, due, changeovers } = detailsOf(task);
    const lines = [
      expected ? 'Expected: this round may never come.' : `This task is ${state}.`,
      quantity !== null && `Quantity: ${quantity}.`,
      due !== null && `Due: ${when(due)}.`,
      ...changeovers.map((changeover) => `Changeover of ${spoken([changeover])}, from ${when(changeover.start)}.`),
    ];
    calendar.createEvent({
      // The same task keeps its id as it moves, so a calendar moves it too.
      id: `${digestOf(JSON.stringify([plantId, resource, batch, step, round]))}@panfloor`,
      sequence: plan.event,
      start: new Date(start),
      // RFC 5545 wants an end after the start, and takes an event without one to have no length.
      end: end === start ? null : new Date(end),
      summary: `${batch}: ${step}${round ? ` ${round}` : ''}${mode ? ` (${mode})` : ''}`,
      description: lines.filter(Boolean).join('\n'),
      location: resource,
      status: expected ? ICalEventStatus.TENTATIVE : ICalEventStatus.CONFIRMED,
    });
  }
  const counts = new Map<string, number>();
  for (const { resource: machine, id, state, start, end } of upkeepOn(facts, plan, facts.forms.of(resource))) {
    // One that is planned has no name of its own, so it is known by how many come before it.
    const kind = JSON.stringify([machine, id]);
    const place = state === 'planned' ? (counts.set(kind, (counts.get(kind) ?? 0) + 1).get(kind) as number) : start;
    calendar.createEvent({
      id: `${digestOf(JSON.stringify([plantId, resource, kind, place]))}@panfloor`,
      sequence: plan.event,
      start: new Date(start),
      end: end === start ? null : new Date(end),
      summary: `${machine}: ${id}`,
      description: `This upkeep is ${state}.`,
      location: machine,
      status: ICalEventStatus.CONFIRMED,
    });
  }
  const text = `${calendar.toString()}\r\n`;
  return Buffer.from(calendar.length() > 0 ? text : text.replace(/^END:VCALENDAR/m, `${UTC_ZONE}$&`));
}
