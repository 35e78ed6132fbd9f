// Loaded with --import. FAKE_HCI holds the adapter's state, the readers, and where to report.
import { writeFileSync } from 'node:fs';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { Controller } from './controller.js';
import { installFakeSocket } from './fake-socket.js';

const { state = 'on', readers = [{}], report } = JSON.parse(process.env.FAKE_HCI);

const devices = readers.map(({ serial = '000001', empty, ...options }) => {
  const endpoint = new SimulatedReader({ card: empty ? undefined : isoCard(), serial, ...options });
  return { address: `c0:ff:ee:${serial.match(/../g).join(':')}`, name: endpoint.name, endpoint };
});
const controller = Object.assign(new Controller(devices), { state });
installFakeSocket(controller);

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
