version: 1
title: Ring sensor for liquids
description: A ring holds its sample inside, as in Table 5.2 of the thesis on gallery-mode sensors.
frequency: { resonance: { polarization: WGH, order: 10 } }
structure:
  type: ring
  innerRadius: 4 mm
  radius: 5 mm
  height: 3 mm
  material: { permittivity: 14.8, lossTangent: 0.0001 }
  sample: { material: { permittivity: 2.33, lossTangent: 0.001 } }
  ground: { conductivity: 5.8e7 }
source: { type: mode }
view: { quantity: Ez.re }
