version: 1
title: The gallery mode in 3D
description: The lobes of the TE 8 mode run round the sphere's equator, as isosurfaces of the field along the axis.
frequency: { resonance: { polarization: TE, order: 8 } }
structure:
  type: sphere
  layers:
    - { radius: 2.5 mm, material: { index: 3.01 } }
source: { type: mode }
grid: { type: volume, size: [6.4 mm, 6.4 mm, 5.2 mm], samples: [80, 80, 65] }
view: { quantity: Ez.re, isosurface: 0.45, camera: { elevation: 38 deg, zoom: 1.05 } }
