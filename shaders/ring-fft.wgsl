// One stage of Stockham's FFT, with the sign exp(+imφ), on every ring of a table.

struct Params {
  thread_count: u32,
  table_length: u32,
  // the length of the transforms that are finished already
  span: u32,
  radix: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> source: array<Field>;
@group(0) @binding(2) var<storage, read_write> result: array<Field>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.thread_count) { return; }
  let part = params.table_length / params.radix;
  let span = params.span;
  let j = id.x & (part - 1u);
  let k = j & (span - 1u);
  let read = (id.x - j) * params.radix + j;
  let write = (id.x - k) * params.radix + k;
  let turns = k * (0x80000000u / (span * params.radix / 2u));
  let a = source[read];
  let b = field_times(source[read + part], phasor(turns));
  if (params.radix == 2u) {
    result[write] = a + b;
    result[write + span] = a - b;
    return;
  }
  let c = field_times(source[read + 2u * part], phasor(2u * turns));
  let d = field_times(source[read + 3u * part], phasor(3u * turns));
  let turned = field_times_i(b - d);
  result[write] = (a + c) + (b + d);
  result[write + span] = (a - c) + turned;
  result[write + 2u * span] = (a + c) - (b + d);
  result[write + 3u * span] = (a - c) - turned;
}
