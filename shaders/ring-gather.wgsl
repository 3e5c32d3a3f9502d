// Adds the field of a ring table to the sites.

struct Params {
  axes: mat3x3f,
  site_count: u32,
  table_length: u32,
  // the highest m, for `synthesize`; log₂ of the table's length, for `interpolate`
  extent: u32,
}

struct Site {
  index: u32,
  first_ring: u32,
  // the place between the panel's edges, from −1 to 1
  across: f32,
  azimuth: u32,
  // likewise along z, in a cell
  up: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> sites: array<Site>;
@group(0) @binding(2) var<storage> table: array<Field>;
@group(0) @binding(3) var<storage, read_write> values: array<Field>;

// The six-point kernel of `src/gpu/kernel.ts`.
fn kernel(offsets: vec3f) -> vec3f {
  return exp(13.8 * (sqrt(max(1.0 - offsets * offsets / 9.0, vec3f(0.0))) - 1.0));
}

fn along_ring(ring: u32, low: vec3u, high: vec3u, low_weights: vec3f, high_weights: vec3f) -> Field {
  let first = ring * params.table_length;
  return table[first + low.x] * low_weights.x + table[first + low.y] * low_weights.y
    + table[first + low.z] * low_weights.z + table[first + high.x] * high_weights.x
    + table[first + high.y] * high_weights.y + table[first + high.z] * high_weights.z;
}

fn across_panel(first_ring: u32, azimuth: u32, radial: mat2x4f) -> Field {
  let cell = azimuth >> (32u - params.extent);
  let fraction = f32(azimuth << params.extent) * 0x1p-32f;
  let wrap = vec3u(params.table_length - 1u);
  let low = (cell - vec3u(2u, 1u, 0u)) & wrap;
  let high = (cell + vec3u(1u, 2u, 3u)) & wrap;
  let low_weights = kernel(fraction + vec3f(2.0, 1.0, 0.0));
  let high_weights = kernel(fraction - vec3f(1.0, 2.0, 3.0));
  var inner = radial[0];
  var outer = radial[1];
  var sum = Field();
  for (var ring = first_ring; ring < first_ring + 4u; ring++) {
    sum += along_ring(ring, low, high, low_weights, high_weights) * inner.x
      + along_ring(ring + 4u, low, high, low_weights, high_weights) * outer.x;
    inner = inner.yzwx;
    outer = outer.yzwx;
  }
  return sum;
}

// The table holds samples in φ, on the eight Chebyshev rings of each panel.
@compute @workgroup_size(WORKGROUP)
fn interpolate(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.site_count) { return; }
  let site = sites[id.x];
  let sum = across_panel(site.first_ring, site.azimuth, lagrange(site.across));
  values[site.index] += from_cylindrical(sum, site.azimuth, params.axes);
}

// The same for cells of the meridian plane, each a stack of eight panels.
@compute @workgroup_size(WORKGROUP)
fn interpolate_cells(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.site_count) { return; }
  let site = sites[id.x];
  let radial = lagrange(site.across);
  let axial = lagrange(site.up);
  var sum = Field();
  for (var level = 0u; level < 8u; level++) {
    sum += across_panel(site.first_ring + 8u * level, site.azimuth, radial) * axial[level / 4u][level % 4u];
  }
  values[site.index] += from_cylindrical(sum, site.azimuth, params.axes);
}

// The table holds Fourier coefficients, and each site has a ring of its own.
@compute @workgroup_size(WORKGROUP)
fn synthesize(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.site_count) { return; }
  let site = sites[id.x];
  let first = site.first_ring * params.table_length;
  var sum = table[first];
  for (var m = 1u; m <= params.extent; m++) {
    let turn = phasor(m * site.azimuth);
    let plus = table[first + m];
    let minus = table[first + params.table_length - m];
    sum += (plus + minus) * turn.x + field_times_i(plus - minus) * turn.y;
  }
  values[site.index] += from_cylindrical(sum, site.azimuth, params.axes);
}
