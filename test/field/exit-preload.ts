// Bundled, and loaded with --import: puts a reader on a fake adapter and on a fake USB bus.
// FIELD_SCENE says what happens to it.
import { createRequire } from 'node:module';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { Controller } from '../noble/controller.js';
import { installFakeSocket } from '../noble/fake-socket.js';
import { fakeBus } from './fake-bus.js';
import { Wire } from './wire.js';

const { route, card, trouble } = JSON.parse(process.env.FIELD_SCENE);
const simulator = new SimulatedReader({ card: createCard(card) });
const wire = new Wire();
const interrupt = () => process.kill(process.pid, 'SIGINT');

/** The first command after opening: an encrypted frame, or the second USB message. */
let writes = 0;
wire.onWrite = (bytes) => {
  if (route === 'ble' ? bytes[0] !== 0x72 : ++writes < 2) return;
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
  const require = createRequire(new URL('../../packages/transport-node/', import.meta.url));
  const id = require.resolve('usb');
  const usb = fakeBus(simulator.usb(), wire);
  if (trouble === 'unavailable') usb.getDevices = () => Promise.reject(new Error('not found'));
  require.cache[id] = { id, loaded: true, exports: { usb } };
}
