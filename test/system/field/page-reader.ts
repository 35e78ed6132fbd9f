import { Acr3901Error } from '@acr3901/types';

const CARD = ['exchange', 'transmit', 'disconnect'];
const READER = ['connect', 'waitForCard', 'presence', 'battery', 'close'];

/** Gives an `open` whose `Reader` and `Card` stand for those in page.js. Calls keep their order. */
export async function remoteControl(page) {
  const listeners = [];
  let sending = Promise.resolve();
  await page.exposeFunction('tell', (id, outcome) => listeners[id](outcome));

  function send(order) {
    sending = sending.then(() => page.evaluate((one) => void window.obey(one), order));
  }

  function standIn({ object, atr }) {
    const methods = (atr ? CARD : READER).map((name) => [
      name,
      (...args) => call(object, name, args),
    ]);
    const on = (name, listener) => {
      const id = listeners.push(({ value }) => listener(value)) - 1;
      send({ id, target: object, method: 'on', args: [name] });
      return () => {
        listeners[id] = () => {};
      };
    };
    return { ...Object.fromEntries(methods), ...(atr ? { atr } : { on }) };
  }

  async function call(target, method, args) {
    const outcome = await new Promise((resolve) => {
      const id = listeners.push(resolve) - 1;
      const signal = args.at(-1)?.signal;
      signal?.addEventListener('abort', () => send({ id, method: 'abort' }));
      const sent = signal ? args.with(-1, { ...args.at(-1), signal: true }) : args;
      send({ id, target, method, args: sent });
    });
    const { error, object, value } = outcome;
    if (error) throw new Acr3901Error(error.code, error.message, error);
    return object === undefined ? value : standIn(outcome);
  }

  return {
    open: (options) => call(undefined, 'open', [options]),
    delivered: () => sending,
  };
}
