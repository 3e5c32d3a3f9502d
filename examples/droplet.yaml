version: 1
title: Photonic nanojet behind a water drop
description: A drop 6 µm across focuses green light into a jet narrower than the wavelength.
wavelength: 532 nm
structure:
  type: sphere
  layers:
    - { radius: 3 µm, material: { index: 1.33 } }
source: { type: plane-wave, direction: [1, 0, 0], polarization: [0, 0, 1] }
grid: { plane: xy, center: [1.5 µm, 0, 0], size: [12 µm, 8 µm] }
view: { quantity: E }
