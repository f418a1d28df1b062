import { Alert, Badge, Button, Group, Paper, Progress, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Check, Coffee, Hourglass, LayoutGrid, ListChecks, Play, Printer, TestTube, Timer, Wrench } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { answer, api } from '../api/client';
import type { Schemas } from '../api/types';
import { viewKey } from '../live/live-plan';
import { useNow, usePlant } from '../live/plant';
import { useReport } from '../live/reports';
import { addressOf } from '../shell/address';
import { Page } from '../shell/page';
import { Empty, Loaded } from '../states/states';
import { MINUTE } from '../time/clock';
import { capitalised, duration, spokenQuantity, taskKey, taskName } from '../words/words';
import { BreakdownDialog } from './breakdown-dialog';
import classes from './operator.module.css';
import { ReadingDialog } from './reading-dialog';
import { Servicing } from './servicing';
import { TaskDialog, type TaskReport } from './task-dialogs';

type Item = Schemas['WorkItem'];
type Dialog = { kind: TaskReport; item: Item } | { kind: 'reading' | 'breakdown' | 'estimate' };

const BIG = { size: 'xl', h: 72, px: 'md' } as const;

/** One machine, for a tablet that stands at it. */
export function Station({ resource }: { resource: string }): ReactNode {
  const { id } = usePlant();
  const list = useQuery({
    queryKey: viewKey(id, 'resource', resource),
    queryFn: () =>
      answer(
        api.GET('/api/v1/plants/{id}/resources/{resource}', { params: { path: { id, resource }, query: { next: 4 } } }),
      ),
  });
  const actions = (
    <>
      <Button
        variant="default"
        size="md"
        component={Link}
        href={addressOf('/work-list', { resource })}
        leftSection={<Printer size={18} />}
      >
        Work list
      </Button>
      <Button
        variant="default"
        size="md"
        component={Link}
        href={addressOf('/operator')}
        leftSection={<LayoutGrid size={18} />}
      >
        Machines
      </Button>
    </>
  );
  return (
    <Page title={resource} actions={actions}>
      <Loaded query={list}>{(loaded) => <Work list={loaded} />}</Loaded>
    </Page>
  );
}

function Work({ list }: { list: Schemas['WorkList'] }): ReactNode {
  const [{ may, clock }, now, report] = [usePlant(), useNow(), useReport()];
  const [dialog, setDialog] = useState<Dialog>();
  const { resource, downUntil, toEmpty, now: running, next } = list;
  const [first, later] = [next.at(0), next.slice(1)];
  const act = may('operator') ? setDialog : undefined;
  const close = (): void => setDialog(undefined);
  const isBusy = running.reduce((units, item) => units + item.units, first?.units ?? 0) > list.capacity;
  return (
    <>
      {downUntil && (
        <Alert color="red" p="md">
          <Group justify="space-between">
            <Group gap="sm" fz="lg" fw={600}>
              <Wrench size={22} /> Down until {clock.brief(downUntil, now)}
            </Group>
            {act && (
              <Button size="lg" variant="default" ml="auto" onClick={() => act({ kind: 'estimate' })}>
                New estimate
              </Button>
            )}
            {act && (
              <Button
                size="lg"
                variant="default"
                loading={report.isPending}
                onClick={() =>
                  report.mutate({
                    events: [{ type: 'resource.up', resource }],
                    done: `${resource} is back in service.`,
                  })
                }
              >
                Back in service
              </Button>
            )}
          </Group>
        </Alert>
      )}
      {toEmpty !== null && (
        <Alert color="yellow" p="md">
          <Group justify="space-between">
            <Text size="lg" fw={600}>
              The product of {toEmpty} is left in {resource}. Empty it before the next start.
            </Text>
            {act && (
              <Button
                size="lg"
                variant="default"
                loading={report.isPending}
                onClick={() =>
                  report.mutate({ events: [{ type: 'vessel.emptied', resource }], done: `${resource} is empty.` })
                }
              >
                It is empty
              </Button>
            )}
          </Group>
        </Alert>
      )}
      <div className={classes.station}>
        <Stack gap="xs" component="section" aria-label="Now">
          <Title order={2} className={classes.caption}>
            Now
          </Title>
          {running.map((item) => (
            <Running key={taskKey(item)} item={item} act={act} />
          ))}
          {running.length === 0 && (
            <Paper>
              <Empty icon={Coffee} title="Nothing is running" />
            </Paper>
          )}
          {act && (
            <Group grow gap="sm" mt={4}>
              <Button
                {...BIG}
                variant="default"
                leftSection={<TestTube size={24} />}
                onClick={() => act({ kind: 'reading' })}
              >
                Reading
              </Button>
              <Button
                {...BIG}
                variant="default"
                c="var(--bad)"
                leftSection={<Wrench size={24} />}
                onClick={() => act({ kind: 'breakdown' })}
              >
                Breakdown
              </Button>
            </Group>
          )}
        </Stack>
        <Stack gap="xs" component="section" aria-label="Next">
          <Title order={2} className={classes.caption}>
            Next
          </Title>
          <Servicing list={list} />
          <Paper>
            {first ? (
              <Coming item={first} act={act} isBusy={isBusy} />
            ) : (
              <Empty icon={ListChecks} title="Nothing more is planned here" />
            )}
          </Paper>
          {later.length > 0 && (
            <Paper mt={4}>
              {later.map((item) => (
                <div key={taskKey(item)} className={classes.later}>
                  <Text fw={600} flex={1}>
                    {taskName(item)}{' '}
                    {item.expected && (
                      <Badge color="gray" component="span">
                        Expected
                      </Badge>
                    )}
                  </Text>
                  <Text c="dimmed">{clock.brief(item.start, now)}</Text>
                  {act && (
                    <Button
                      size="md"
                      variant="default"
                      aria-label={`Start ${taskName(item)}`}
                      onClick={() => act({ kind: 'start', item })}
                    >
                      Start
                    </Button>
                  )}
                </div>
              ))}
            </Paper>
          )}
        </Stack>
      </div>
      {dialog && 'item' in dialog && <TaskDialog kind={dialog.kind} task={dialog.item} onClose={close} />}
      {dialog?.kind === 'reading' && (
        <ReadingDialog batch={running.at(0)?.batch ?? (first?.waitingFor && first.batch)} large onClose={close} />
      )}
      {dialog?.kind === 'breakdown' && <BreakdownDialog list={list} onClose={close} />}
      {dialog?.kind === 'estimate' && <BreakdownDialog list={list} corrects onClose={close} />}
    </>
  );
}

