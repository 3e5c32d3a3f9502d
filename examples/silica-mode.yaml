version: 1
title: Optical mode of a silica microsphere
description: >-
  TE 280 of a sphere 100 µm across, with four lobes about the equator. Its radiation Q is 1e37,
  so no beam can be tuned to it; the mode source draws it all the same.
frequency: { resonance: { polarization: TE, order: 280, radialOrder: 2 } }
structure:
  type: sphere
  layers:
    - { radius: 50 µm, material: { index: 1.45 } }
source: { type: mode, m: 277 }
grid: { plane: xz, center: [46 µm, 0, 0], size: [20 µm, 26 µm] }
view: { quantity: E }
