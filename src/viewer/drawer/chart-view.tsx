import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { Chart } from '../../figure/chart.ts';
import { drawChart } from '../../figure/chart-figure.ts';
import type { Task } from '../task.ts';
import { boxStyle, isDark, paintOnPage, UNIT } from '../theme.ts';

/** Room for the axes, in the units of the marks. */
const MARGINS = [120, 72];

interface ChartViewProps {
  readonly chart: Chart;
  readonly label: string;
  /** What lies over the first panel; `left` gives the CSS place of an x value. */
  readonly over?: (left: (value: number) => string) => ComponentChildren;
  onPick?(value: number): void;
}

export function ChartView({ chart, label, over, onPick }: ChartViewProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSignal([600, 200]);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => (size.value = [contentRect.width, contentRect.height]));
    observer.observe(canvas.current as HTMLCanvasElement);
    return () => observer.disconnect();
  }, [size]);
  const [width, height] = size.value.map((length, axis) => Math.max(60, length / UNIT - MARGINS[axis]));
  const figure = useMemo(
    () => drawChart(chart, width, height / chart.panels.length - 12 * (chart.panels.length - 1)),
    [chart, width, height],
  );
  const dark = isDark.value;
  useEffect(() => paintOnPage(canvas.current as HTMLCanvasElement, figure.marks), [figure, dark]);
  const [box] = figure.boxes;
  return (
    <div class="chart">
      <canvas ref={canvas} role="img" aria-label={label} />
      <div
        class={onPick ? 'plot picks' : 'plot'}
        style={boxStyle(box, UNIT)}
        onPointerUp={(event) =>
          event.target === event.currentTarget &&
          onPick?.(figure.x.value(event.offsetX / event.currentTarget.clientWidth))
        }
      >
        {over?.((value) => `${100 * figure.x.place(value)}%`)}
      </div>
    </div>
  );
}

export function TaskStatus({ task }: { task: Task }) {
  return (
    <>
      {task.isBusy.value && (
        <>
          <progress aria-label="Progress" value={task.share.value || undefined} />
          <button type="button" onClick={task.cancel}>
            Stop
          </button>
        </>
      )}
      <span class="hint" role="status">
        {task.message.value}
      </span>
    </>
  );
}

export function Entry({ label, name, value }: { label: string; name: string; value: string | number }) {
  return (
    <label>
      {label} <input key={value} name={name} defaultValue={String(value)} spellcheck={false} autocomplete="off" />
    </label>
  );
}

export function entriesOf(event: SubmitEvent): Record<string, string> {
  event.preventDefault();
  return Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement)) as Record<string, string>;
}
