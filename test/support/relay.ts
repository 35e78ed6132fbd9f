import { once } from 'node:events';
import { fromHex, toHex } from '@acr3901/codec';
import { forwardReader, relayEndpoint } from '@acr3901/relay';
import { onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';

export const never = () => new Promise(() => {});
export const until = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 2 });

/** Both ends of a real WebSocket on loopback. */
export async function socketPair() {
  const listener = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(listener, 'listening');
  const near = new WebSocket(`ws://127.0.0.1:${listener.address().port}`);
  const [[far]] = await Promise.all([once(listener, 'connection'), once(near, 'open')]);
  onTestFinished(() => {
    near.terminate();
    far.terminate();
    listener.close();
  });
  return { near, far };
}

/** An endpoint whose links record what is done to them. */
export function scriptedEndpoint(overrides = {}) {
  const links = [];
  async function connect() {
    const link = {
      id: 'reader-1',
      name: 'Desk',
      written: [],
      listeners: {},
      open: true,
      write: async (packet) => void link.written.push(toHex(packet)),
      read: async (from) => new TextEncoder().encode(`the ${from}`),
      subscribe: async (to, listener) => {
        link.listeners[to] = listener;
      },
      close: async () => link.drop(),
      ...overrides,
    };
    link.closed = new Promise((resolve) => {
      link.drop = (cause) => {
        link.open = false;
        resolve(cause);
      };
    });
    links.push(link);
    return link;
  }
  return { links, connect };
}

export async function relayed(local, { server = {}, forwarder = {} } = {}) {
  const { near, far } = await socketPair();
  const events = [];
  const onEvent = (event) => events.push(event);
  const forwarding = forwardReader(near, local, { onEvent, ...forwarder });
  return { near, far, events, forwarding, endpoint: relayEndpoint(far, server) };
}

/** Plays one side by hand, in hex. */
export function byHand(socket) {
  const received = [];
  socket.on('message', (data) => received.push(toHex(data)));
  return {
    received,
    send: (hex) => socket.send(fromHex(hex)),
    closeCode: new Promise((resolve) => socket.on('close', resolve)),
  };
}
