// Lives inside the rig's namespaces and keeps them alive. It opens TCP connections there and hands
// them out, so that a test speaks to vpcd over a real socket with nothing in between.
import { connect } from 'node:net';

process.on('message', ({ id, port }) => {
  const socket = connect(port, '127.0.0.1');
  // Bytes read here would never reach the test.
  socket.pause();
  socket.on('connect', () => process.send({ id }, socket));
  socket.on('error', ({ code }) => process.send({ id, code }));
});
process.send('ready');
