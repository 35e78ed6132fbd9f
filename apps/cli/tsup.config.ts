import { defineConfig } from 'tsup';

export default defineConfig({
  entry: ['src/main.ts'],
  format: 'esm',
  target: 'es2022',
  clean: true,
  removeNodeProtocol: false,
  // tsup inlines optional dependencies, and this one would not find its binary.
  external: ['koffi'],
});
