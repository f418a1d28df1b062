import { stepName } from '../words/words';
import { drawBody, stampOf } from './bar-body';
import { barsWithin, laneBox, within, type Bar, type TaskRow } from './rows';
import { drawBadge, edgesOf, FONTS, hatchOf, outline, widthOf, type Pen, type Scene } from './scene';
import { Strokes } from './strokes';

/** Signs that say what the colours say. Each lies in a box of 10 pixels, centred on its line. */
const SIGNS = {
  done: new Path2D('M0.5 0.3L1.6 -0.8L3.7 1.3L8.4 -3.6L9.5 -2.5L3.7 3.5Z'),
  running: new Path2D('M1.5 -4.2L8.8 0L1.5 4.2Z'),
  pinned: new Path2D('M2.3 -5H7.7V-3.7H6.9V-0.9L8.6 0.8V1.9H5.6L5 5.6L4.4 1.9H1.4V0.8L3.1 -0.9V-3.7H2.3Z'),
  waiting: new Path2D('M1.5 -4.5H8.5V-3L5.7 0L8.5 3V4.5H1.5V3L4.3 0L1.5 -3Z'),
};
const SIGN_PIXELS = 13;
/** Below this a bar is a plain stroke: corners and edges would not show, and there may be thousands. */
const LEAST_DETAILED = 7;
/** Below this no name fits, so most bars are only a body. */
const LEAST_NAMED = 18;
const FAINT = 0.42;

export function drawBars(pen: Pen, scene: Scene, row: TaskRow, seen: { top: number; bottom: number }): void {
  const { view, palette, matches } = scene;
  drawUpkeep(pen, scene, row);
  drawChangeovers(pen, scene, row);
  pen.font = FONTS.label;
  const [plain, faint] = [new Strokes(), new Strokes()];
  row.lanes.forEach((lane, index) => {
    const { top, height } = laneBox(row, index);
    if (top > seen.bottom || top + height < seen.top) return;
    let filledTo = -Infinity;
    for (const bar of barsWithin(lane, view.from, view.to)) {
      const [left, right] = edgesOf(bar, view);
      const isFaint = matches !== undefined && !matches(bar.task);
      const isThin = right - left < LEAST_DETAILED;
      // Of the bars that share one pixel, the first stands for all, unless another is what someone looks for.
      if (isThin && Math.max(right, left + 1) <= filledTo && !bar.late && (isFaint || !matches)) continue;
      if (!isThin || bar.leaves > bar.end) pen.globalAlpha = isFaint ? FAINT : 1;
      if (bar.leaves > bar.end) drawHold(pen, scene, bar, top, height);
      if (isThin) {
        const ink = palette.inks[bar.hue][bar.look];
        const inset = bar.look === 'expected' ? height / 4 : 0;
        (isFaint ? faint : plain).add(
          bar.late ? palette.bad : ink.edge,
          left,
          top + inset,
          Math.max(1, right - left - 1),
          height - 2 * inset,
        );
      } else if (right - left < LEAST_NAMED && isUnsigned(bar)) {
        const ink = palette.inks[bar.hue][bar.look];
        pen.drawImage(stampOf(ink, bar.look, right - left - 1, height), left, top, right - left - 1, height);
      } else drawBar(pen, scene, bar, left, top, right - left - 1, height);
      filledTo = Math.max(right, left + 1);
    }
  });
  faint.draw(pen, FAINT);
  plain.draw(pen, 1);
  if (row.due !== undefined) drawDue(pen, scene, row, row.due);
}

function isUnsigned({ task, look, late }: Bar): boolean {
  return (look === 'certain' || look === 'expected') && !late && !task.pinned && !task.waitingFor;
}

