import type { PlaneGrid } from '../../field/grid.ts';
import type { Box } from '../../figure/drawing.ts';
import { addScaled, dot, subtract, type Vec3 } from '../../math/vector.ts';
import { guideOf } from '../../physics/guide.ts';
import type { Scene } from '../../scene/schema.ts';
import { edit, scene } from '../state.ts';
import { ARROWS, currentWindow, degrees, pinned } from './moves.ts';
import { axesOf, lengthText, placeOf, pointAt } from './window.ts';

interface Handle {
  readonly name: string;
  readonly point: Vec3;
  /** The edits that put it at a point of the window. */
  moveTo(point: Vec3): Record<string, unknown>;
}

function handlesOf(current: Scene, window: PlaneGrid): Handle[] {
  const { source } = current;
  const text = (value: number) => lengthText(value, window.size[0] / 1000);
  const normal = axesOf(window)[2];
  const free = (name: string, path: string, point: Vec3): Handle => ({
    name,
    point,
    moveTo: (target) => ({ [path]: addScaled(target, normal, dot(subtract(point, target), normal)).map(text) }),
  });
  if (source && 'focus' in source) return [free('Drag the beam', 'source.focus', source.focus)];
  if (source?.type === 'dipole') return [free('Drag the dipole', 'source.position', source.position)];
  if (source?.type !== 'prism-beam' || Math.abs(normal[2]) < 0.999) return [];
  const [{ point: foot, direction }] = guideOf(current).rays;
  return [
    {
      name: 'Tilt the beam',
      point: addScaled(foot, direction, -0.27 * Math.min(...window.size)),
      moveTo: ([x, y]) => ({ 'source.incidence': degrees(Math.min(1.5, Math.max(0, Math.atan2(-x, foot[1] - y)))) }),
    },
    {
      name: 'Set the gap',
      point: [window.center[0] + 0.3 * window.size[0], foot[1], 0],
      moveTo: ([, y]) => ({ 'source.gap': text(Math.max(0, source.gap + foot[1] - y)) }),
    },
  ];
}

/** The beam's axis, and buttons that move the source by pointer or by the arrow keys. */
export function Handles({ window, box }: { window: PlaneGrid; box: Box }) {
  const toPixels = (point: Vec3): number[] =>
    placeOf(window, point).map((share, axis) => share * (axis === 0 ? box.width : box.height));
  const move = (handle: Handle, place: readonly number[]): void => {
    const flat = currentWindow();
    // A grid that chooses itself would follow the source.
    const fixed = flat && !scene.peek().grid?.size ? pinned(flat.plane) : {};
    edit(
      {
        ...fixed,
        ...handle.moveTo(
          pointAt(
            window,
            place.map((share) => Math.max(0, Math.min(1, share))),
          ),
        ),
      },
      handle.name,
    );
  };
  const reach = 3 * Math.max(...window.size);
  return (
    <>
      <svg class="guides" aria-hidden="true">
        {guideOf(scene.value).rays.map(({ point, direction, range }) => {
          const [[x1, y1], [x2, y2]] = range.map((distance) =>
            toPixels(addScaled(point, direction, Math.max(-reach, Math.min(reach, distance)))),
          );
          return scene.value.source?.type !== 'plane-wave' && <line key={range[0]} x1={x1} y1={y1} x2={x2} y2={y2} />;
        })}
      </svg>
      {handlesOf(scene.value, window).map((handle) => {
        const [left, top] = toPixels(handle.point);
        return (
          <button
            key={handle.name}
            type="button"
            class="handle"
            hidden={left < 0 || top < 0 || left > box.width || top > box.height}
            style={{ left: `${left}px`, top: `${top}px` }}
            onPointerDown={(event) => {
              event.stopPropagation();
              event.currentTarget.setPointerCapture(event.pointerId);
            }}
            onPointerMove={(event) => {
              if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
              const area = (event.currentTarget.parentElement as HTMLElement).getBoundingClientRect();
              move(handle, [(event.clientX - area.left) / area.width, (event.clientY - area.top) / area.height]);
            }}
            onKeyDown={(event) => {
              if (!(event.key in ARROWS)) return;
              event.preventDefault();
              event.stopPropagation();
              move(
                handle,
                placeOf(window, handle.point).map((share, axis) => share + 0.01 * ARROWS[event.key][axis]),
              );
            }}
          >
            <span>{handle.name}</span>
          </button>
        );
      })}
    </>
  );
}
