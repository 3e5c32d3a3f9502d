version: 1
title: Vortex beam on a sphere
description: A Laguerre-Gauss beam of charge 6 hands its angular momentum to a mode that circles the beam's axis.
frequency: { resonance: { polarization: TE, order: 7 } }
structure:
  type: sphere
  layers:
    - { radius: 2.5 mm, material: { index: [3.01, 0.003] } }
source: { type: laguerre-gauss-beam, waist: 3.5 mm, charge: 6, polarization: [1, [0, 1], 0] }
grid: { plane: xy, size: 22 mm }
view: { quantity: Ez.re, range: [-0.6, 0.6] }
