import { afterAll, beforeAll } from 'vitest';
import { launchBrowser } from '../../src/cli/index.ts';

/** One real browser for the file. If it cannot start, or loses its device, the tests fail. */
export function useGpu() {
  const gpu = {};
  beforeAll(async () => {
    gpu.backend = await launchBrowser();
  });
  afterAll(() => gpu.backend?.close());
  return gpu;
}
