import { accessSync, constants, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { nativeRequire } from '../native.js';

/** All that the machine checks may do: look at files and load modules. No device is opened. */
export interface Host {
  platform: string;
  env: NodeJS.ProcessEnv;
  /** Empty if the file cannot be read. */
  read(path: string): string;
  list(folder: string): string[];
  exists(path: string): boolean;
  writable(path: string): boolean;
  /** Loads a module as the transports would, or throws. */
  load(module: string): void;
}

function orElse<Value>(fallback: Value, read: () => Value): Value {
  try {
    return read();
  } catch {
    return fallback;
  }
}

/** This machine, with its files under `root`. */
export function hostAt(root: string): Host {
  const allows = (path: string, mode: number): boolean =>
    orElse(false, () => {
      accessSync(join(root, path), mode);
      return true;
    });
  return {
    platform: process.platform,
    env: process.env,
    read: (path) => orElse('', () => readFileSync(join(root, path), 'utf8').trim()),
    list: (folder) => orElse([], () => readdirSync(join(root, folder)).sort()),
    exists: (path) => allows(path, constants.F_OK),
    writable: (path) => allows(path, constants.R_OK | constants.W_OK),
    load: (module) => nativeRequire()(module),
  };
}
