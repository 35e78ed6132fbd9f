import { once } from 'node:events';
import { request } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Acr3901Error } from '@acr3901/types';
import { expect, onTestFinished, test } from 'vitest';
import { serveWatch } from '../src/index.js';

const origin = 'https://desk.example';
const token = 'a-token-for-tests';
const OPTIONS = { origins: [`${origin}/`], token, port: 0 };

function fakeWatch() {
  let listener: (state) => void;
  const watch = {
    state: { link: 'connected', card: 'read', data: { name: 'A\nB', atr: Buffer.of(0x3b, 0) } },
    subscribe(given) {
      listener = given;
      return () => {};
    },
    set(state) {
      watch.state = state;
      listener(state);
    },
  };
  return watch;
}

async function start(options = {}) {
  const watch = fakeWatch();
  const server = await serveWatch(watch, { ...OPTIONS, ...options });
  onTestFinished(server.close);
  async function ask({ query = `?token=${token}`, headers = { origin }, method = 'GET' } = {}) {
    const [response] = await once(
      request(server.url + query, { method, headers }).end(),
      'response',
    );
    return response.on('error', () => {});
  }
  return { watch, server, ask };
}

/** Gives the events so far, each time it is called. */
function listen(response) {
  const chunks = [];
  response.setEncoding('utf8').on('data', (chunk) => chunks.push(chunk));
  return () => Array.from(chunks.join('').matchAll(/^data: (.*)\n\n/gm), ([, e]) => JSON.parse(e));
}

test('a page gets the present state, and each later one', async () => {
  const { watch, ask } = await start();
  const response = await ask();
  const events = listen(response);
  const error = new Acr3901Error('CARD_STATUS', 'No.', { sw: 0x6a82 });
  watch.set({ link: 'connected', card: 'failed', error });
  expect(response.headers['access-control-allow-origin']).toBe(origin);
  await expect.poll(events).toEqual([
    { link: 'connected', card: 'read', data: { name: 'A\nB', atr: '3B00' } },
    {
      link: 'connected',
      card: 'failed',
      error: { code: 'CARD_STATUS', message: 'No.', sw: 0x6a82 },
    },
  ]);
});

test('a state that cannot be formatted replaces the last visitor, and reaches a new page', async () => {
  const { watch, ask } = await start({ format: ({ data }) => ({ name: data.name }) });
  const early = listen(await ask());
  watch.set({ link: 'connected', card: 'absent' });
  const late = listen(await ask());
  const failure = { card: 'absent', error: { code: 'INVALID_ARGUMENT' } };
  await expect.poll(early).toMatchObject([{ name: 'A\nB' }, failure]);
  await expect.poll(late).toMatchObject([failure]);
});

test.each([
  ['another origin', { headers: { origin: `${origin}:8443` } }, 403],
  ['no origin', { headers: {} }, 403],
  ['another host name', { headers: { origin, host: 'localhost.example' } }, 403],
  ['no token', { query: '' }, 403],
  ['a wrong token', { query: `?token=${token}x` }, 403],
  ['a POST', { method: 'POST' }, 404],
  ['a preflight', { method: 'OPTIONS' }, 204],
])('%s gets no data', async (_, how, status) => {
  const response = await (await start()).ask(how);
  expect(response.statusCode).toBe(status);
  expect((await response.toArray()).join('')).not.toContain('3B00');
});

test('sixteen pages are served, and one that leaves makes room', async () => {
  const { ask } = await start();
  const pages = await Promise.all(Array.from({ length: 16 }, () => ask()));
  expect((await ask()).statusCode).toBe(503);
  pages[0].destroy();
  await expect.poll(async () => (await ask()).statusCode).toBe(200);
});

test('a page that does not read holds nobody up, and skips to the latest state', async () => {
  const { watch, ask } = await start();
  const [slow, quick] = [await ask(), listen(await ask())];
  const filler = 'x'.repeat(100_000);
  for (let count = 1; count <= 300; count++) {
    watch.set({ count, filler });
    await nextTurn();
  }
  const patient = { timeout: 20_000, interval: 500 };
  await expect.poll(() => quick().at(-1).count, patient).toBe(300);
  const late = listen(slow);
  await expect.poll(() => late().at(-1)?.count, patient).toBe(300);
  expect(late().length).toBeLessThan(150);
});

test.each([
  ...['*', 'null', 'https://*.example', `${origin}/app`, 'desk.example', 'file:///'].map((one) => ({
    origins: [one],
  })),
  { origins: [] },
  { origins: origin },
  { token: 'short' },
  { token: undefined },
])('%j is refused', async (bad) => {
  await expect(serveWatch(fakeWatch(), { ...OPTIONS, ...bad })).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
  });
});

test('a port that is taken is named', async () => {
  const port = Number(new URL((await start()).server.url).port);
  await expect(serveWatch(fakeWatch(), { ...OPTIONS, port })).rejects.toThrow(`port ${port}`);
});
