version: 1
title: Dipole beside a sapphire sphere
description: A dipole 0.3 mm off the surface, tuned to TM 8, pours nearly all its power into a standing gallery mode.
frequency: { resonance: { polarization: TM, order: 8 } }
structure:
  type: sphere
  layers:
    - { radius: 2.5 mm, material: { index: [3.01, 0.002] } }
source: { type: dipole, position: [2.8 mm, 0, 0], moment: [1e-20, 0, 0] }
grid: { plane: xy, size: 9 mm }
view: { quantity: E }
