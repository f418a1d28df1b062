import { assignMachines } from './assigning';

function machinesOf(runs: [start: number, end: number, wanted: number][], busyUntil: number[]) {
  const taken: number[] = [];
  assignMachines(
    runs.map(([start, end, wanted], index) => ({ start, end, wanted, take: (machine) => (taken[index] = machine) })),
    busyUntil,
  );
  return taken;
}

it('leaves each task on its machine where that is free', () => {
  expect(
    machinesOf(
      [
        [0, 5, 1],
        [0, 5, 0],
        [5, 9, 1],
      ],
      [0, 0],
    ),
  ).toEqual([1, 0, 1]);
});

it('moves a task to the machine that no other wants meanwhile', () => {
  // Machine 0 is still running, and the second task wants machine 1.
  expect(
    machinesOf(
      [
        [0, 5, 0],
        [2, 6, 1],
      ],
      [3, 0, 0],
    ),
  ).toEqual([2, 1]);
});
