import type { Page } from 'puppeteer-core';
import { adapterKinds, startBrowser } from './browser/launch.ts';
import { serveSite } from './server.ts';

export interface ViewerTiming {
  /** The median, from a change of the sapphire scene to its preview. */
  readonly seconds: number;
  /** The longest that the page did not answer. */
  readonly longestTaskSeconds: number;
  /** Fields computed for a change of colour map and of scale. */
  readonly fieldsForColors: number;
  /** The page's heap and its GPU buffers and textures, after a tenth of the changes and after all. */
  readonly megabytes: readonly [number, number];
}

const CHANGES = 500;

/** Runs in the page before its scripts: keeps count of the GPU memory that is not destroyed yet. */
export function countGpuMemory(): void {
  const live = new Map<object, number>();
  const watch = <Made extends { destroy(): void }>(made: Made, bytes: number): Made => {
    const destroy = made.destroy.bind(made);
    live.set(made, bytes);
    made.destroy = () => {
      live.delete(made);
      destroy();
    };
    return made;
  };
  const { createBuffer, createTexture } = GPUDevice.prototype;
  GPUDevice.prototype.createBuffer = function (descriptor) {
    return watch(createBuffer.call(this, descriptor), descriptor.size);
  };
  GPUDevice.prototype.createTexture = function (descriptor) {
    const texture = createTexture.call(this, descriptor);
    return watch(texture, 4 * texture.width * texture.height * texture.depthOrArrayLayers);
  };
  Object.assign(globalThis, { gpuBytes: () => [...live.values()].reduce((sum, bytes) => sum + bytes, 0) });
}

/** Runs in the page: moves the beam, and resolves with the seconds until the picture is in this state. */
export function moveBeam(step: number, state: string): Promise<number> {
  const stage = document.querySelector('.stage') as HTMLElement;
  const input = document.getElementById('source.focus.1') as HTMLInputElement;
  const [start, fields] = [performance.now(), stage.dataset.fields];
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (stage.dataset.progress !== state || stage.dataset.fields === fields) return;
      observer.disconnect();
      resolve((performance.now() - start) / 1000);
    });
    observer.observe(stage, { attributes: true });
    input.value = `${-3 - step / 200} mm`;
    input.dispatchEvent(new Event('change', { bubbles: true }));
  });
}

export async function megabytesOf(page: Page): Promise<number> {
  await (await page.createCDPSession()).send('HeapProfiler.collectGarbage');
  const gpu = await page.evaluate(() => (globalThis as unknown as { gpuBytes(): number }).gpuBytes());
  return (gpu + ((await page.metrics()).JSHeapUsedSize ?? 0)) / 1e6;
}

export async function timeViewer(): Promise<ViewerTiming> {
  const server = await serveSite(new Map());
  const { browser, stop } = await startBrowser(adapterKinds()[0]);
  try {
    const page = await browser.newPage();
    await page.setViewport({ width: 1366, height: 768 });
    await page.evaluateOnNewDocument(countGpuMemory);
    await page.goto(server.url);
    await page.waitForSelector('.stage[data-progress=sharp]');
    const longest = await page.evaluateHandle(() => {
      const seen = { seconds: 0 };
      new PerformanceObserver((list) => {
        for (const { duration } of list.getEntries()) seen.seconds = Math.max(seen.seconds, duration / 1000);
      }).observe({ type: 'longtask' });
      return seen;
    });
    const times: number[] = [];
    const sizes: number[] = [];
    for (let step = 1; step <= CHANGES; step++) {
      if (step !== CHANGES / 10 && step !== CHANGES) {
        times.push(await page.evaluate(moveBeam, step, 'preview'));
        continue;
      }
      await page.evaluate(moveBeam, step, 'sharp');
      sizes.push(await megabytesOf(page));
    }
    const fields = () => page.$eval('.stage', (stage) => Number((stage as HTMLElement).dataset.fields));
    const before = await fields();
    await page.select('[aria-label="Colour map"]', 'viridis');
    await page.locator('button::-p-text(Log)').click();
    await new Promise((resolve) => setTimeout(resolve, 1000));
    return {
      seconds: times.sort((a, b) => a - b)[times.length >> 1],
      longestTaskSeconds: (await longest.jsonValue()).seconds,
      fieldsForColors: (await fields()) - before,
      megabytes: [sizes[0], sizes[1]],
    };
  } finally {
    server.close();
    await stop();
  }
}
