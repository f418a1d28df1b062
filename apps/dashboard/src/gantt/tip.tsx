import type { ReactNode } from 'react';
import { MINUTE } from '../time/clock';
import { amount, duration, LOOK_NAMES, taskName } from '../words/words';
import classes from './gantt.module.css';
import { barUnder, type Point } from './gestures';
import { rowsWithin, within } from './rows';
import { AXIS, type Scene } from './scene';

/** Says what is under the pointer. */
export function Tip({ scene, point, height }: { scene: Scene; point: Point; height: number }): ReactNode {
  const [title, ...lines] = linesAt(scene, point).filter(Boolean);
  if (!title) return null;
  const { x, y } = point;
  const across = x > scene.view.width - 260 ? { right: scene.view.width - x + 12 } : { left: x + 12 };
  const down = y > height - 120 ? { bottom: height - y + 12 } : { top: y + 16 };
  return (
    <div className={classes.tip} style={{ ...across, ...down }} role="tooltip">
      <b>{title}</b>
      {lines.map((line, index) => (
        <div key={index}>{line}</div>
      ))}
    </div>
  );
}

function linesAt(scene: Scene, point: Point): (string | false | undefined)[] {
  const { layout, view, clock, now, marks } = scene;
  const bar = barUnder(scene, point);
  if (bar) {
    const { task, start, end, look } = bar;
    const was = marks.get(bar.key)?.was;
    return [
      taskName(task),
      `${clock.span(start, end, now)} · ${duration((end - start) / MINUTE)}`,
      [
        look === 'expected' ? 'Expected: this round may never come' : LOOK_NAMES[look],
        task.on,
        task.mode,
        task.pinned && 'pinned',
      ]
        .filter(Boolean)
        .join(' · '),
      bar.late && `Ends ${duration((end - (layout.dues.get(task.batch) ?? end)) / MINUTE)} after the batch is due`,
      task.waitingFor &&
        (task.failed === undefined
          ? `Waits for the ${task.waitingFor} reading`
          : `Its ${task.waitingFor} sample failed`),
      task.holdsUntil && `Stays in its vessel until ${clock.brief(task.holdsUntil, now)}`,
      was && `Moved from ${clock.brief(was.start, now)}${was.on === task.on ? '' : ` on ${was.on}`}`,
    ];
  }
  const [time, row] = [view.timeAt(point.x), rowsWithin(layout, point.rowY, point.rowY).at(0)];
  if (!row || row.kind === 'heading' || point.y < AXIS) return [];
  if (row.kind !== 'tasks') {
    const step = within(row.steps, time, time).at(-1);
    return step ? [`${row.label}: ${amount(step.value)} ${row.note ?? ''}`, clock.brief(time, now)] : [];
  }
  const [changeover, offShift] = [within(row.changeovers, time, time).at(0), within(row.offShift, time, time).at(0)];
  const upkeep = within(row.upkeep, time, time).at(0);
  if (upkeep) return [`Upkeep: ${upkeep.label}`, clock.span(upkeep.start, upkeep.end, now)];
  const down = row.shortages.find(({ cause, start, end }) => cause === 'down' && start <= time && time < end);
  const span = changeover ?? down ?? offShift;
  const title = changeover ? `Changeover ${changeover.label}` : `${row.label} is ${down ? 'down' : 'off shift'}`;
  return span ? [title, clock.span(span.start, span.end, now)] : [];
}
