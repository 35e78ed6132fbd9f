import type * as Addon from 'pcsc-mini/build/addon.node.js';
import { loadNative as load, nativeRequire } from '../native.js';

/** Not the package's wrapper classes, which cannot connect without a monitor thread. */
const ADDON = 'pcsc-mini/build/addon.node.js';

const REMEDY =
  process.platform === 'linux'
    ? 'It needs the PC/SC library: sudo apt install libpcsclite1 pcscd. If that is there, repeat ' +
      'your npm install with --include=optional.'
    : 'Repeat your npm install with --include=optional.';

export interface Native {
  addon: typeof Addon;
  path: string;
}

let loaded: Native | undefined;

export function loadNative(): Native {
  loaded ??= { addon: load(ADDON, REMEDY), path: nativeRequire().resolve(ADDON) };
  return loaded;
}
