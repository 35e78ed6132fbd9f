// Bundles main.js as a bare React Native app would, with nothing of Expo's.
const { join } = require('node:path');
const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const { runBuild } = require('metro');

const project = process.cwd();

runBuild(
  mergeConfig(getDefaultConfig(project), {
    watchFolders: [project],
    maxWorkers: 1,
    cacheStores: [],
    reporter: { update() {} },
    resolver: { useWatchman: false },
  }),
  {
    entry: join(__dirname, 'main.js'),
    out: join(project, 'hermes-bundle.js'),
    platform: 'android',
    dev: false,
    minify: false,
    // This one lowers classes, which the test's Hermes lacks.
    unstable_transformProfile: 'default',
  },
);
