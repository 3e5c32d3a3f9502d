// One row of fields times eight columns of complex factors. Two such products sum an angular spectrum on a plane.

struct Params {
  job_count: u32,
  term_count: u32,
  result_stride: u32,
}

struct Job {
  first_source: u32,
  first_factor: u32,
  first_result: u32,
  // one bit for each of the eight results that is wanted
  mask: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> jobs: array<Job>;
@group(0) @binding(2) var<storage> source: array<Field>;
@group(0) @binding(3) var<storage> factors: array<mat4x4f>;
@group(0) @binding(4) var<storage, read_write> result: array<Field>;

fn add_result(job: Job, column: u32, sum: Field) {
  if (((job.mask >> column) & 1u) != 0u) {
    result[job.first_result + column * params.result_stride] += sum;
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.job_count) { return; }
  let job = jobs[id.x];
  // Constant indices keep the sums in registers.
  var sums: array<Field, 8>;
  for (var term = 0u; term < params.term_count; term++) {
    let field = source[job.first_source + term];
    let turned = field_times_i(field);
    let z = factors[job.first_factor + term];
    sums[0] += field * z[0].x + turned * z[0].y;
    sums[1] += field * z[0].z + turned * z[0].w;
    sums[2] += field * z[1].x + turned * z[1].y;
    sums[3] += field * z[1].z + turned * z[1].w;
    sums[4] += field * z[2].x + turned * z[2].y;
    sums[5] += field * z[2].z + turned * z[2].w;
    sums[6] += field * z[3].x + turned * z[3].y;
    sums[7] += field * z[3].z + turned * z[3].w;
  }
  add_result(job, 0u, sums[0]);
  add_result(job, 1u, sums[1]);
  add_result(job, 2u, sums[2]);
  add_result(job, 3u, sums[3]);
  add_result(job, 4u, sums[4]);
  add_result(job, 5u, sums[5]);
  add_result(job, 6u, sums[6]);
  add_result(job, 7u, sums[7]);
}
