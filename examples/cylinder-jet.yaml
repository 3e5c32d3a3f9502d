version: 1
title: Jet behind a cylinder
description: A plastic rod focuses a plane wave to a line that is narrower than the wavelength.
frequency: 500 GHz
structure: { type: cylinder, radius: 2.5 mm, material: { index: 1.6 } }
source: { type: plane-wave, direction: [1, 0, 0], polarization: [0, 0, 1] }
