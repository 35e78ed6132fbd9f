// The native modules of an Android phone with a reader in range. Events take React Native's own way.
import { SimulatedReader } from '@acr3901/simulator';
import { bleManagerModule } from '@acr3901-internal/testing/phone/ble-manager.js';
import { later, Phone } from '@acr3901-internal/testing/phone/phone.js';
import { fromByteArray } from 'base64-js';
import { DeviceEventEmitter } from 'react-native';

const { entropy } = globalThis.scene;

/** This Hermes has no source of random bytes, so the test hands it some. */
const draw = (length) => {
  if (entropy.length < length) throw new Error('The random bytes have run out.');
  return Uint8Array.from(entropy.splice(0, length));
};

export const MASTER_KEY = '000102030405060708090A0B0C0D0E0F';
export const simulator = new SimulatedReader({ masterKey: MASTER_KEY, random: draw });
const phone = new Phone('android', [
  { serial: '000001', name: simulator.name, endpoint: simulator },
]);

const emit = (name, event) => later(() => DeviceEventEmitter.emit(name, event));

Object.assign(globalThis.nativeModuleProxy, {
  BleManager: bleManagerModule(phone, DeviceEventEmitter),
  RNGetRandomValues: { getRandomBase64: (length) => fromByteArray(draw(length)) },
  // Sockets 0 and 1 are the two ends of one connection.
  WebSocketModule: {
    addListener() {},
    removeListeners() {},
    connect: (_url, _protocols, _options, id) => emit('websocketOpen', { id }),
    sendBinary: (data, id) => emit('websocketMessage', { id: id ^ 1, type: 'binary', data }),
    close(code, reason) {
      for (const id of [0, 1]) emit('websocketClosed', { id, code, reason });
    },
  },
});
