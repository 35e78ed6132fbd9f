import { openBluetooth, openUsb } from '@acr3901/reader';
import { forwardReader, relayEndpoint } from '@acr3901/relay';
import type { UsbLevel } from '@acr3901/simulator';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { usbEndpoint } from '@acr3901/transport-node/usb';
import { bench } from '@acr3901-internal/testing/noble/bench';
import { socketPair } from '@acr3901-internal/testing/relay';
import { fakeBus } from './fake-bus.js';
import type { Rig } from './rig.js';
import { oneAtATime } from './wire.js';

export const bareBluetooth: Rig = {
  link: 'bluetooth',
  install: async (simulator, wire) => ({
    open: (options) =>
      openBluetooth(wire.around(simulator), { ledger: simulator.ledger, ...options }),
  }),
};

export const bareUsb: Rig = {
  link: 'usb',
  shortApdusOnly: true,
  install: async (simulator, wire) => ({
    open: (options) => openUsb(wire.around(simulator.usb()), options),
  }),
};

export const rawUsb = (level: UsbLevel): Rig => ({
  link: 'usb',
  shortApdusOnly: level === 'short',
  async install(simulator, wire) {
    const usb = fakeBus(simulator.usb(level), wire);
    return { open: (options) => openUsb(usbEndpoint({ usb }), options) };
  },
});

/** noble queues what overlaps on Linux, but leaves that to the system elsewhere. */
function refuseOverlaps(noble) {
  const seen = new WeakSet();
  noble.on('discover', (peripheral) => {
    if (seen.has(peripheral)) return;
    seen.add(peripheral);
    peripheral.on('servicesDiscover', (services) => {
      const alone = oneAtATime();
      for (const service of services) {
        service.once('characteristicsDiscover', (characteristics) => {
          for (const one of characteristics) {
            for (const call of ['readAsync', 'writeAsync', 'subscribeAsync']) {
              one[call] = alone(Object.getPrototypeOf(one)[call].bind(one));
            }
          }
        });
      }
    });
  });
}

function onAir(name: string, simulator, wire) {
  const device = {
    address: 'c0:ff:ee:00:00:01',
    name: simulator.name,
    endpoint: wire.around(simulator),
    intercept: (pdu) => !wire.step(`ATT ${pdu[0].toString(16)}`),
  };
  const { noble, controller } = bench(name, [device]);
  Object.defineProperty(controller, 'devices', { get: () => (wire.on ? [device] : []) });
  refuseOverlaps(noble);
  return { endpoint: () => bluetoothEndpoint({ noble }), busy: () => controller.outbox.length > 0 };
}

export const overNoble = (name: string): Rig => ({
  link: 'bluetooth',
  async install(simulator, wire) {
    const { endpoint, busy } = onAir(name, simulator, wire);
    return { busy, open: (options) => openBluetooth(endpoint(), options) };
  },
});

/** A real WebSocket, with noble on the forwarder's side. */
export const overRelay: Rig = {
  link: 'bluetooth',
  async install(simulator, wire) {
    const { near, far } = await socketPair();
    let inFlight = 0;
    for (const socket of [near, far]) {
      const send = socket.send.bind(socket);
      socket.send = (bytes) => {
        inFlight++;
        send(bytes);
      };
      socket.on('message', () => inFlight--);
    }
    const air = onAir('@abandonware/noble', simulator, wire);
    let endpoint: ReturnType<typeof relayEndpoint> | undefined;
    return {
      busy: () => air.busy() || (inFlight > 0 && near.readyState === near.OPEN),
      open(options) {
        if (!endpoint) forwardReader(near, air.endpoint());
        endpoint ??= relayEndpoint(far);
        return openBluetooth(endpoint, { ledger: simulator.ledger, ...options });
      },
    };
  },
};
