version: 1
title: Sapphire sphere on a silicon lens, first order
description: >-
  The beam's evanescent tail feeds the TE 8 mode 28 times as well as a free beam of equal power.
  As in Santamaría Botello et al. (2017), Fig. 8, the lens does not act back on the mode.
frequency: { resonance: { polarization: TE, order: 8 } }
structure:
  type: sphere
  layers:
    - { radius: 2.5 mm, material: { index: 3.01 } }
source:
  type: prism-beam
  prism: { index: 3.42 }
  waist: 4.09087 mm
  gap: 0.204543 mm
  incidence: 33.4 deg
  polarization: s
  amplitude: 0.540738
  reflections: false
grid: { plane: xy, center: [0, -1.5 mm, 0], size: [15 mm, 12 mm] }
view: { quantity: E, scale: log, range: [0.1, 2200] }
