import { createHash, timingSafeEqual } from 'node:crypto';
import { Acr3901Error } from '@acr3901/types';

const TOKEN = /^[\w.~-]{16,256}$/;

const invalid = (message: string): Acr3901Error => new Acr3901Error('INVALID_ARGUMENT', message);

/** An origin as a browser sends it. */
function parseOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isBare = url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`;
  if (isBare && !url.host.includes('*')) return url.origin;
  throw invalid(
    `"${text}" is not an origin. Give one such as https://desk.example, with no path and no wildcard.`,
  );
}

/** Throws unless there is at least one, and each names one site. */
export function parseOrigins(origins: readonly string[]): Set<string> {
  if (Array.isArray(origins) && origins.length > 0) return new Set(origins.map(parseOrigin));
  throw invalid('Name the origin of each page that may see the cards.');
}

const digest = (text: string): Uint8Array => createHash('sha256').update(text).digest();

/** Gives a function that recognises the token, in a time that says nothing about it. */
export function tokenChecker(token: string): (given: string) => boolean {
  if (typeof token !== 'string' || !TOKEN.test(token)) {
    throw invalid('The token must have 16 to 256 letters, digits and signs out of - _ . ~');
  }
  const expected = digest(token);
  return (given) => timingSafeEqual(digest(given), expected);
}
