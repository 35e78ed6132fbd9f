// The page's half of web.test.ts: it runs each call on a real Web Bluetooth link, and reports back.
import { requestReader } from '@acr3901/transport-web';

const links = [];
const controllers = new Map();
let endpoint;

const describe = (error) => error && { code: error.code, message: error.message };

const calls = {
  async connect(id, timeout, aborted) {
    const controller = new AbortController();
    controllers.set(id, controller);
    if (aborted) controller.abort();
    links[id] = await (await endpoint).connect({ timeout, signal: controller.signal });
    links[id].closed.then((cause) => window.report(`closed ${id}`, describe(cause)));
    return { id: links[id].id, name: links[id].name };
  },
  abort: (id) => controllers.get(id).abort(),
  write: (id, packet) => links[id].write(Uint8Array.from(packet)),
  read: async (id, from) => [...(await links[id].read(from))],
  subscribe: (id, to) =>
    links[id].subscribe(to, (value) => window.report(`${to} ${id}`, [...value])),
  close: (id) => links[id].close(),
};

window.call = async (name, args) => {
  try {
    return { value: await calls[name](...args) };
  } catch (error) {
    return { error: describe(error) };
  }
};
document.querySelector('button').onclick = () => {
  endpoint = requestReader();
};
