version: 1
title: Gold nanosphere in glass
description: The dipole plasmon of a gold sphere 50 nm across piles the field up on its two sides.
wavelength: 550 nm
medium: { index: 1.5 }
structure:
  type: sphere
  layers:
    - { radius: 25 nm, material: { index: [0.43, 2.455] } }
source: { type: plane-wave }
grid: { plane: xz, size: 120 nm }
view: { quantity: E2, colormap: magma }
