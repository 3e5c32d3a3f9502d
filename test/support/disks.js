/** A scene from the `inputs` of a row of the thesis's tables. */
export function sensor(
  {
    innerRadius,
    radius,
    height,
    permittivity,
    sampleHeight,
    samplePermittivity,
    order,
    diskLossTangent,
    sampleLossTangent,
    conductivity,
  },
  model = 'dwm',
) {
  const material = { permittivity: samplePermittivity, lossTangent: sampleLossTangent };
  return {
    frequency: { resonance: { polarization: 'WGH', order } },
    structure: {
      ...(innerRadius
        ? { type: 'ring', innerRadius, sample: { material } }
        : { type: 'disk', sample: { height: sampleHeight, material } }),
      radius,
      height,
      material: { permittivity, lossTangent: diskLossTangent },
      ground: conductivity ? { conductivity } : 'pec',
      model,
    },
  };
}

export const DISK = {
  radius: 5e-3,
  height: 1e-3,
  permittivity: 14.8,
  sampleHeight: 4e-3,
  samplePermittivity: 2.33,
  order: 10,
};
export const RING = { ...DISK, innerRadius: 4e-3, height: 3e-3 };
export const FEED = {
  type: 'image-guide',
  guide: { width: 1e-3, height: 2.1e-3, material: { permittivity: 9.8 } },
  gap: 5e-4,
};
