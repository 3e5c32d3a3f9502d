import { Complex } from 'complex.js';
import { z } from 'zod';
import { type ComplexPair, fromPair, magnitude } from '../math/complex.ts';
import { LIMITS } from './limits.ts';
import { choice, complex, flag, keys, quantity } from './values.ts';

const SIGN_CONVENTION =
  'The time factor here is exp(−iωt), so a positive value absorbs; data written for exp(+jωt) have the other sign. ' +
  'Flip the sign, or add "gain": true if the material amplifies.';

interface Problem {
  readonly key: string;
  readonly message: string;
}

function indexProblem(key: string, index: Complex): Problem | undefined {
  const size = magnitude(index);
  if (size >= LIMITS.minIndex && size <= LIMITS.maxIndex) return undefined;
  const cure = size > 1 ? 'Use "pec" for a perfect conductor.' : 'Add a little loss to a material with ε = 0.';
  return { key, message: `the size of the refractive index must lie between 1e-6 and 1e6. ${cure}` };
}

function report(problem: Problem | undefined, context: z.RefinementCtx): void {
  if (problem) context.addIssue({ code: 'custom', path: [problem.key], message: problem.message });
}

const byIndex = keys({ index: complex(), gain: flag().optional() }).superRefine(({ index, gain }, context) => {
  if (index[0] < 0) report({ key: 'index', message: 'the real part cannot be negative.' }, context);
  else if (index[1] < 0 && !gain) {
    report({ key: 'index', message: `a negative imaginary part amplifies. ${SIGN_CONVENTION}` }, context);
  } else report(indexProblem('index', fromPair(index)), context);
});

const byPermittivity = keys({
  permittivity: complex(),
  lossTangent: quantity().optional(),
  gain: flag().optional(),
}).superRefine(({ permittivity, lossTangent = 0, gain }, context) => {
  if (lossTangent !== 0 && permittivity[1] !== 0) {
    report({ key: 'lossTangent', message: 'the permittivity is complex already. Give the loss once.' }, context);
  } else if (!gain && (lossTangent < 0 || permittivity[1] < 0)) {
    const [key, subject] = lossTangent < 0 ? ['lossTangent', 'loss tangent'] : ['permittivity', 'imaginary part'];
    report({ key, message: `a negative ${subject} amplifies. ${SIGN_CONVENTION}` }, context);
  } else report(indexProblem('permittivity', indexOfPermittivity(permittivity, lossTangent)), context);
});

const FORMS = '{"index": n} or {"permittivity": ε, "lossTangent": t}';

/** A material that waves can enter. */
export const mediumSchema = z.union([byIndex, byPermittivity], { error: `expected ${FORMS}.` });
export const materialSchema = z.union([choice(['pec']), byIndex, byPermittivity], {
  error: `expected "pec", ${FORMS}.`,
});

export type Medium = z.output<typeof mediumSchema>;
export type Material = z.output<typeof materialSchema>;

function indexOfPermittivity([re, im]: ComplexPair, lossTangent: number): Complex {
  return new Complex(re, im + Math.abs(re) * lossTangent).sqrt();
}

export function refractiveIndex(medium: Medium): Complex {
  return 'index' in medium ? fromPair(medium.index) : indexOfPermittivity(medium.permittivity, medium.lossTangent ?? 0);
}
