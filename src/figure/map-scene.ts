import { float, ivec2, mix, textureLoad, uv, vec2 } from 'three/tsl';
import { DataTexture, Mesh, MeshBasicNodeMaterial, OrthographicCamera, PlaneGeometry } from 'three/webgpu';
import { isPhase } from '../scene/view.ts';
import type { ColorScale } from './color-scale.ts';
import { COLORMAP_STEPS, colormapBytes } from './colormaps.ts';
import type { ScalarMap } from './scalar-map.ts';
import type { Stage } from './stage.ts';

/** Colours a map. Its edge samples fall on the centres of the edge pixels, so equal sizes match one to one. */
export async function colorMap(
  stage: Stage,
  map: ScalarMap,
  colors: ColorScale,
  width: number,
  height: number,
): Promise<ImageData> {
  const last = vec2(map.samples[0] - 1, map.samples[1] - 1);
  const place = uv()
    .mul(vec2(width, height))
    .floor()
    .div(vec2(width - 1, height - 1))
    .mul(last);
  const at = (corner: typeof place) => textureLoad(map.texture, ivec2(corner.min(last))).r;
  const low = place.floor();
  const share = place.sub(low);
  const along = (row: number) => mix(at(low.add(vec2(0, row))), at(low.add(vec2(1, row))), share.x);
  // Blending across the jump from π to −π would paint a false line.
  const value = isPhase(colors.quantity) ? at(place.round()) : mix(along(0), along(1), share.y);

  const [from, to] = colors.scale === 'log' ? colors.range.map(Math.log) : colors.range;
  const scaled = colors.scale === 'log' ? value.max(float(1e-37)).log() : value;
  const step = scaled
    .sub(from)
    .div(to - from)
    .clamp(0, 1)
    .mul(COLORMAP_STEPS - 1)
    .round();
  const palette = new DataTexture(new Uint8Array(colormapBytes(colors.colormap).buffer), COLORMAP_STEPS, 1);
  palette.needsUpdate = true;

  const material = new MeshBasicNodeMaterial({ depthTest: false });
  material.fragmentNode = textureLoad(palette, ivec2(vec2(step, 0)));
  const mesh = new Mesh(new PlaneGeometry(2, 2), material);
  try {
    return await stage.snapshot(mesh, new OrthographicCamera(-1, 1, 1, -1, -1, 1), width, height);
  } finally {
    for (const resource of [material, mesh.geometry, palette]) resource.dispose();
  }
}
