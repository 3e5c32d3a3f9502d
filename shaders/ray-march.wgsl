fn march(
  levels: texture_3d<f32>,
  smoothing: sampler,
  palette: texture_2d<f32>,
  eye: vec3f,
  exit: vec3f,
  half_size: vec3f,
  nearest_solid: f32,
  neutral: f32,
  density: f32,
  threshold: f32
) -> vec4f {
  // Walks one ray through the box, front to back, and returns premultiplied colour. Strength is the distance from the
  // `neutral` level: it glows in proportion to its cube, and is a solid surface where it passes `threshold`.
  let ray = normalize(exit - eye);
  let entries = (-sign(ray) * half_size - eye) / select(ray, vec3f(1e-9), abs(ray) < vec3f(1e-9));
  let near = max(0.0, max(entries.x, max(entries.y, entries.z)));
  let far = min(length(exit - eye), nearest_solid);
  let counts = vec3f(textureDimensions(levels));
  let to_texture = (counts - 1.0) / counts / (2.0 * half_size);
  let cell = 2.0 * half_size / (counts - 1.0);
  let step = 0.7 * max(cell.x, max(cell.y, cell.z));

  var sum = vec4f();
  var before = 0.0;
  for (var distance = far - floor((far - near) / step) * step; distance < far + 0.5 * step && far > near && sum.a < 0.98; distance += step) {
    var place = (eye + distance * ray) * to_texture + 0.5;
    var level = textureSampleLevel(levels, smoothing, place, 0.0).r;
    let strength = abs(level - neutral) / (1.0 - neutral);
    var opacity = 1.0 - exp(-density * strength * strength * strength * step);
    var light = 1.0;
    if (strength > threshold) {
      place -= ray * to_texture * step * (strength - threshold) / (strength - before) * f32(distance - step > near);
      var slope = vec3f();
      for (var axis = 0; axis < 3; axis++) {
        var shift = vec3f();
        shift[axis] = 1.0 / counts[axis];
        slope[axis] = textureSampleLevel(levels, smoothing, place + shift, 0.0).r - textureSampleLevel(levels, smoothing, place - shift, 0.0).r;
      }
      let facing = abs(dot(normalize(slope / cell + 1e-9), normalize(ray + vec3f(0.0, 0.0, -0.45))));
      level = neutral + sign(level - neutral) * threshold * (1.0 - neutral);
      light = 0.3 + 0.75 * facing + 0.3 * pow(facing, 40.0);
      opacity = 1.0;
    }
    let color = textureLoad(palette, vec2u(u32(round(255.0 * level)), 0u), 0).rgb;
    sum += (1.0 - sum.a) * opacity * vec4f(min(color * light, vec3f(1.0)), 1.0);
    before = strength;
  }
  return sum;
}