export function drawBar(pen: Pen, scene: Scene, bar: Bar, x: number, y: number, width: number, height: number): void {
  const { palette, view, now } = scene;
  const { task, look, late } = bar;
  // Light text on a faint bar could not be read.
  const ink = palette.inks[bar.hue][look === 'running' && pen.globalAlpha < 0.5 ? 'certain' : look];
  drawBody(pen, ink, look, { x, y, width, height }, late ? palette.bad : undefined);
  if (look === 'running') {
    pen.fillStyle = ink.edge;
    pen.beginPath();
    const thickness = height < 20 ? 2 : 4;
    pen.roundRect(x, y + height - thickness, Math.max(0, Math.min(width, view.xOf(now) - x)), thickness, [0, 0, 0, 4]);
    pen.fill();
  }

  const pad = width < 60 ? 3 : 6;
  let left = Math.max(x, 0) + pad;
  const [right, middle] = [Math.min(x + width, view.width) - 2, y + height / 2];
  const step = stepName(task);
  const [long, short] =
    bar.row.batch === undefined
      ? [`${task.batch} ${step}`, task.batch]
      : task.on
        ? [`${step} · ${task.on}`, step]
        : [step, task.step];
  const fits = (text: string, more: number = 0): boolean =>
    right - left > 12 && left + more + widthOf(pen, text, FONTS.label) <= right;
  const sign = (path: Path2D, colour: string): void => {
    if (left + 9 > right) return;
    pen.fillStyle = colour;
    pen.translate(left, middle);
    pen.fill(path, 'evenodd');
    pen.translate(-left, -middle);
    left += SIGN_PIXELS;
  };
  if (task.pinned) sign(SIGNS.pinned, ink.text);
  if (task.waitingFor) sign(SIGNS.waiting, ink.text);
  // The name comes first, since the fill tells the state too.
  if ((look === 'done' || look === 'running') && (fits(short, SIGN_PIXELS) || !fits(short)))
    sign(SIGNS[look], ink.text);
  const label = fits(long) ? long : fits(short) ? short : undefined;
  pen.fillStyle = ink.text;
  if (label !== undefined) pen.fillText(label, left, middle + 0.5);
  // On the corner, since the last task of a batch is often too short for both a sign and a name.
  if (late && width >= 12) drawBadge(pen, '!', x + width - 3, y + height - 2, palette.bad, palette.surface);
}

/** The product stays in its vessel. */
function drawHold(pen: Pen, { view, palette }: Scene, bar: Bar, top: number, height: number): void {
  const [left, right] = edgesOf({ start: bar.end, end: bar.leaves }, view);
  pen.fillStyle = palette.inks[bar.hue][bar.look].edge;
  pen.fillRect(left - 1, top + height / 2 - 2, right - left, 4);
  pen.fillRect(right - 3, top + height / 2 - 6, 2, 12);
}

/** A changeover may lie within one, and is drawn over it. */
function drawUpkeep(pen: Pen, { view, palette }: Scene, row: TaskRow): void {
  const { top, height } = laneBox(row, 0);
  for (const upkeep of within(row.upkeep, view.from, view.to)) {
    const [left, right] = edgesOf(upkeep, view);
    if (right - left < 3) continue;
    outline(pen, left + 0.5, top + 0.5, right - left - 2, height - 1, 3);
    pen.strokeStyle = upkeep.isDone ? palette.changeover : palette.upkeep;
    pen.fillStyle = hatchOf(pen, pen.strokeStyle, true);
    pen.fill();
    pen.stroke();
  }
}

function drawChangeovers(pen: Pen, { view, palette }: Scene, row: TaskRow): void {
  const { top, height } = laneBox(row, 0);
  const inset = Math.floor(height / 5);
  for (const changeover of within(row.changeovers, view.from, view.to)) {
    const [left, right] = edgesOf(changeover, view);
    if (right - left < 3) continue;
    outline(pen, left + 0.5, top + inset + 0.5, right - left - 2, height - 2 * inset - 1, 2);
    pen.fillStyle = hatchOf(pen, palette.changeover, true);
    pen.strokeStyle = palette.changeover;
    pen.fill();
    pen.stroke();
  }
}

function drawDue(pen: Pen, { view, palette }: Scene, { top, height, isTrouble }: TaskRow, due: number): void {
  const x = Math.round(view.xOf(due));
  if (x < -10 || x > view.width + 10) return;
  pen.fillStyle = isTrouble ? palette.bad : palette.dimmed;
  pen.fill(new Path2D(`M${x - 5} ${top}h10l-4 6v${height - 7}h-2v${7 - height}Z`));
}
