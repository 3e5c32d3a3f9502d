import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { PointResult, PointTask } from '../study/sweep/point.ts';
import { PACKAGE_ROOT } from './package.ts';

const MOST_THREADS = 256;

/** Lends `work` a function that computes points on a pool of threads. */
export async function onThreads<Result>(
  work: (runPoint: (task: PointTask) => Promise<PointResult>) => Promise<Result>,
  threads = availableParallelism(),
): Promise<Result> {
  const { Tinypool } = await import('tinypool');
  const maxThreads = Math.max(1, Math.min(MOST_THREADS, threads));
  const filename = pathToFileURL(join(PACKAGE_ROOT, 'dist', 'lib', 'sweep-worker.js')).href;
  const pool = new Tinypool({
    filename,
    minThreads: Math.min(4, maxThreads),
    maxThreads,
    idleTimeout: 60_000,
    concurrentTasksPerWorker: 2,
  });
  try {
    return await work((task) => pool.run(task));
  } finally {
    await pool.destroy();
  }
}
