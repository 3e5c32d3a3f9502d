// Adds plane waves to the sites, one by one.
// Lengths are split into a whole and a fractional part, so that phases stay exact far from the origin.

struct Params { site_count: u32, wave_count: u32 }

struct Site {
  whole: vec3i,
  index: u32,
  fraction: vec3f,
}

struct Wave {
  // the wave vector in 2⁻³² turns per unit length, and what rounding left of it
  turns: vec3i,
  // along the third axis, per unit length
  decay: f32,
  remainder: vec3f,
  amplitude: Field,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> sites: array<Site>;
@group(0) @binding(2) var<storage> waves: array<Wave>;
@group(0) @binding(3) var<storage, read_write> values: array<Field>;

const RUN = 32u;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.site_count) { return; }
  let site = sites[id.x];
  let position = vec3f(site.whole) + site.fraction;
  // Summing in short runs keeps the rounding of many like terms from piling up.
  var sum = Field();
  for (var first = 0u; first < params.wave_count; first += RUN) {
    var run = Field();
    for (var at = first; at < min(first + RUN, params.wave_count); at++) {
      let wave = waves[at];
      let coarse = dot(bitcast<vec3u>(wave.turns), bitcast<vec3u>(site.whole));
      let fine = dot(vec3f(wave.turns), site.fraction) + dot(wave.remainder, position);
      run += field_times(wave.amplitude, exp(-wave.decay * position.z) * phasor(coarse + bitcast<u32>(i32(fine))));
    }
    sum += run;
  }
  values[site.index] += sum;
}
