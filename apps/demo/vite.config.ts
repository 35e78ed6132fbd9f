import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that dist/ can be served from any folder.
  base: './',
  // One script, so that the page asks its server for nothing once a card is in.
  build: { modulePreload: { polyfill: false }, chunkSizeWarningLimit: 1000 },
  preview: { host: '127.0.0.1', port: 4173 },
});
