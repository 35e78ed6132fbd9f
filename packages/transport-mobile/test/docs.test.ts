// Runs the documented programs on fake phones. test/system/hermes checks their types.
import { createSpecimen } from '@acr3901/simulator/specimens';
import { PHONE_EXAMPLES } from '@acr3901-internal/testing/hermes/examples';
import ts from 'typescript';
import { describe, expect, test, vi } from 'vitest';
import { device, start } from './support.js';

const SDK = {
  '@acr3901/cards': await import('@acr3901/cards'),
  '@acr3901/keys': await import('@acr3901/keys'),
  '@acr3901/reader': await import('@acr3901/reader'),
  '@acr3901/transport-mobile/ble-manager': await import('../src/ble-manager.js'),
  '@acr3901/transport-mobile/ble-plx': await import('../src/ble-plx.js'),
  '@acr3901/transport-mobile/capacitor': await import('../src/capacitor.js'),
};
const AsyncFunction = (async () => {}).constructor;

describe.each(['android', 'ios'])('on %s', (os) => {
  test.each(PHONE_EXAMPLES)(
    'the program at $name prints what it says',
    async ({ code, prints }) => {
      const reader = device('001234');
      reader.endpoint.insert(createSpecimen('belgian-id'));
      const [, library] = /transport-mobile\/([\w-]+)/.exec(code);
      const { instance, phone } = start({ library, os }, [reader]);
      const items = new Map();
      const storage = {
        getItem: (name) => items.get(name) ?? null,
        setItem: (name, value) => items.set(name, value),
        removeItem: (name) => items.delete(name),
      };
      const requestMultiple = async (names) =>
        Object.fromEntries(names.map((name) => [name, 'granted']));
      const modules = {
        ...SDK,
        'react-native': {
          Platform: { OS: os, Version: 35 },
          PermissionsAndroid: { requestMultiple },
        },
        'react-native-ble-manager': { default: instance },
        'react-native-ble-plx': { BleManager: instance.constructor },
        '@capacitor-community/bluetooth-le': { BleClient: instance },
        '@react-native-async-storage/async-storage': { default: storage },
      };
      const log = vi.fn();
      const program = ts.transpile(code, {
        module: ts.ModuleKind.CommonJS,
        target: ts.ScriptTarget.ES2022,
      });
      const run = AsyncFunction('exports', 'require', 'console', 'localStorage', program);
      await run({}, (name) => modules[name], { log }, storage);
      expect(log.mock.calls.map((call) => call.join(' '))).toEqual(prints);
      const links = code.includes('openBluetooth(') ? 1 : 0;
      expect([prints.length, phone.attempts.length, phone.connections.size]).toEqual([1, links, 0]);
    },
  );
});
