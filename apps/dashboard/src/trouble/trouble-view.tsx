import { Anchor, Button, Group, Paper, SegmentedControl, Skeleton, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { Bell, BellOff, Check, FlaskConical, ShieldCheck, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { answer, api } from '../api/client';
import { queries } from '../api/queries';
import type { Schemas } from '../api/types';
import { answerKey, viewKey } from '../live/live-plan';
import { useNow, usePlant } from '../live/plant';
import { useAlerts } from '../live/reads';
import { notifyFailure } from '../live/reports';
import { addressOf } from '../shell/address';
import { Page } from '../shell/page';
import { Pager } from '../states/pager';
import { Empty, Loaded, WithPlan } from '../states/states';
import { amount, stepName } from '../words/words';
import classes from './trouble.module.css';

type Violation = Schemas['Violation'];

const LIMITS: Readonly<Record<Violation['kind'], string>> = {
  deadline: 'A deadline is missed',
  rule: 'A rule is broken',
  pin: 'A pin cannot be kept',
  maxWait: 'Product waits too long',
  tank: 'A tank passes its limit',
  hold: 'A vessel cannot be held',
};
const ALERTS: Readonly<Record<Schemas['AlertKind'], string>> = {
  rounds: 'Rounds',
  downtime: 'Breakdown',
  order: 'Out of order',
  deadline: 'Deadline',
  maxWait: 'Waited too long',
  pin: 'Pin',
  tank: 'Tank',
  rule: 'Rule',
  name: 'Unknown name',
  unsafe: 'Unsafe start',
  upkeep: 'Upkeep overdue',
  failed: 'Failed sample',
  vessel: 'Vessel to empty',
  overrun: 'Overrun',
  reading: 'Reading overdue',
  feed: 'Feed',
  planning: 'Planning',
};
const PAGE_ROWS = 25;
const MOST_LINKS = 8;

export function TroubleView(): ReactNode {
  return (
    <Page title="Trouble" lead="Limits that the plan cannot keep, and things on the floor that someone should know of.">
      <Paper component="section" aria-label="Broken limits">
        <Title order={2} p="md" py="sm">
          Broken limits
        </Title>
        <WithPlan>{({ violations }) => <Violations violations={violations} />}</WithPlan>
      </Paper>
      <Alerts />
    </Page>
  );
}

const keyOf = ({ kind, batch, step, round, rule, scope, tank }: Violation): string =>
  JSON.stringify([kind, batch, step, round, rule, scope, tank]);

function Violations({ violations }: { violations: readonly Violation[] }): ReactNode {
  const { id, path } = usePlant();
  const [rows, setRows] = useState(PAGE_ROWS);
  const why = useQuery({
    queryKey: answerKey(id, 'violations', violations.map(keyOf).join()),
    queryFn: () => answer(api.GET('/api/v1/plants/{id}/violations', { params: { path } })),
    enabled: violations.length > 0,
  });
  const cures = new Map(why.data?.violations.map((violation) => [keyOf(violation), violation.cures]));
  if (violations.length === 0)
    return (
      <Empty icon={ShieldCheck} color="teal" title="Every limit holds">
        The plan keeps all deadlines, rules, pins, waits and tank levels.
      </Empty>
    );
  return (
    <>
      {violations.slice(0, rows).map((violation, index) => (
        <div key={index} className={classes.entry}>
          <ThemeIcon color="red" variant="light" size={32}>
            <TriangleAlert size={17} />
          </ThemeIcon>
          <Stack gap={6} flex={1} maw={820}>
            <div>
              <Title order={3}>{LIMITS[violation.kind]}</Title>
              <Text size="sm">{violation.message}</Text>
            </div>
            <Links about={violation} />
            {why.isPending && <Skeleton h={44} role="status" aria-label="Looking for cures" />}
            {why.error && !why.data && (
              <Text size="sm" c="dimmed">
                No cure could be looked for. {why.error.message}
              </Text>
            )}
            {cures.get(keyOf(violation))?.map(({ message, events }) => (
              <div key={message} className={classes.cure}>
                {message}
                {events.length > 0 && (
                  <Button
                    component={Link}
                    href={addressOf('/what-if', { try: JSON.stringify(events) })}
                    size="xs"
                    variant="default"
                    flex="none"
                    leftSection={<FlaskConical size={14} />}
                  >
                    Try it
                  </Button>
                )}
              </div>
            ))}
          </Stack>
        </div>
      ))}
      {violations.length > rows && (
        <Button variant="subtle" size="xs" m={6} onClick={() => setRows(rows + PAGE_ROWS)}>
          Show more ({amount(violations.length - rows)})
        </Button>
      )}
    </>
  );
}

function Links({
  about,
}: {
  about: Pick<Violation, 'batches' | 'resources' | 'batch' | 'step' | 'round'> & { kind: string };
}): ReactNode {
  const { batch, step, round = null, kind } = about;
  const known = usePlant().document.resources ?? {};
  const links = [
    ...about.batches
      .slice(0, MOST_LINKS)
      .map((id) =>
        id === batch && step !== undefined
          ? [`${id} ${stepName({ step, round })} in the plan`, addressOf('/plan', { batch, step, round })]
          : [`${id} in the plan`, addressOf('/plan', { batch: id })],
      ),
    ...about.resources
      .filter((id) => Object.hasOwn(known, id))
      .slice(0, MOST_LINKS)
      .map((resource) => [`Work on ${resource}`, addressOf('/operator', { resource })]),
    ...(kind === 'rule' ? [['Quotas', addressOf('/quotas')]] : []),
  ];
  return (
    <Group gap="2px 16px">
      {links.map(([name, address]) => (
        <Anchor key={address} component={Link} href={address} size="sm" fw={550}>
          {name}
        </Anchor>
      ))}
    </Group>
  );
}

function Alerts(): ReactNode {
  const [{ id, path, may, clock }, now] = [usePlant(), useNow()];
  const [show, setShow] = useState('New');
  const [pages, setPages] = useState<number[]>([]);
  const alerts = useAlerts(PAGE_ROWS + 1, show === 'New' ? false : undefined, pages.at(-1));
  const acknowledge = useMutation({
    mutationFn: async (which: { number: number } | { upTo: number }): Promise<unknown> =>
      'upTo' in which
        ? answer(api.POST('/api/v1/plants/{id}/alerts/acknowledge', { params: { path }, body: which }))
        : answer(api.POST('/api/v1/plants/{id}/alerts/{number}/acknowledge', { params: { path: { id, ...which } } })),
    onSuccess: () => queries.invalidateQueries({ queryKey: viewKey(id, 'alerts') }),
    onError: notifyFailure,
  });
  const newest = alerts.data?.unacknowledged && pages.length === 0 ? alerts.data.alerts.at(0) : undefined;
  return (
    <Paper component="section" aria-label="Alerts">
      <Group p="md" py="sm" gap="sm">
        <Title order={2} mr="auto">
          Alerts
        </Title>
        {may('operator') && newest && (
          <Button size="xs" variant="default" onClick={() => acknowledge.mutate({ upTo: newest.number })}>
            Acknowledge all
          </Button>
        )}
        <SegmentedControl
          size="xs"
          aria-label="Show"
          data={['New', 'All']}
          value={show}
          onChange={(value) => (setShow(value), setPages([]))}
        />
      </Group>
      <Loaded query={alerts} rows={3}>
        {({ alerts: list }) => (
          <>
            {list.length === 0 && (
              <Empty icon={BellOff} title={show === 'New' ? 'No new alerts' : 'There has been no alert'}>
                Overruns, breakdowns under running work and overdue readings show here.
              </Empty>
            )}
            {list.slice(0, PAGE_ROWS).map((alert) => (
              <div key={alert.number} className={classes.entry}>
                <ThemeIcon color={alert.acknowledged ? 'gray' : 'yellow'} variant="light" size={32}>
                  {alert.acknowledged ? <Check size={17} /> : <Bell size={17} />}
                </ThemeIcon>
                <Stack gap={2} flex={1}>
                  <Group gap="xs">
                    <Title order={3}>{ALERTS[alert.kind]}</Title>
                    <Text size="xs" c="dimmed">
                      {clock.brief(alert.at, now)}
                      {alert.acknowledged && ` · acknowledged by ${alert.acknowledged.by}`}
                    </Text>
                  </Group>
                  <Text size="sm">{alert.message}</Text>
                  <Links about={alert} />
                </Stack>
                {may('operator') && !alert.acknowledged && (
                  <Button size="xs" variant="default" onClick={() => acknowledge.mutate({ number: alert.number })}>
                    Acknowledge
                  </Button>
                )}
              </div>
            ))}
            <Pager
              pages={pages}
              onChange={setPages}
              next={list.length > PAGE_ROWS ? list[PAGE_ROWS - 1].number : undefined}
            />
          </>
        )}
      </Loaded>
    </Paper>
  );
}
