import { isAbsolute } from 'node:path';
import { Acr3901Error } from '@acr3901/types';

export const REINSTALL = 'Repeat your npm install with --include=optional.';

/**
 * The file that runs this code. In a CommonJS bundle `import.meta.url` is missing (esbuild) or is a
 * path on the machine that built it (webpack). Under `node -e`, `__filename` is "[eval]".
 */
const ownFile = (): string =>
  typeof __filename === 'string' && isAbsolute(__filename) ? __filename : import.meta.url;

/** A `require` that no bundler sees, so that none tries to inline a native module. */
export const nativeRequire = (): NodeJS.Require =>
  process.getBuiltinModule('node:module').createRequire(ownFile());

/** Whether this code was bundled into a program other than the `acr3901` command. */
function isBundled(): boolean {
  try {
    return !/^@?acr3901\b/.test(nativeRequire()('../package.json').name);
  } catch {
    return true;
  }
}

/** Loads a native module, or a file of one. `remedy` says how to get it if it does not load. */
export function loadNative<Module>(id: string, remedy: string): Module {
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(id) ?? [id];
  let found = false;
  try {
    const require = nativeRequire();
    const path = require.resolve(id);
    found = true;
    return require(path);
  } catch (cause) {
    if (!found && isBundled()) {
      throw new Acr3901Error('UNAVAILABLE', `This program is bundled, and cannot find ${name}.`, {
        cause,
        reason: 'bundled',
        remedy:
          'A native module cannot go in a bundle: keep it external, and install it in a ' +
          'node_modules folder beside or above the bundle.',
      });
    }
    const isMissing = /Cannot find|No native build|Unsupported platform/.test(`${cause}`);
    const problem = isMissing
      ? 'is not installed, or has no binary for this system'
      : 'did not load';
    throw new Acr3901Error('UNAVAILABLE', `The module "${name}" ${problem}.`, {
      cause,
      reason: 'module-missing',
      remedy,
    });
  }
}
