// Loaded after test/support/noble/preload.js. Gives its fake socket to the noble of the current folder.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { requireAsTransport } from './fake-socket.js';

const socketOf = (require) =>
  createRequire(require.resolve('@abandonware/noble')).resolve('@abandonware/bluetooth-hci-socket');

const { cache } = requireAsTransport;
const asProject = createRequire(join(process.cwd(), 'package.json'));
cache[socketOf(asProject)] = cache[socketOf(requireAsTransport)];
