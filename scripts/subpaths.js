import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** @typedef {{ subpath: string, source: string, built: string, types: string }} Subpath */

/**
 * The `exports` of the package in `folder`. A pattern gives one for each folder that its `*` names.
 * @param {string} folder
 * @returns {Subpath[]}
 */
export function subpathsOf(folder) {
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return Object.entries(exports).flatMap(([subpath, targets]) => {
    const source = targets['@acr3901/source'];
    const names = subpath.includes('*') ? readdirSync(join(folder, source.split('*')[0])) : [''];
    return names.map((name) => ({
      subpath: subpath.replace('*', name),
      source: source.replace('*', name),
      built: targets.default.replace('*', name),
      types: targets.types.replace('*', name),
    }));
  });
}
