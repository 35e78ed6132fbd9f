// The tasks behind the npm scripts.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packLibraries, release } from './publish.js';
import { env, handOver, install, refuse, root, step } from './workspace.js';

/** @type {() => void} */
const buildLibraries = () => step('turbo run build --filter=./packages/*', { quiet: true });
/** @type {() => void} */
const bundle = () => step('node scripts/bundle.js', { quiet: true });

const BENCHMARKS = [
  'cards',
  'log-in',
  'tachograph',
  'intervals',
  'priority',
  'host',
  'page',
  'startup',
  'pcsc',
  'relay',
  'scaling',
  'heap',
  'day',
];

const cli = join(root, 'dist/main.js');
const VITEST = 'node_modules/vitest/vitest.mjs';
/** Runs TypeScript on the libraries' sources. */
const FROM_SOURCE = ['--import', 'tsx', '--conditions', '@acr3901/source'];

/** @returns {void} */
function tour() {
  console.log('This run uses a SIMULATED reader and SPECIMEN cards. No hardware is touched.');
  for (const command of ['sim:belgian-id read', 'sim:SLE4442 mem read 0 64 --card SLE4442']) {
    console.log(`\n$ acr3901 --reader ${command}`);
    step(`"${process.execPath}" "${cli}" --reader ${command}`);
  }
  console.log('\nWith a real reader, switched to Bluetooth and holding a card:\n');
  console.log('  npm start -- read\n\nAll commands: npm start -- --help');
}

/** @type {Record<string, (args: string[]) => void>} */
const tasks = {
  build() {
    step('turbo run build --output-logs=errors-only');
    bundle();
  },
  start(args) {
    bundle();
    // npm moves to the repository's root; paths in the arguments are relative to where the user is.
    if (args.length > 0) handOver([cli, ...args], process.env.INIT_CWD);
    else tour();
  },
  test(args) {
    step('turbo run build typecheck --output-logs=errors-only');
    step('tsc');
    step('biome check --error-on-warnings');
    handOver([VITEST, 'run', ...args]);
  },
  'test:quick': (args) => handOver([VITEST, 'run', '--project', 'quick', ...args]),
  'test:watch': (args) => handOver([VITEST, 'watch', '--project', 'quick', ...args]),
  demo(args) {
    step('pnpm --filter=@acr3901/demo build', { quiet: true });
    handOver(['node_modules/vite/bin/vite.js', 'preview', ...args], join(root, 'apps/demo'));
  },
  bench(names) {
    step('turbo run build', { quiet: true });
    bundle();
    if (names.some((name) => !BENCHMARKS.includes(name))) {
      refuse(`The benchmarks are: ${BENCHMARKS.join(' ')}`);
    }
    // One that misses its goal or lacks its rig must not hide the others.
    const failed = (names.length > 0 ? names : BENCHMARKS).filter((name) => {
      console.log(`\n=== ${name} ===`);
      const args = ['node_modules/tsx/dist/cli.mjs', `bench/${name}.ts`];
      return spawnSync(process.execPath, args, { cwd: root, env, stdio: 'inherit' }).status !== 0;
    });
    if (failed.length === 0) return;
    console.error(`\nFailed, or missed a goal: ${failed.join(' ')}`);
    process.exit(1);
  },
  soak(args) {
    handOver([...FROM_SOURCE, 'test/soak/main.ts', ...args]);
  },
  example([name, ...args]) {
    const path = [`examples/${name}.ts`, `examples/${name}/main.ts`].find((file) =>
      existsSync(join(root, file)),
    );
    if (!path) refuse('Name one of the examples in examples/README.md.');
    handOver([...FROM_SOURCE, path, ...args]);
  },
  api() {
    buildLibraries();
    step('tsx scripts/update-api.ts');
  },
  reference: (args) => handOver(['node_modules/typedoc/bin/typedoc', ...args]),
  'pack:libraries': packLibraries,
  changeset: (args) => handOver(['node_modules/@changesets/cli/bin.js', ...args]),
  release,
  // npm runs this for `npm install` and `npm pack` here, and to install from a git URL.
  prepare: bundle,
};

const [task, ...args] = process.argv.slice(2);
// pnpm runs `prepare` too, as the last step of install().
if (
  task === 'prepare' &&
  (process.env.ACR3901_INSTALLING || process.env.npm_config_user_agent?.startsWith('pnpm'))
) {
  process.exit();
}
// npm would report success, and leave a link to the temporary clone that it then deletes.
const { npm_config_global, npm_config_install_links } = process.env;
if (npm_config_global === 'true' && npm_config_install_links !== 'true' && /git-clone/.test(root)) {
  refuse(
    'To install globally from git, npm needs one more flag: npm install -g --install-links URL',
  );
}
install();
tasks[task](args);
