// The three libraries' real JavaScript, loaded afresh over the native modules of a fake phone.
import { join } from 'node:path';
import * as bleManager from '@acr3901/transport-mobile/ble-manager';
import * as blePlx from '@acr3901/transport-mobile/ble-plx';
import * as capacitor from '@acr3901/transport-mobile/capacitor';
import { buildSync } from 'esbuild';
import { root } from '../needs.js';
import { bleManagerModule } from './ble-manager.js';
import { blePlxModule } from './ble-plx.js';
import { capacitorWindow } from './capacitor.js';
import { Emitter } from './emitter.js';
import { Phone } from './phone.js';

/** Returns a function that runs a package anew, with its own `react-native` and global object. */
function loader(entry: string) {
  const { outputFiles } = buildSync({
    absWorkingDir: join(root, 'packages/transport-mobile'),
    entryPoints: [entry],
    bundle: true,
    format: 'cjs',
    external: ['react-native'],
    write: false,
  });
  const run = new Function('module', 'require', 'globalThis', 'global', outputFiles[0].text);
  return (reactNative: object, window = {}) => {
    const module = { exports: {} };
    run(module, () => reactNative, window, window);
    return module.exports;
  };
}

const loadManager = loader('react-native-ble-manager');
// Its `main` is Flow source.
const loadPlx = loader('react-native-ble-plx/lib/module/index.js');
const loadCapacitor = loader('@capacitor-community/bluetooth-le');

const LIBRARIES = {
  'ble-manager': {
    endpoint: bleManager.bleManagerEndpoint,
    scan: bleManager.scanBluetooth,
    load: (phone, emitter) =>
      loadManager({ NativeModules: { BleManager: bleManagerModule(phone, emitter) } }).default,
  },
  'ble-plx': {
    endpoint: blePlx.blePlxEndpoint,
    scan: blePlx.scanBluetooth,
    load(phone, emitter) {
      const { BleManager } = loadPlx({
        Platform: { OS: phone.os },
        NativeModules: { BlePlx: blePlxModule(phone, emitter) },
        NativeEventEmitter: class {
          addListener = emitter.addListener.bind(emitter);
        },
      });
      return new BleManager();
    },
  },
  capacitor: {
    endpoint: capacitor.capacitorEndpoint,
    scan: capacitor.scanBluetooth,
    load: (phone, emitter) => loadCapacitor({}, capacitorWindow(phone, emitter)).BleClient,
  },
};

/** Every library on every system. */
export const PHONES = Object.keys(LIBRARIES).flatMap((library) =>
  ['android', 'ios'].map((os) => ({ library, os, name: `${library} on ${os}` })),
);

/** An app on a new phone. `instance` is the library's own object. */
export function app({ library, os }, devices) {
  const { endpoint, scan, load } = LIBRARIES[library];
  const phone = new Phone(os, devices);
  const emitter = new Emitter();
  const instance = load(phone, emitter);
  return {
    phone,
    emitter,
    instance,
    endpoint: (options?) => endpoint(instance, options),
    scan: (options?) => scan(instance, options),
  };
}
