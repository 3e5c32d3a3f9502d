// Turns the sites into the samples of a tile: all of E first, then all of H.

struct Params {
  job_count: u32,
  sample_count: u32,
}

// One row of samples within a patch.
struct Job {
  first_site: u32,
  first_sample: u32,
  width: u32,
  // the row's place in the patch, from −1 to 1
  down: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> jobs: array<Job>;
@group(0) @binding(2) var<storage> values: array<Field>;
@group(0) @binding(3) var<storage, read_write> samples: array<mat3x2f>;

fn store(index: u32, field: Field) {
  samples[index] = mat3x2f(field[0].xy, field[1].xy, field[2].xy);
  samples[params.sample_count + index] = mat3x2f(field[0].zw, field[1].zw, field[2].zw);
}

fn down_column(first: u32, weights: mat2x4f) -> Field {
  return values[first] * weights[0].x + values[first + 8u] * weights[0].y
    + values[first + 16u] * weights[0].z + values[first + 24u] * weights[0].w
    + values[first + 32u] * weights[1].x + values[first + 40u] * weights[1].y
    + values[first + 48u] * weights[1].z + values[first + 56u] * weights[1].w;
}

// For patches whose 8 × 8 sites are Chebyshev nodes.
@compute @workgroup_size(WORKGROUP)
fn interpolate(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.job_count) { return; }
  let job = jobs[id.x];
  let down = lagrange(job.down);
  let a = down_column(job.first_site, down);
  let b = down_column(job.first_site + 1u, down);
  let c = down_column(job.first_site + 2u, down);
  let d = down_column(job.first_site + 3u, down);
  let e = down_column(job.first_site + 4u, down);
  let f = down_column(job.first_site + 5u, down);
  let g = down_column(job.first_site + 6u, down);
  let h = down_column(job.first_site + 7u, down);
  let step = 2.0 / max(f32(job.width - 1u), 1.0);
  for (var column = 0u; column < job.width; column++) {
    let w = lagrange(f32(column) * step - 1.0);
    let low = a * w[0].x + b * w[0].y + c * w[0].z + d * w[0].w;
    let high = e * w[1].x + f * w[1].y + g * w[1].z + h * w[1].w;
    store(job.first_sample + column, low + high);
  }
}

// For sites that are samples already.
@compute @workgroup_size(WORKGROUP)
fn copy(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.job_count) { return; }
  let job = jobs[id.x];
  for (var column = 0u; column < job.width; column++) {
    store(job.first_sample + column, values[job.first_site + column]);
  }
}
