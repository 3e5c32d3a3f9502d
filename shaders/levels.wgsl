// Turns a volume's values into places on the colour bar, in a texture that the ray marcher can filter.

struct Params {
  size: vec3u,
  is_log: u32,
  // the ends of the colour bar; their logarithms on a log scale
  ends: vec2f,
}

@group(0) @binding(0) var<uniform> params: Params;
// The samples in order, folded into rows.
@group(0) @binding(1) var values: texture_2d<f32>;
@group(0) @binding(2) var levels: texture_storage_3d<rgba16float, write>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = params.size;
  if (id.x >= size.y * size.z) { return; }
  let columns = textureDimensions(values).x;
  for (var x = 0u; x < size.x; x++) {
    let sample = id.x * size.x + x;
    let value = textureLoad(values, vec2u(sample % columns, sample / columns), 0).r;
    let scaled = select(value, log(max(value, 1e-37)), params.is_log != 0u);
    let level = clamp((scaled - params.ends.x) / (params.ends.y - params.ends.x), 0.0, 1.0);
    textureStore(levels, vec3u(x, id.x % size.y, id.x / size.y), vec4f(level));
  }
}
