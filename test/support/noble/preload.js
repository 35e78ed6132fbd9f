// Loaded with --import. FAKE_HCI holds the adapter's state, the readers, and where to report.
// With `system`, the process takes itself for 'darwin' or 'win32'.
import { writeFileSync } from 'node:fs';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { Controller } from './controller.js';
import { installFakeSocket } from './fake-socket.js';
import { installSystem } from './system.js';

const { state = 'on', readers = [{}], system, report } = JSON.parse(process.env.FAKE_HCI);

async function device({ serial = '000001', empty, card: type, ...options }) {
  const card = type
    ? (await import('@acr3901/simulator/specimens')).createSpecimen(type)
    : isoCard();
  const endpoint = new SimulatedReader({ card: empty ? undefined : card, serial, ...options });
  return { address: `c0:ff:ee:${serial.match(/../g).join(':')}`, name: endpoint.name, endpoint };
}

const devices = await Promise.all(readers.map(device));
const controller = Object.assign(new Controller(devices), { state });
installFakeSocket(controller);
if (system) installSystem(system, { devices });

function writeReport() {
  const summary = {
    attempts: controller.attempts.length,
    connections: controller.connections.size,
    scanning: controller.scanning,
    wrongKeys: devices.reduce((sum, { endpoint }) => sum + endpoint.failedAttempts, 0),
  };
  writeFileSync(report, JSON.stringify(summary));
}

process.on('exit', () => {
  writeReport();
  // noble's own 'exit' listener runs after this one, and may still end a scan or a connection.
  const receive = controller.receive.bind(controller);
  controller.receive = (packet) => {
    receive(packet);
    writeReport();
  };
});
