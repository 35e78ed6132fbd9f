import { defineConfig } from 'tsup';
import shared from '../../tsup.config.js';

// The declarations name Symbol.asyncDispose, which a project's own `lib` may lack.
export default defineConfig({
  ...shared,
  dts: { banner: '/// <reference lib="esnext.disposable" />' },
});
