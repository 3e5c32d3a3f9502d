// Adds waves that do not vary along z. Each site takes only those that reach it, which come first.
// Lengths are split as in `wave-sums.wgsl`.

struct Params {
  // for each of ψ, Aₓ and Aᵧ, what it adds to (E, H)
  along: vec4f,
  across: vec4f,
  site_count: u32,
}

struct Site {
  whole: vec2i,
  fraction: vec2f,
  index: u32,
  wave_count: u32,
}

struct Wave {
  turns: vec2i,
  remainder: vec2f,
  decay: vec2f,
  psi: vec2f,
  // Aₓ, then Aᵧ
  curl: vec4f,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> sites: array<Site>;
@group(0) @binding(2) var<storage> waves: array<Wave>;
@group(0) @binding(3) var<storage, read_write> values: array<Field>;

fn scaled(weights: vec4f, z: vec2f) -> vec4f {
  return weights * z.x + times_i(weights) * z.y;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.site_count) { return; }
  let site = sites[id.x];
  let position = vec2f(site.whole) + site.fraction;
  var psi = vec2f();
  var curl = vec4f();
  for (var at = 0u; at < site.wave_count; at++) {
    let wave = waves[at];
    let coarse = dot(bitcast<vec2u>(wave.turns), bitcast<vec2u>(site.whole));
    let fine = dot(vec2f(wave.turns), site.fraction) + dot(wave.remainder, position);
    let z = exp(-dot(wave.decay, position)) * phasor(coarse + bitcast<u32>(i32(fine)));
    psi += wave.psi * z.x + vec2f(-wave.psi.y, wave.psi.x) * z.y;
    curl += scaled(wave.curl, z);
  }
  values[site.index] += Field(scaled(params.across, curl.xy), scaled(params.across, curl.zw), scaled(params.along, psi));
}
