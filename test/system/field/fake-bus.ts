import { FakeDevice } from '@acr3901-internal/testing/fake-usb';
import type { Wire } from './wire.js';

/** The `usb` package's bus with one reader, which is a new device each time it is plugged in. */
export function fakeBus(reader, wire: Wire) {
  const endpoint = wire.around(reader);
  let plugged: FakeDevice | undefined;
  function plugIn() {
    const unplug = () => {
      device.unplug();
      if (plugged === device) plugged = undefined;
    };
    const device = new FakeDevice({
      async connect() {
        const link = await endpoint.connect();
        link.closed.then((cause) => cause && unplug());
        return link;
      },
    });
    for (const call of ['open', 'claimInterface', 'controlTransferIn']) {
      device[call] = async (...args) => {
        try {
          await wire.request(call);
          return await FakeDevice.prototype[call].apply(device, args);
        } catch (error) {
          if (!/gone/.test(error.message)) throw error;
          unplug();
          throw new Error(`${call} error: Disconnected`);
        }
      };
    }
    return device;
  }
  return {
    async getDevices() {
      if (!wire.on) return [];
      plugged ??= plugIn();
      return [plugged];
    },
  };
}
