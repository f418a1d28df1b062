import { NativeSelect, Text } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import type { Draft, Task } from '../api/types';
import { useLive, useNow, usePlant } from '../live/plant';
import { useBatch } from '../live/reads';
import { ReportDialog } from '../live/report-dialog';
import { detailOf } from '../plan/use-move';
import { NumberField } from '../states/number-field';
import { MINUTE, utc } from '../time/clock';
import { amount, capitalised, duration, nameOf, numberIn, taskName } from '../words/words';
import { Until } from './until';

interface TaskProps {
  readonly task: Task;
  readonly onClose: () => void;
}

const DIALOGS = {
  start: StartDialog,
  defer: DeferDialog,
  finish: FinishDialog,
  progress: ProgressDialog,
  delay: DelayDialog,
  abort: AbortDialog,
  skip: SkipDialog,
};

export type TaskReport = keyof typeof DIALOGS;

export function TaskDialog({ kind, ...props }: TaskProps & { kind: TaskReport }): ReactNode {
  const Dialog = DIALOGS[kind];
  return <Dialog {...props} />;
}

function StartDialog({ task, onClose }: TaskProps): ReactNode {
  const [{ clock }, now] = [usePlant(), useNow()];
  const { modes = [], machines = [] } = detailOf(useBatch(task.batch).data, task) ?? {};
  const [on, setOn] = useInputState(task.on ?? '');
  const [mode, setMode] = useInputState(task.mode ?? '');
  const early = (Date.parse(task.start) - now) / MINUTE;
  const event: Draft = { type: 'task.started', ...nameOf(task), on: on || null, mode: mode || null };
  return (
    <ReportDialog
      large
      title={`Start ${taskName(task)}?`}
      action="Start"
      done={`${taskName(task)} has started.`}
      event={event}
      onClose={onClose}
    >
      <Text size="lg">
        It is recorded as starting now, at {clock.time(now)}.
        {early >= 15 && <b> That is {duration(early)} before its planned time.</b>}
      </Text>
      {machines.length > 1 && <NativeSelect size="lg" label="Machine" data={machines} value={on} onChange={setOn} />}
      {modes.length > 1 && <NativeSelect size="lg" label="Mode" data={modes} value={mode} onChange={setMode} />}
    </ReportDialog>
  );
}

function FinishDialog({ task, onClose }: TaskProps): ReactNode {
  const [{ clock }, now] = [usePlant(), useNow()];
  const { values = [], tanks } = detailOf(useBatch(task.batch).data, task) ?? {};
  const fields = [
    ...values.map((name) => ({ key: 'values', name, label: capitalised(name) })),
    ...(tanks?.draws ?? []).map((name) => ({ key: 'draws', name, label: `Taken from ${name}` })),
    ...(tanks?.fills ?? []).map((name) => ({ key: 'fills', name, label: `Put into ${name}` })),
  ];
  const [typed, setTyped] = useState<ReadonlyMap<string, string>>(new Map());
  const given = fields
    .filter(({ label }) => typed.get(label)?.trim())
    .map((field) => ({ ...field, value: numberIn(typed.get(field.label) ?? '') }));
  const measured = (key: string): Record<string, number> | undefined => {
    const own = given.filter((field) => field.key === key);
    return own.length > 0 ? Object.fromEntries(own.map(({ name, value = 0 }) => [name, value])) : undefined;
  };
  const event: Draft = {
    type: 'task.finished',
    ...nameOf(task),
    values: measured('values'),
    draws: measured('draws'),
    fills: measured('fills'),
  };
  return (
    <ReportDialog
      large
      title={`Finish ${taskName(task)}?`}
      action="Finish"
      done={`${taskName(task)} is finished.`}
      event={given.every(({ value }) => value !== undefined) ? event : undefined}
      onClose={onClose}
    >
      <Text size="lg">It is recorded as ending now, at {clock.time(now)}.</Text>
      {fields.map(({ label }) => (
        <NumberField
          key={label}
          size="lg"
          label={`${label}, if measured`}
          text={typed.get(label) ?? ''}
          onChange={(text) => setTyped(new Map(typed).set(label, text))}
        />
      ))}
    </ReportDialog>
  );
}

