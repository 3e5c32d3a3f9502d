version: 1
title: Plane wave on a prolate spheroid
description: A glass spheroid twice as long as it is wide bends an oblique wave into a tilted focus.
wavelength: 1 µm
structure: { type: spheroid, equatorialRadius: 0.5 µm, polarRadius: 1 µm, material: { index: 1.5 } }
source: { type: plane-wave, direction: [1, 0, 2], polarization: [0, 1, 0] }
grid: { plane: xz, size: [3.6 µm, 4 µm] }
view: { quantity: E }
