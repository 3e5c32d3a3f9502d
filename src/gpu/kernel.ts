import { gaussLegendre } from '../math/quadrature.ts';

/**
 * The "exponential of semicircle" kernel (Barnett, Magland and af Klinteberg, 2019).
 * On a grid twice as fine as the band needs, a kernel of w points interpolates to about 10^(1−w),
 * once the spectrum is divided by the kernel's transform.
 */
export class Kernel {
  private readonly samples: readonly { x: number; weight: number }[];

  constructor(readonly width: number) {
    this.samples = gaussLegendre(0, width / 2, 24).map(({ x, weight }) => ({ x, weight: 2 * weight * this.at(x) }));
  }

  /** `offset` is in grid steps. */
  at(offset: number): number {
    return Math.exp(2.3 * this.width * (Math.sqrt(Math.max(0, 1 - ((2 * offset) / this.width) ** 2)) - 1));
  }

  /** `frequency` is in cycles per grid step, at most 1/4. */
  transform(frequency: number): number {
    return this.samples.reduce((sum, { x, weight }) => sum + weight * Math.cos(2 * Math.PI * frequency * x), 0);
  }
}
