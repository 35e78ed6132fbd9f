import { plainId } from '@acr3901-internal/link/advertisement';
import type { Driver } from './driver.js';

/** Android's ids are addresses. iOS hides the address, and makes up a UUID for each phone. */
export const isIosId = (id: string): boolean => /^[0-9a-f]{32}$/.test(plainId(id));

/** An id as the library spells it, or undefined if no phone would give such an id. */
export function formatId(id: string, { iosIdCase }: Driver): string | undefined {
  const digits = plainId(id);
  if (/^[0-9a-f]{12}$/.test(digits)) return digits.toUpperCase().replace(/..(?!$)/g, '$&:');
  if (!isIosId(id)) return undefined;
  const uuid = digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  return iosIdCase === 'upper' ? uuid.toUpperCase() : uuid;
}