interface CardProps {
  readonly item: Item;
  readonly act?: (dialog: Dialog) => void;
}

/** Its button is seldom wanted, so it is small and away from the others. */
function Heading({ item, act }: CardProps): ReactNode {
  const [{ clock }, now] = [usePlant(), useNow()];
  const kind = item.state === 'running' ? 'abort' : 'skip';
  const terms = [spokenQuantity(item.quantity, item.done), item.due && `due ${clock.brief(item.due, now)}`];
  return (
    <Group justify="space-between" align="start" wrap="nowrap">
      <div>
        <Title order={3} fz={30} lh={1.2}>
          {taskName(item)}
        </Title>
        <Text c="dimmed">
          {[item.recipe, item.mode, ...terms, item.expected && 'expected: this round may never come']
            .filter(Boolean)
            .join(' · ')}
        </Text>
      </div>
      {act && (
        <Button variant="default" size="md" flex="none" onClick={() => act({ kind, item })}>
          {capitalised(kind)}
        </Button>
      )}
    </Group>
  );
}

function Running({ item, act }: CardProps): ReactNode {
  const [{ clock }, now] = [usePlant(), useNow()];
  const [start, end] = [Date.parse(item.start), Date.parse(item.end)];
  return (
    <Paper p="lg">
      <Stack>
        <Heading item={item} act={act} />
        <div>
          <Progress
            size="lg"
            mb={6}
            value={end > now ? (100 * (now - start)) / (end - start) : 100}
            color={end > now ? undefined : 'yellow.7'}
            aria-label="Progress"
          />
          <Group justify="space-between" gap="xs">
            <Text c="dimmed">{clock.span(start, end, now)}</Text>
            <Text fw={600}>{end > now ? `${duration((end - now) / MINUTE)} left` : 'Due to end'}</Text>
          </Group>
        </div>
        {act && (
          <Group grow gap="sm">
            <Button
              {...BIG}
              color="teal"
              leftSection={<Check size={26} />}
              onClick={() => act({ kind: 'finish', item })}
            >
              Finish
            </Button>
            <Button
              {...BIG}
              variant="default"
              leftSection={<Timer size={24} />}
              onClick={() => act({ kind: 'delay', item })}
            >
              Delay
            </Button>
            {item.quantity !== null && (
              <Button {...BIG} variant="default" onClick={() => act({ kind: 'progress', item })}>
                Progress
              </Button>
            )}
          </Group>
        )}
      </Stack>
    </Paper>
  );
}

function Coming({ item, act, isBusy }: CardProps & { isBusy: boolean }): ReactNode {
  const [{ clock }, now] = [usePlant(), useNow()];
  const wait = (Date.parse(item.start) - now) / MINUTE;
  return (
    <Stack p="lg">
      <Heading item={item} act={act} />
      <Group justify="space-between" gap="xs" mt={18}>
        <Text c="dimmed">{clock.span(item.start, item.end, now)}</Text>
        <Text fw={600}>{wait >= 1 ? `In ${duration(wait)}` : 'Due to start'}</Text>
      </Group>
      {item.waitingFor && (
        <Alert color="yellow" icon={<Hourglass size={18} />} p="sm">
          {item.failed === undefined
            ? `Waiting for the laboratory’s ${item.waitingFor} reading.`
            : `The ${item.waitingFor} sample failed, at ${item.failed}. Waiting for a new one.`}
        </Alert>
      )}
      {act && (
        <Button
          {...BIG}
          variant={isBusy ? 'default' : 'filled'}
          leftSection={<Play size={22} fill="currentColor" />}
          onClick={() => act({ kind: 'start', item })}
        >
          Start
        </Button>
      )}
    </Stack>
  );
}
