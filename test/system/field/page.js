// Runs in Chromium: opens readers and makes the calls that page-reader.ts asks for.
import { openBluetooth } from '@acr3901/reader';
import { requestReader } from '@acr3901/transport-web';

const objects = [];
const aborts = [];
let endpoint;

document.onclick = () => {
  endpoint = requestReader().then((chosen) => {
    window.device = chosen.device;
    return chosen;
  });
};

function describe(value) {
  if (!value?.exchange && !value?.waitForCard) return { value };
  return { object: objects.push(value) - 1, atr: value.atr };
}

window.chosen = () => endpoint.then(() => 'chosen', failure);
const failure = (error) => ({ error: { ...error, message: error.message } });

window.obey = async ({ id, target, method, args }) => {
  if (method === 'abort') return aborts[id].abort();
  if (method === 'on') return objects[target].on(args[0], (value) => window.tell(id, { value }));
  aborts[id] = new AbortController();
  if (args.at(-1)?.signal) args.at(-1).signal = aborts[id].signal;
  try {
    const result =
      method === 'open' ? openBluetooth(await endpoint, ...args) : objects[target][method](...args);
    window.tell(id, describe(await result));
  } catch (error) {
    window.tell(id, failure(error));
  }
};
