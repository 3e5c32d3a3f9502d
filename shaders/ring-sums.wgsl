// The sum over n of the spherical waves, for one ring (r, θ) and one pair ±m.
// It leaves the ring's Fourier coefficients, in components along (ρ, φ, z).

struct Params {
  ring_count: u32,
  row_count: u32,
  table_length: u32,
  vacuum_admittance: f32,
}

struct Ring {
  // 1 − |cos θ|, which keeps θ exact near the poles
  versine: f32,
  sin_theta: f32,
  cos_theta: f32,
  // versine/sin θ
  half_tangent: f32,
  first_radial: u32,
  // the highest n and, above bit 16, the highest m that matter on this ring
  limits: u32,
}

struct Row {
  m: u32,
  first_step: u32,
  // undoes the smoothing of the later interpolation
  gain: f32,
}

// Each vec4f of coefficients or radial functions holds TE, then TM.
struct Step { recurrence: vec4f, plus: vec4f, minus: vec4f }
struct Radial { value: vec4f, slope: vec4f, over_x: vec4f }

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> rings: array<Ring>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> steps: array<Step>;
@group(0) @binding(4) var<storage> radials: array<Radial>;
// The Legendre function of n = m is start.x·2^(40·start.y).
@group(0) @binding(5) var<storage> starts: array<vec2f>;
@group(0) @binding(6) var<storage, read_write> table: array<Field>;

struct Sums { pi_value: vec4f, tau_value: vec4f, pi_slope: vec4f, tau_slope: vec4f, radial: vec4f }

fn times_each(a: vec4f, b: vec4f) -> vec4f {
  return a * b.xxzz + times_i(a) * b.yyww;
}

fn add_order(sums: Sums, coefficients: vec4f, radial: Radial, q: f32, tau: f32, degree: f32) -> Sums {
  let value = times_each(coefficients, radial.value);
  let slope = times_each(coefficients, radial.slope);
  return Sums(
    sums.pi_value + value * q,
    sums.tau_value + value * tau,
    sums.pi_slope + slope * q,
    sums.tau_slope + slope * tau,
    sums.radial + times_each(coefficients, radial.over_x) * (q * degree),
  );
}

// TE waves have E along M and H along N, TM waves the reverse: hence the swaps.
fn assemble(sums: Sums, ring: Ring, m: f32, hemisphere: f32) -> Field {
  let r = sums.radial.zwxy * select(ring.sin_theta, 1.0, m == 0.0);
  let theta = m * times_i(sums.pi_value) + hemisphere * sums.tau_slope.zwxy;
  let phi = m * times_i(sums.pi_slope.zwxy) - hemisphere * sums.tau_value;
  let units = vec4f(1.0, 1.0, vec2f(params.vacuum_admittance));
  return Field(
    units * (r * ring.sin_theta + theta * ring.cos_theta),
    units * phi,
    units * (r * ring.cos_theta - theta * ring.sin_theta),
  );
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.ring_count * params.row_count) { return; }
  let ring_index = id.x % params.ring_count;
  let ring = rings[ring_index];
  let row = rows[id.x / params.ring_count];
  if (row.m > ring.limits >> 16u) { return; }

  // q is p/sin θ, or p itself for m = 0. The recurrence runs on its differences (Reinsch's form):
  // the plain one would lose n² ulps near the poles.
  let m = f32(row.m);
  let hemisphere = select(1.0, -1.0, ring.cos_theta < 0.0);
  let versine = select(ring.versine, ring.half_tangent, row.m == 0u);
  let stride = select(1.0, ring.sin_theta, row.m == 0u);
  var q = starts[id.x].x;
  var underflow = starts[id.x].y;
  var difference = 0.0;
  var plus = Sums();
  var minus = Sums();
  for (var order = row.m; order <= (ring.limits & 0xffffu); order++) {
    let step = steps[row.first_step + order - row.m];
    let radial = radials[ring.first_radial + order];
    let n = f32(order);
    let visible = select(0.0, 1.0, underflow == 0.0);
    let tau = visible * ((m - n * versine) * q + (n - m) * difference);
    plus = add_order(plus, step.plus, radial, visible * q, tau, n * (n + 1.0));
    minus = add_order(minus, step.minus, radial, visible * q, tau, n * (n + 1.0));

    difference = step.recurrence.y * difference - step.recurrence.z * versine * q;
    q = step.recurrence.x * q + stride * difference;
    let grown = underflow < 0.0 && abs(q) > 1.0;
    let factor = hemisphere * select(1.0, 0x1p-40f, grown);
    q *= factor;
    difference *= factor;
    underflow += select(0.0, 1.0, grown);
  }
  let first = ring_index * params.table_length;
  table[first + row.m] = assemble(plus, ring, m, hemisphere) * row.gain;
  if (row.m > 0u) {
    table[first + params.table_length - row.m] = assemble(minus, ring, -m, hemisphere) * row.gain;
  }
}
