const tasks = new Set<() => void>();

process.on('exit', () => {
  for (const task of tasks) task();
});

/** Runs a synchronous task when the process ends, or earlier through the returned function; once either way. */
export function atExit(task: () => void): () => void {
  tasks.add(task);
  return () => {
    if (tasks.delete(task)) task();
  };
}
