import { defaultClientConditions, defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that dist/ can be served from any folder.
  base: './',
  resolve: { conditions: ['@acr3901/source', ...defaultClientConditions] },
  // The card readers stay in the main script, so that the server cannot tell when a card is read.
  build: { modulePreload: { polyfill: false } },
  preview: { host: '127.0.0.1', port: 4173 },
});
