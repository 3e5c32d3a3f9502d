version: 1
title: Sapphire sphere loaded by a silicon prism
description: >-
  With all reflections between face and sphere, the prism shifts and widens the TE 8 line.
  In the dip the mode takes power from the beam and leaves a shadow in its reflection.
frequency: { resonance: { polarization: TE, order: 8, loaded: true } }
structure:
  type: sphere
  layers:
    - { radius: 2.5 mm, material: { index: [3.01, 0.0005] } }
source:
  type: prism-beam
  prism: { index: 3.42 }
  waist: 2 mm
  gap: 0.6 mm
  incidence: 33 deg
  polarization: s
grid: { plane: xy, center: [0, -2.25 mm, 0], size: [15 mm, 13 mm] }
view: { quantity: Ez.re, range: [-2, 2] }
