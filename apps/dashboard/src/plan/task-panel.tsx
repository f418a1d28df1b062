import { Anchor, Badge, Button, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { MoveHorizontal, Pin } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { answer, api } from '../api/client';
import type { Task } from '../api/types';
import { Lateness, LookBadge } from '../batches/badges';
import { Readings } from '../batches/readings';
import { viewKey } from '../live/live-plan';
import { useNow, usePlant } from '../live/plant';
import { useBatch } from '../live/reads';
import { useReport } from '../live/reports';
import { addressOf, useParameters } from '../shell/address';
import { Facts, Panel, Part } from '../shell/page';
import { Loaded } from '../states/states';
import { MINUTE } from '../time/clock';
import { duration, nameOf, taskKey, taskName } from '../words/words';
import classes from './plan.module.css';
import { ReportMenu } from './report-menu';
import { detailOf, pinning, type Move } from './use-move';

export function TaskPanel({ task, move, onClose }: { task: Task; move: Move; onClose: () => void }): ReactNode {
  const { clock, may } = usePlant();
  const [now, batch, report] = [useNow(), useBatch(task.batch), useReport()];
  const isPlanned = task.state === 'planned';
  const mayMove = isPlanned && may('planner');
  const [start, end] = [Date.parse(task.start), Date.parse(task.end)];

  function unpin(): void {
    const undo = [pinning(task, detailOf(batch.data, task)?.pin)];
    report.mutate({ events: [pinning(task, null)], done: `${taskName(task)} is no longer pinned.`, undo });
  }

  const badges = (
    <>
      <LookBadge task={task} />
      {task.pinned && <Badge leftSection={<Pin size={11} />}>Pinned</Badge>}
    </>
  );
  const footer = task.state !== 'done' && may('operator') && (
    <>
      <ReportMenu task={task} />
      {mayMove && task.pinned && (
        <Button variant="default" px="sm" loading={report.isPending} onClick={unpin}>
          Unpin
        </Button>
      )}
      {mayMove && (
        <Button
          variant="default"
          px="sm"
          leftSection={<MoveHorizontal size={16} />}
          onClick={() => move.propose({ task, start, on: task.on }, 'dropped')}
        >
          Move or pin
        </Button>
      )}
    </>
  );
  const facts = {
    When: clock.span(start, end, now),
    Takes: duration((end - start) / MINUTE),
    Machine: task.on,
    Mode: task.mode,
    Route: task.route,
    'Earliest start': isPlanned && clock.brief(task.earliest, now),
    'Latest start': isPlanned && (task.latest ? clock.brief(task.latest, now) : 'No limit'),
    'Waits for':
      task.waitingFor &&
      (task.failed === undefined
        ? `The ${task.waitingFor} reading`
        : `A new sample: ${task.waitingFor} failed at ${task.failed}`),
    'Put off until': task.deferredUntil && clock.brief(task.deferredUntil, now),
    Done: task.done !== undefined && `${task.done} of ${batch.data?.quantity ?? 1}`,
    'Leaves vessel': task.holdsUntil && clock.brief(task.holdsUntil, now),
    Batch: (
      <Anchor component={Link} href={addressOf('/batches', { batch: task.batch })} size="sm" underline="always">
        {task.batch}
      </Anchor>
    ),
    Due: batch.data?.due && (
      <>
        {clock.brief(batch.data.due, now)} <Lateness minutes={batch.data.late} />
      </>
    ),
    Deadline: batch.data?.deadline && clock.brief(batch.data.deadline, now),
  };
  return (
    <Panel title={taskName(task)} badges={badges} footer={footer} onClose={onClose}>
      <div>
        {task.expected && (
          <Text size="sm" c="dimmed" mb="xs">
            Time is kept for this round, but it may never come.
          </Text>
        )}
        <Facts of={facts} />
      </div>
      {isPlanned && (
        <Part title="Why not sooner?">
          <Why task={task} />
        </Part>
      )}
      <Loaded query={batch} rows={3}>
        {(loaded) => <Readings batch={loaded} />}
      </Loaded>
    </Panel>
  );
}

const SHORT_CHAIN = 4;

function Why({ task }: { task: Task }): ReactNode {
  const { id, path } = usePlant();
  const by = useParameters().get('by');
  const [isWhole, setWhole] = useState(false);
  const query = { batch: task.batch, step: task.step, round: task.round ?? undefined };
  const why = useQuery({
    queryKey: viewKey(id, 'why', taskKey(task)),
    queryFn: () => answer(api.GET('/api/v1/plants/{id}/why', { params: { path, query } })),
  });
  return (
    <Loaded query={why} rows={3}>
      {({ chain }) => (
        <>
          <ol className={classes.chain}>
            {(isWhole ? chain : chain.slice(0, SHORT_CHAIN)).map((link, index) => (
              <li key={index}>
                {index === 0 ? (
                  link.message
                ) : (
                  <Link href={addressOf('/plan', { by, ...nameOf(link.task) })}>{link.message}</Link>
                )}
              </li>
            ))}
          </ol>
          {!isWhole && chain.length > SHORT_CHAIN && (
            <Button variant="subtle" size="compact-xs" onClick={() => setWhole(true)}>
              Show {chain.length - SHORT_CHAIN} more
            </Button>
          )}
        </>
      )}
    </Loaded>
  );
}
