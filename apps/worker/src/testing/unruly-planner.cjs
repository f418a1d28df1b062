// Stands in for a planner's thread, since no real plant is known to hang or crash one. A repair does as it is told.
const { parentPort, threadId } = process.getBuiltinModule('node:worker_threads');

let lent;

parentPort.on('message', ({ id, planner, method, args: [order] }) => {
  if (method === 'search') parentPort.postMessage({ planner, isSearching: true });
  if (method === 'lend') lent = order;
  if (order === 'crash') process.exit(1);
  while (order === 'hang');
  parentPort.postMessage({ id, result: order === 'say what was lent' ? lent : threadId });
});
