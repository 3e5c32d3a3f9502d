version: 1
title: Disk sensor with a tablet
description: >-
  A ceramic disk on a ground plane feels the sample on its top through the tail of its WGH 10 mode.
  From the thesis on gallery-mode sensors, Table 5.1.
frequency: { resonance: { polarization: WGH, order: 10 } }
structure:
  type: disk
  radius: 5 mm
  height: 1 mm
  material: { permittivity: 14.8, lossTangent: 0.0001 }
  sample: { height: 4 mm, material: { permittivity: 2.33, lossTangent: 0.001 } }
  ground: { conductivity: 5.8e7 }
source: { type: mode }
grid: { plane: xz, center: [4.4 mm, 0, 1 mm], size: [4 mm, 2.6 mm] }
