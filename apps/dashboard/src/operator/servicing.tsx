import { Button, Group, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Draft, Schemas } from '../api/types';
import { useNow, usePlant } from '../live/plant';
import { useReport } from '../live/reports';
import { capitalised } from '../words/words';

interface Job {
  readonly name: string;
  readonly span?: { readonly start: string; readonly end: string };
  readonly isRunning: boolean;
  /** What reports its start, or its finish once it runs. */
  readonly event: Draft;
}

/** The changeover and the upkeeps that run at a station, or come before its next task. */
export function Servicing({ list }: { list: Schemas['WorkList'] }): ReactNode {
  const [{ may, clock }, now, report] = [usePlant(), useNow(), useReport()];
  return jobsOf(list).map(({ name, span, isRunning, event }) => (
    <Paper key={`${name} ${span?.start}`} p="md">
      <Group justify="space-between" wrap="nowrap">
        <div>
          <Text size="lg" fw={600}>
            {capitalised(name)}
          </Text>
          <Text c="dimmed">
            {[isRunning ? 'Under way' : 'To do first', span && clock.span(span.start, span.end, now)]
              .filter(Boolean)
              .join(' · ')}
          </Text>
        </div>
        {may('operator') && (
          <Button
            size="lg"
            flex="none"
            color={isRunning ? 'teal' : undefined}
            variant={isRunning ? 'filled' : 'default'}
            aria-label={`${isRunning ? 'End' : 'Begin'} ${name}`}
            loading={report.isPending}
            onClick={() =>
              report.mutate({ events: [event], done: `The ${name} has ${isRunning ? 'ended' : 'begun'}.` })
            }
          >
            {isRunning ? 'End' : 'Begin'}
          </Button>
        )}
      </Group>
    </Paper>
  ));
}

function jobsOf({ resource, upkeep, next, setFor, changingOver }: Schemas['WorkList']): Job[] {
  const first = next.at(0);
  const due = upkeep.filter(({ start }, index) => (first ? start < first.start : index < 3));
  const jobs = due.map(({ resource: machine, id, state, start, end }): Job => {
    const isRunning = state === 'running';
    const event = { type: isRunning ? 'upkeep.finished' : 'upkeep.started', resource: machine, upkeep: id } as const;
    return { name: `${id} of ${machine}`, span: { start, end }, isRunning, event };
  });
  const planned = first?.changeover ?? undefined;
  const to = changingOver ? setFor : planned?.to;
  if (to == null) return jobs;
  const name = planned?.to === to ? `changeover from ${planned.from} to ${to}` : `changeover to ${to}`;
  const event = { type: changingOver ? 'changeover.finished' : 'changeover.started', resource, to } as const;
  return [...jobs, { name, span: planned?.to === to ? planned : undefined, isRunning: changingOver, event }];
}
