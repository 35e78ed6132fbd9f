import { openReader } from '@acr3901/reader';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { lacking } from '@acr3901-internal/testing/needs';
import { type Pcscd, PLIST, pcscdLacks, TWIN_DRIVER } from '@acr3901-internal/testing/pcsc/pcscd';
import { startTwin, type Twin } from '@acr3901-internal/testing/pcsc/twin';
import { onTestFinished } from 'vitest';
import type { Rig } from './rig.js';

export const pcscMissing = () => [...pcscdLacks(), ...lacking('socat', TWIN_DRIVER, PLIST)];

/** The real pcscd and libccid. A serial reader is not hot-plugged, so pcscd restarts for it. */
export const overPcsc = (pcscd: () => Pcscd, options?: { escapes: boolean }): Rig => ({
  link: 'pcsc',
  realTime: true,
  async install(simulator, wire) {
    let twin: Twin | undefined;
    async function switchOn() {
      await pcscd().stop();
      await twin?.stop();
      twin = await startTwin(pcscd().folder, wire.around(simulator.usb('tpdu')));
      await pcscd().start([twin.config], options);
    }
    onTestFinished(async () => {
      await pcscd().stop();
      await twin?.stop();
    });
    await switchOn();
    return {
      open: (readerOptions) => openReader(pcscEndpoint(), readerOptions),
      // In mid-command the serial driver would read the dead line for ever, unlike the USB one.
      switchOff: (when) => (when === 'idle' ? twin.stop() : pcscd().stop()),
      switchOn,
      extend: () => twin.extend(),
    };
  },
});
