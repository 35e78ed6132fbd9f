import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Cipher, MemoryMap, PasswordName } from '@acr3901/memory-cards';
import { usageError } from '../../failure.js';
import { type Flags, PASSWORD_LENGTH, parsePassword } from './arguments.js';
import { CODE_VARIABLE, type Secret } from './secrets.js';

/**
 * `optional`: presented if the user supplies it. `explicit`: only if asked for by a flag.
 * `secure`: the secure code of a card with passwords. On such a card the others follow --password.
 */
export type CodeNeed = 'required' | 'secure' | 'optional' | 'explicit' | 'none';

/** How this run opens the card. */
export interface Access {
  code?: Secret;
  passwords: PasswordName[];
  cipher?: Cipher;
}

export const codeName = (map: MemoryMap): string => map.codeName ?? 'card code';

export const passwordTitle = ({ kind, set }: PasswordName): string => `${kind} password ${set}`;

async function loadCipher(file: string): Promise<Cipher> {
  const module: { default?: unknown } = await import(pathToFileURL(resolve(file)).href).catch(
    (cause: unknown) => {
      throw usageError(`Cannot load ${file} as a JavaScript module.`, cause);
    },
  );
  if (typeof module.default === 'function') return module.default as Cipher;
  throw usageError(`The default export of ${file} must be the cipher function.`);
}

/** A code is presented only where it can matter, since a wrong one costs an attempt. */
export async function planAccess(map: MemoryMap, flags: Flags, need: CodeNeed): Promise<Access> {
  const source = { flag: '--code', variable: CODE_VARIABLE, given: flags.code };
  const asked = flags.code !== undefined || flags.unlock === true;

  if (map.configuration) {
    if (need === 'secure' && flags.password?.some((text) => text !== 'secure')) {
      throw usageError('This command takes the secure code, and no other password.');
    }
    const named = need === 'secure' ? ['secure'] : (flags.password ?? []);
    const passwords = named.map((text) => parsePassword(text, map));
    if (passwords.length === 0 && asked) {
      throw usageError('Say which password this is: --password read:SET, write:SET or secure.');
    }
    return {
      passwords,
      code:
        passwords.length > 0
          ? { ...source, names: passwords.map(passwordTitle), length: PASSWORD_LENGTH }
          : undefined,
      cipher: flags.cipher === undefined ? undefined : await loadCipher(flags.cipher),
    };
  }
  if (flags.password || flags.cipher !== undefined) {
    throw usageError('--password and --cipher are for the AT88SC153 and AT88SC1608.');
  }
  if (!map.codeLength) {
    if (asked) throw usageError(`An ${map.model} has no code.`);
    return { passwords: [] };
  }
  const wanted = {
    required: true,
    optional: asked || Boolean(process.env[CODE_VARIABLE]),
    explicit: asked,
    secure: false,
    none: false,
  }[need];
  return {
    passwords: [],
    code: wanted ? { ...source, names: [codeName(map)], length: map.codeLength } : undefined,
  };
}
