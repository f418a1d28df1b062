import { Button, NativeSelect, Paper, Table } from '@mantine/core';
import { ListChecks, Printer } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Plan, Timeline } from '../api/types';
import { layoutOf } from '../gantt/layout';
import { within, type Span, type TaskRow } from '../gantt/rows';
import { useLive, useNow, usePlant } from '../live/plant';
import { useTimeline } from '../live/reads';
import { setParameters, useParameters } from '../shell/address';
import { Page } from '../shell/page';
import { Empty, Loaded, WithPlan } from '../states/states';
import { HOUR, utc, type Clock } from '../time/clock';
import { spokenQuantity, stepName } from '../words/words';
import classes from './operator.module.css';

const SHIFTS_AHEAD = 6;

/** The present shift and the next few. A plant that names none has them from 06:00, every eight hours. */
function shiftsFrom(now: number, timeline: Timeline | undefined, clock: Clock): (Span & { label: string })[] {
  const named = (timeline?.shifts ?? [])
    .map(({ shift, from, to }) => ({ name: `${shift}, `, start: Date.parse(from), end: Date.parse(to) }))
    .filter(({ end }) => end > now);
  const first = Math.floor((clock.wall(now) - 6 * HOUR) / (8 * HOUR)) * 8 * HOUR + 6 * HOUR;
  const plain = Array.from({ length: SHIFTS_AHEAD }, (_, i) => ({
    name: '',
    start: clock.instant(first + i * 8 * HOUR),
    end: clock.instant(first + (i + 1) * 8 * HOUR),
  }));
  return (named.length > 0 ? named.slice(0, SHIFTS_AHEAD) : plain).map(({ name, start, end }) => ({
    start,
    end,
    label: `${name}${clock.full(start)} – ${clock.time(end)}`,
  }));
}

export function WorkListView(): ReactNode {
  const { document, clock } = usePlant();
  const [{ plan }, timeline, now, parameters] = [useLive(), useTimeline(), useNow(), useParameters()];
  const shifts = shiftsFrom(now, timeline.data, clock);
  const shift = shifts.find(({ start }) => utc(start) === parameters.get('shift')) ?? shifts[0];
  const resource = parameters.get('resource') ?? '';
  const actions = (
    <>
      <NativeSelect
        aria-label="Shift"
        value={utc(shift.start)}
        data={shifts.map(({ start, label }) => ({ value: utc(start), label }))}
        onChange={({ target }) => setParameters({ shift: target.value })}
      />
      <NativeSelect
        aria-label="Resource"
        maw={200}
        value={resource}
        data={[{ value: '', label: 'All machines' }, ...Object.keys(document.resources ?? {})]}
        onChange={({ target }) => setParameters({ resource: target.value || null })}
      />
      <Button leftSection={<Printer size={16} />} onClick={() => print()}>
        Print
      </Button>
    </>
  );
  return (
    <Page
      title="Work list"
      lead={`${document.name} · ${shift.label}${plan ? ` · as planned at ${clock.time(plan.now)}` : ''}`}
      actions={actions}
    >
      <Paper className={classes.sheet}>
        <WithPlan>
          {(live) => (
            <Loaded query={timeline}>
              {(loaded) => <Sheet plan={live} timeline={loaded} shift={shift} resource={resource} />}
            </Loaded>
          )}
        </WithPlan>
      </Paper>
    </Page>
  );
}

interface Line extends Span {
  readonly batch?: string;
  readonly done?: number;
  readonly work: string;
  readonly note?: string;
}

