import { defineConfig } from 'tsup';
import shared from '../../tsup.config.js';

// The declarations name BluetoothDevice, and tsup drops the reference to where it is declared.
export default defineConfig({
  ...shared,
  dts: { banner: '/// <reference types="web-bluetooth" />' },
});
