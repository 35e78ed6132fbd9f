import { createRequire } from 'node:module';
import { Acr3901Error } from '@acr3901/types';
import type * as Addon from 'pcsc-mini/build/addon.node.js';

export interface Native {
  addon: typeof Addon;
  path: string;
}

let loaded: Native | undefined;

/** Loads pcsc-mini's addon. Its wrapper classes cannot connect without a monitor thread. */
export function loadNative(): Native {
  if (loaded) return loaded;
  try {
    const require = createRequire(import.meta.url);
    const path = require.resolve('pcsc-mini/build/addon.node.js');
    loaded = { addon: require(path), path };
    return loaded;
  } catch (cause) {
    throw new Acr3901Error(
      'UNAVAILABLE',
      /Cannot find module|Unsupported platform/.test(`${cause}`)
        ? 'The PC/SC module pcsc-mini is not installed, or has no binary for this system. Repeat ' +
            'your npm install with --include=optional.'
        : 'The PC/SC module pcsc-mini did not load. On Linux it needs the PC/SC library: ' +
            'sudo apt install libpcsclite1 pcscd',
      { cause },
    );
  }
}
