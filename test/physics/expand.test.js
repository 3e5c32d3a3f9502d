import { expect, test } from 'vitest';
import { cpuField, fieldError, REFERENCE_FIELDS, readReference } from '../support/fields.js';

test.each(REFERENCE_FIELDS)('cpu meets the reference field %s', (name) => {
  const reference = readReference(`fields/${name}`);
  expect(fieldError(cpuField(reference.scene, reference.points), reference)).toBeLessThan(1e-8);
});
