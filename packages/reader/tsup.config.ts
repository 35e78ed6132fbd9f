import { defineConfig } from 'tsup';
import shared from '../../tsup.config.js';

/**
 * Members that only this package's own modules share. A page's minifier cannot know that they are
 * private, so they are shortened here. None may be part of a public type or of another package.
 */
const INTERNAL = [
  'activate',
  'authenticate',
  'caller',
  'cards',
  'chosenTimeout',
  'closedError',
  'configure',
  'connection',
  'drained',
  'encryptWith',
  'isSecret',
  'markSent',
  'needsCard',
  'onEnd',
  'perform',
  'refusal',
  'running',
  'secrets',
  'sentWhole',
  'session',
  'tracer',
  'waiters',
  'watchBattery',
];

export default defineConfig({
  ...shared,
  // The declarations name Symbol.asyncDispose, which a project's own `lib` may lack.
  dts: { banner: '/// <reference lib="esnext.disposable" />' },
  esbuildOptions(options) {
    options.mangleProps = new RegExp(`^(${INTERNAL.join('|')})$`);
  },
});
