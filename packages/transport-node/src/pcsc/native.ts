import type * as Addon from 'pcsc-mini/build/addon.node.js';
import { loadNative as load, nativeRequire, REINSTALL } from '../native.js';

/** Not the package's wrapper classes, which cannot connect without a monitor thread. */
const ADDON = 'pcsc-mini/build/addon.node.js';

/** What to do if pcsc-mini does not load. It has no binary for 32-bit ARM or 32-bit Windows. */
export function installAdvice(platform: string): string {
  if (process.arch === 'arm') {
    return 'It has no binary for 32-bit ARM: use raw USB, or a 64-bit system.';
  }
  if (platform === 'win32' && process.arch === 'ia32') {
    return 'It has no binary for 32-bit Windows: use a 64-bit Node.';
  }
  return platform === 'linux'
    ? `${REINSTALL} It also needs the PC/SC library: sudo apt install libpcsclite1 pcscd`
    : REINSTALL;
}

interface Native {
  addon: typeof Addon;
  path: string;
}

let loaded: Native | undefined;

export function loadNative(): Native {
  loaded ??= {
    addon: load(ADDON, installAdvice(process.platform)),
    path: nativeRequire().resolve(ADDON),
  };
  return loaded;
}
