// The two ways in which the libraries leave this repository: as tarballs, and to a registry.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { refuse, root, step } from './workspace.js';

/** @type {() => string} All packages have the same. */
const version = () =>
  JSON.parse(readFileSync(join(root, 'packages/types/package.json'), 'utf8')).version;

/**
 * Packs the named libraries, or all, with those that they depend on.
 * @param {string[]} args The destination folder, and then the names.
 * @returns {void}
 */
export function packLibraries([folder, ...names]) {
  const known = readdirSync(join(root, 'packages'));
  if (!folder || known.includes(folder) || names.some((name) => !known.includes(name))) {
    refuse(`Usage: npm run pack:libraries -- FOLDER [PACKAGE...]\nPackages: ${known.join(' ')}`);
  }
  const destination = resolve(process.env.INIT_CWD ?? '', folder);
  // The dots add the packages that one depends on.
  const chosen = (names.length > 0 ? names : known).map((name) => `@acr3901/${name}...`);
  step(`turbo run build ${chosen.map((name) => `--filter=${name}`).join(' ')}`, { quiet: true });
  step(`pnpm ${chosen.map((name) => `--filter-prod=${name}`).join(' ')} pack`, {
    quiet: true,
    extraEnv: { npm_config_pack_destination: destination },
  });

  const vendor = `./${relative(join(destination, '..'), destination)}`;
  const files = readdirSync(destination);
  const overrides = known
    .map((name) => [name, `acr3901-${name}-${version()}.tgz`])
    .filter(([, file]) => files.includes(file))
    .map(([name, file]) => `  "@acr3901/${name}": ${JSON.stringify(`file:${vendor}/${file}`)}`);
  console.log(`Packed. In the folder that holds ${vendor}, run: npm install ${vendor}/*.tgz`);
  console.log('\nWith pnpm, put this in pnpm-workspace.yaml there, and then use pnpm add:\n');
  console.log(['overrides:', ...overrides].join('\n'));
}

/**
 * Gives every package the version that the changesets ask for, commits that, and publishes them.
 * With no changeset it publishes only what the registry lacks, which finishes a release that broke off.
 * @returns {void}
 */
export function release() {
  if (execFileSync('git', ['status', '--porcelain'], { cwd: root }).length > 0) {
    refuse('Commit your changes first: a release is tagged.');
  }
  step('turbo run build --filter=./packages/* --output-logs=errors-only');
  const before = version();
  step('changeset version');
  if (version() !== before) {
    const changelog = join(root, 'CHANGELOG.md');
    const text = readFileSync(changelog, 'utf8');
    writeFileSync(changelog, text.replace('## Unreleased', `## ${version()}`));
    // The root is the command's package, which Changesets does not see.
    step(`npm pkg set version=${version()}`);
    step(`git commit --all --message "Release ${version()}"`);
    step(`git tag --annotate v${version()} --message "Release ${version()}"`);
  }
  step('node scripts/bundle.js');
  step('pnpm --recursive --include-workspace-root publish --no-git-checks');
}
