import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/**
 * @param {string} folder An installed package.
 * @returns {string}
 */
function licenceOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file, so it cannot be inlined.`);
  return `${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

/**
 * Writes the licences of the packages that a build inlines beside its output.
 * @type {import('esbuild').Plugin}
 */
export const licences = {
  name: 'licences',
  setup({ initialOptions, onEnd }) {
    const { absWorkingDir = process.cwd(), outdir = 'dist' } = initialOptions;
    initialOptions.metafile = true;
    onEnd(({ metafile }) => {
      const inlined = Object.keys(metafile?.inputs ?? {}).flatMap(
        (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
      );
      if (inlined.length === 0) return;
      const texts = [...new Set(inlined)].map((path) => licenceOf(resolve(absWorkingDir, path)));
      const folder = resolve(absWorkingDir, outdir);
      mkdirSync(folder, { recursive: true });
      // With LICENSE in its name, pnpm would pack it in place of our own.
      writeFileSync(join(folder, 'THIRD-PARTY-NOTICES.txt'), texts.sort().join('\n---\n\n'));
    });
  },
};