/** The field for how much of a task is through, and what it holds. That is undefined while it is empty or no number. */
function useDone(task: Task): { field: ReactNode; done: number | undefined; isEmpty: boolean } {
  const quantity = useLive().plan?.batches.find(({ id }) => id === task.batch)?.quantity;
  const [text, setText] = useState(task.done === undefined ? '' : `${task.done}`);
  const label = quantity === undefined ? 'Share done so far, from 0 to 1' : `Done so far, of ${amount(quantity)}`;
  const field = <NumberField size="lg" label={label} text={text} onChange={setText} />;
  return { field, done: numberIn(text), isEmpty: text.trim() === '' };
}

function ProgressDialog({ task, onClose }: TaskProps): ReactNode {
  const { field, done } = useDone(task);
  return (
    <ReportDialog
      large
      onClose={onClose}
      title={`How far is ${taskName(task)}?`}
      action="Report progress"
      done={`The progress of ${taskName(task)} is recorded.`}
      event={done === undefined ? undefined : { type: 'task.progressed', ...nameOf(task), done }}
    >
      {field}
    </ReportDialog>
  );
}

function AbortDialog({ task, onClose }: TaskProps): ReactNode {
  const { field, done, isEmpty } = useDone(task);
  return (
    <ReportDialog
      large
      onClose={onClose}
      title={`Abort ${taskName(task)}?`}
      action="Abort"
      danger
      done={`${taskName(task)} is aborted, and planned again.`}
      event={isEmpty || done !== undefined ? { type: 'task.aborted', ...nameOf(task), done } : undefined}
    >
      <Text size="lg">
        It stops now.{' '}
        {isEmpty && task.done === undefined
          ? 'Unless you say how much is done, all of it is planned again, and what it drew from tanks is lost.'
          : 'Only the rest is planned again.'}
      </Text>
      {field}
    </ReportDialog>
  );
}

function SkipDialog({ task, onClose }: TaskProps): ReactNode {
  return (
    <ReportDialog
      large
      onClose={onClose}
      title={`Skip ${taskName(task)}?`}
      action="Skip"
      danger
      done={`${taskName(task)} is skipped.`}
      event={{ type: 'task.skipped', ...nameOf(task) }}
    >
      <Text size="lg">It leaves the plan, and {task.batch} goes on without it.</Text>
    </ReportDialog>
  );
}

function DelayDialog({ task, onClose }: TaskProps): ReactNode {
  const [{ clock }, now] = [usePlant(), useNow()];
  const [from] = useState(Math.max(now, Date.parse(task.end)));
  const [until, setUntil] = useState<number | undefined>(from + 30 * MINUTE);
  const event: Draft | undefined =
    until === undefined ? undefined : { type: 'task.delayed', ...nameOf(task), until: utc(until) };
  return (
    <ReportDialog
      large
      title={`How much longer will ${taskName(task)} take?`}
      action="Report delay"
      done={`${taskName(task)} now ends on ${clock.brief(until ?? from, now)}.`}
      event={event}
      onClose={onClose}
    >
      <Until label="It will end at" from={from} minutes={[15, 30, 60, 120]} value={until} onChange={setUntil} />
    </ReportDialog>
  );
}

function DeferDialog({ task, onClose }: TaskProps): ReactNode {
  const [{ clock }, now] = [usePlant(), useNow()];
  const [from] = useState(Math.max(now, Date.parse(task.start)));
  const [until, setUntil] = useState<number | undefined>(from + 60 * MINUTE);
  return (
    <ReportDialog
      large
      title={`For how long is ${taskName(task)} put off?`}
      action="Put off"
      done={
        until === undefined
          ? `${taskName(task)} is no longer put off.`
          : `${taskName(task)} is put off until ${clock.brief(until, now)}.`
      }
      event={{ type: 'task.deferred', ...nameOf(task), until: until === undefined ? null : utc(until) }}
      onClose={onClose}
    >
      <Until
        label="It may start at (empty: at any time)"
        from={from}
        minutes={[30, 60, 120, 240]}
        value={until}
        onChange={setUntil}
      />
    </ReportDialog>
  );
}
