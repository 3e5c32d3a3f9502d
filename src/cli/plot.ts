import type { Chart } from '../figure/chart.ts';
import { JobPage } from './browser/page.ts';
import { writeWhole } from './files.ts';

export const PLOT_FORMATS = ['png'] as const;

export async function writePlot(path: string, chart: Chart): Promise<void> {
  const page = await JobPage.open();
  try {
    const pieces: Uint8Array[] = [];
    await page.run('plot', chart, { onData: (_, data) => void pieces.push(new Uint8Array(data)) });
    await writeWhole(path, pieces);
  } finally {
    await page.close();
  }
}