function linesOf({ bars, changeovers, upkeep, shortages }: TaskRow, shift: Span): Line[] {
  const lines: Line[] = [
    ...bars
      .filter(({ look }) => look !== 'done')
      .map(({ task, start, end, look }) => {
        const notes = [
          look === 'expected' && 'only if a reading calls for it',
          look === 'running' && 'running',
          task.waitingFor &&
            (task.failed === undefined
              ? `after the ${task.waitingFor} reading`
              : `${task.waitingFor} failed: after a new sample`),
        ];
        return {
          start,
          end,
          batch: task.batch,
          done: task.done,
          work: [stepName(task), task.mode].filter(Boolean).join(', '),
          note: notes.filter(Boolean).join(', '),
        };
      }),
    ...within(changeovers, shift.start, shift.end).map(({ label, ...span }) => ({
      ...span,
      work: `Changeover ${label}`,
    })),
    ...upkeep
      .filter(({ isDone }) => !isDone)
      .map(({ start, end, label }) => ({ start, end, work: `Upkeep: ${label}` })),
    ...shortages.filter(({ cause }) => cause === 'down').map(({ start, end }) => ({ start, end, work: 'Down' })),
  ];
  return lines
    .filter(({ start, end }) => start < shift.end && (end > shift.start || start === shift.start))
    .sort((a, b) => a.start - b.start);
}

function Sheet({
  plan,
  timeline,
  shift,
  resource,
}: {
  plan: Plan;
  timeline: Timeline;
  shift: Span;
  resource: string;
}): ReactNode {
  const { clock } = usePlant();
  // Alone in the timeline, a shared resource gets all the tasks that use it.
  const { rows } = useMemo(
    () =>
      layoutOf(
        plan,
        { ...timeline, resources: timeline.resources.filter(({ id }) => !resource || id === resource) },
        { by: 'resource', curves: false },
      ),
    [plan, timeline, resource],
  );
  const lists = rows
    .flatMap((row) =>
      row.kind === 'tasks' && (!resource || row.resource === resource) ? [{ row, lines: linesOf(row, shift) }] : [],
    )
    .filter(({ lines }) => lines.length > 0);
  const time = (ms: number): string =>
    ms < shift.start || ms > shift.end ? clock.brief(ms, shift.start) : clock.time(ms);
  const batches = new Map(plan.batches.map((batch) => [batch.id, batch]));
  const quantityOf = (id: string, done?: number): string => spokenQuantity(batches.get(id)?.quantity, done);
  const dueOf = (id: string): string | undefined => {
    const { deadline, due = deadline } = batches.get(id) ?? {};
    return due && clock.brief(due, shift.start);
  };
  if (lists.length === 0)
    return (
      <Empty icon={ListChecks} title="No work is left in this shift">
        Choose another shift, or another machine.
      </Empty>
    );
  return (
    <Table verticalSpacing={6} horizontalSpacing="sm">
      <Table.Thead>
        <Table.Tr>
          {['Start', 'End', 'Batch', 'Work', 'Quantity', 'Due', 'Note', 'Started', 'Finished'].map((name) => (
            <Table.Th key={name}>{name}</Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      {lists.map(({ row, lines }) => (
        <Table.Tbody key={row.id}>
          <Table.Tr>
            <Table.Th colSpan={9} scope="rowgroup" fw={640}>
              {row.label}
            </Table.Th>
          </Table.Tr>
          {lines.map(({ start, end, batch = '', done, work, note }, index) => (
            <Table.Tr key={index} style={{ borderBottom: '1px solid var(--line)' }}>
              <Table.Td className="nowrap">{time(start)}</Table.Td>
              <Table.Td className="nowrap">{time(end)}</Table.Td>
              <Table.Td fw={600}>{batch}</Table.Td>
              <Table.Td>{work}</Table.Td>
              <Table.Td className="nowrap">{quantityOf(batch, done)}</Table.Td>
              <Table.Td className="nowrap">{dueOf(batch)}</Table.Td>
              <Table.Td c="dimmed">{note}</Table.Td>
              <Table.Td w={84} className={classes.blank} />
              <Table.Td w={84} className={classes.blank} />
            </Table.Tr>
          ))}
        </Table.Tbody>
      ))}
    </Table>
  );
}
