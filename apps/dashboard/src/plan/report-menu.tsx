import { Button, Menu } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { Task } from '../api/types';
import { TaskDialog, type TaskReport } from '../operator/task-dialogs';
import { capitalised } from '../words/words';

/** The only way to report a task that uses no resource, since it is at no operator's machine. */
export function ReportMenu({ task }: { task: Task }): ReactNode {
  const [chosen, setChosen] = useState<TaskReport>();
  const kinds: TaskReport[] =
    task.state === 'planned' ? ['start', 'defer', 'skip'] : ['finish', 'progress', 'delay', 'abort'];
  return (
    <>
      <Menu position="top-start" width={140} shadow="md">
        <Menu.Target>
          <Button variant="default" px="sm" mr="auto">
            Report
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {kinds.map((kind) => (
            <Menu.Item key={kind} onClick={() => setChosen(kind)}>
              {capitalised(kind)}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      {chosen && <TaskDialog kind={chosen} task={task} onClose={() => setChosen(undefined)} />}
    </>
  );
}
