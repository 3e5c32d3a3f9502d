import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { SceneInput } from '../scene/schema.ts';
import { type SweepOptions, type SweepTable, sweep } from '../study/sweep/sweep.ts';
import { PACKAGE_ROOT } from './package.ts';

/** A sweep with its points spread over threads. */
export async function sweepInParallel(
  scene: SceneInput,
  options: SweepOptions,
  threads = availableParallelism(),
): Promise<SweepTable> {
  const { Tinypool } = await import('tinypool');
  const count = Math.max(1, Math.min(threads, options.vary.reduce((product, axis) => product * axis.count, 4) || 1));
  const filename = pathToFileURL(join(PACKAGE_ROOT, 'dist', 'lib', 'sweep-worker.js')).href;
  const pool = new Tinypool({ filename, minThreads: count, maxThreads: count, concurrentTasksPerWorker: 2 });
  try {
    return await sweep(scene, { ...options, runPoint: (task) => pool.run(task) });
  } finally {
    await pool.destroy();
  }
}
