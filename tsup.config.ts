import { defineConfig } from 'tsup';

// Shared by every package; each names its entries on the command line.
export default defineConfig({
  format: 'esm',
  target: 'es2022',
  dts: true,
  clean: true,
  removeNodeProtocol: false,
  external: ['@abandonware/noble', 'pcsc-mini', 'usb', 'koffi'],
});
