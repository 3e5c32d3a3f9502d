// Adds waves that do not vary along z. Each site takes only those that reach it, which come first.
// Lengths are split as in `wave-sums.wgsl`.

struct Params {
  // what ψ and A add to (E, H)
  along: vec4f,
  across: vec4f,
  site_count: u32,
}

struct Site {
  whole: vec2i,
  fraction: vec2f,
  index: u32,
  // the number of waves, times 256, plus a bit for each of the eight sites of a row that is wanted
  work: u32,
}

struct Wave {
  turns: vec2i,
  remainder: vec2f,
  decay: vec2f,
  psi: vec2f,
  // Aₓ, then Aᵧ
  curl: vec4f,
  // the wave's change from one site of a row to the next
  step: vec2f,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> sites: array<Site>;
@group(0) @binding(2) var<storage> waves: array<Wave>;
@group(0) @binding(3) var<storage, read_write> values: array<Field>;

fn scaled(weights: vec4f, z: vec2f) -> vec4f {
  return weights * z.x + times_i(weights) * z.y;
}

fn times(a: vec2f, b: vec2f) -> vec2f {
  return a * b.x + vec2f(-a.y, a.x) * b.y;
}

fn wave_at(wave: Wave, site: Site) -> vec2f {
  let position = vec2f(site.whole) + site.fraction;
  let coarse = dot(bitcast<vec2u>(wave.turns), bitcast<vec2u>(site.whole));
  let fine = dot(vec2f(wave.turns), site.fraction) + dot(wave.remainder, position);
  return exp(-dot(wave.decay, position)) * phasor(coarse + bitcast<u32>(i32(fine)));
}

// Aₓ, Aᵧ and ψ
alias Sums = mat3x2f;

fn share(wave: Wave, z: vec2f) -> Sums {
  return Sums(times(wave.curl.xy, z), times(wave.curl.zw, z), times(wave.psi, z));
}

fn store(site: Site, column: u32, sums: Sums) {
  if (((site.work >> column) & 1u) != 0u) {
    values[site.index + column] +=
      Field(scaled(params.across, sums[0]), scaled(params.across, sums[1]), scaled(params.along, sums[2]));
  }
}

@compute @workgroup_size(WORKGROUP)
fn single(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.site_count) { return; }
  let site = sites[id.x];
  var sums = Sums();
  for (var at = 0u; at < (site.work >> 8u); at++) {
    let wave = waves[at];
    sums += share(wave, wave_at(wave, site));
  }
  store(site, 0u, sums);
}

// Eight evenly spaced sites at one height share a wave's exponential.
@compute @workgroup_size(WORKGROUP)
fn row(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.site_count) { return; }
  let site = sites[id.x];
  // Constant indices keep the sums in registers.
  var sums: array<Sums, 8>;
  for (var at = 0u; at < (site.work >> 8u); at++) {
    let wave = waves[at];
    var z = wave_at(wave, site);
    sums[0] += share(wave, z);
    z = times(z, wave.step);
    sums[1] += share(wave, z);
    z = times(z, wave.step);
    sums[2] += share(wave, z);
    z = times(z, wave.step);
    sums[3] += share(wave, z);
    z = times(z, wave.step);
    sums[4] += share(wave, z);
    z = times(z, wave.step);
    sums[5] += share(wave, z);
    z = times(z, wave.step);
    sums[6] += share(wave, z);
    z = times(z, wave.step);
    sums[7] += share(wave, z);
  }
  store(site, 0u, sums[0]);
  store(site, 1u, sums[1]);
  store(site, 2u, sums[2]);
  store(site, 3u, sums[3]);
  store(site, 4u, sums[4]);
  store(site, 5u, sums[5]);
  store(site, 6u, sums[6]);
  store(site, 7u, sums[7]);
}
