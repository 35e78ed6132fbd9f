// Bundled, and loaded with --import: puts a reader on a fake adapter and on a fake USB bus.
// FIELD_SCENE says what happens to it.
import { createRequire } from 'node:module';
import { FrameAssembler } from '@acr3901/codec';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { Controller } from '@acr3901-internal/testing/noble/controller.js';
import { installFakeSocket } from '@acr3901-internal/testing/noble/fake-socket.js';
import { fakeBus } from './fake-bus.js';
import { Wire } from './wire.js';

const { route, card, trouble } = JSON.parse(process.env.FIELD_SCENE);
const simulator = new SimulatedReader({ card: createCard(card) });
const wire = new Wire();
const interrupt = () => process.kill(process.pid, 'SIGINT');

const frames = new FrameAssembler();
let writes = 0;
/** A command after opening: an encrypted frame, or any USB message but the first. */
const endsCommand = (bytes: Uint8Array) =>
  route === 'ble' ? frames.push(bytes).some(([type]) => type === 0x72) : ++writes > 1;

wire.onWrite = (bytes) => {
  if (!endsCommand(bytes)) return;
  if (trouble === 'lost') simulator.inject({ type: 'drop-link-before' });
  if (trouble !== 'stall') return;
  simulator.inject({ type: 'lose-command' });
  interrupt();
};

if (route === 'ble') {
  const endpoint = wire.around(simulator);
  const controller = new Controller([
    { address: 'c0:ff:ee:00:00:01', name: simulator.name, endpoint },
  ]);
  if (trouble === 'unavailable') controller.state = 'missing';
  if (trouble === 'searching') {
    controller.advertise = () => {
      controller.advertise = () => {};
      interrupt();
    };
  }
  installFakeSocket(controller);
} else {
  const require = createRequire(new URL('../../../packages/transport-node/', import.meta.url));
  const id = require.resolve('usb');
  const usb = fakeBus(simulator.usb(), wire);
  if (trouble === 'unavailable') usb.getDevices = () => Promise.reject(new Error('not found'));
  require.cache[id] = { id, loaded: true, exports: { usb } };
}
