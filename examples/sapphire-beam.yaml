version: 1
title: Sapphire sphere in an offset beam
description: >-
  A Gaussian beam passes beside a sapphire sphere and feeds its TE 8 whispering-gallery mode,
  which grows to 83 times the beam's field. Santamaría Botello et al. (2017), Fig. 6.
frequency: { resonance: { polarization: TE, order: 8 } }
structure:
  type: sphere
  layers:
    - { radius: 2.5 mm, material: { index: 3.01 } }
source:
  type: gaussian-beam
  waist: 4.09087 mm
  focus: [0, -5.446 mm, 0]
  direction: [1, 0, 0]
  polarization: [0, 0, 1]
grid: { plane: xy, size: 15 mm, samples: 1024 }
view: { quantity: E, scale: log }
