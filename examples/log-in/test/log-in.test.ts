import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { bundledAnchors, openSigner, webEidToken } from '@acr3901/cards';
import { createSpecimen, type SpecimenType, specimenRoot } from '@acr3901/simulator/specimens';
import { startNode } from '@acr3901-internal/testing/cli';
import {
  describeWith,
  lacking,
  outsideData,
  readJson,
  root,
} from '@acr3901-internal/testing/needs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { logIn } from '../client.js';
import { createLogInServer } from '../server.js';
import { validateToken } from '../token.js';

const origin = 'https://log-in.example';
const pin = '1234';
const specimens = { country: 'SPECIMEN', anchors: [specimenRoot()], authority: /^SPECIMEN/ };

function channel(type: string, options?: object) {
  const card = createSpecimen(type as SpecimenType, {}, options);
  return { atr: card.atr, exchange: async (bytes: Uint8Array) => card.exchange(bytes) };
}

async function serve(issuer = specimens) {
  const server = createLogInServer({ origin, issuers: [issuer] }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const post = (url: string, body: unknown, type = 'application/json') =>
  fetch(url, { method: 'POST', headers: { 'content-type': type }, body: JSON.stringify(body) });

test.each([
  ['belgian-id', {}, '90031500006'],
  ['belgian-id', { applet: '1.7' }, '90031500006'],
  ['estonian-id', {}, 'PNOEE-49003150001'],
])('a %s %j logs in', async (type, options, personalNumber) => {
  const holder = await logIn(channel(type, options), { server: await serve(), origin, pin });
  expect(holder).toMatchObject({ country: 'SPECIMEN', surname: 'SPECIMEN', personalNumber });
});

test.each([
  ['a forged card', { forged: ['issuer'] }, {}, origin, 'not trusted'],
  ["the state's anchors", {}, { anchors: bundledAnchors('belgian-id') }, origin, 'not trusted'],
  ['another authority', {}, { authority: /^Citizen CA$/ }, origin, 'not trusted'],
  ['a token for another site', {}, {}, 'https://other.example', 'does not answer'],
])('nobody logs in with %s', async (_, options, issuer, origin, words) => {
  const server = await serve({ ...specimens, ...issuer });
  await expect(logIn(channel('belgian-id', options), { server, origin, pin })).rejects.toThrow(
    words,
  );
});

test('a challenge takes one answer, its own, in time', async () => {
  const server = await serve();
  const signer = await openSigner(channel('estonian-id'), { key: 'authenticate' });
  async function answered() {
    const { session, nonce } = await (await post(`${server}/challenge`, {})).json();
    return { session, token: await webEidToken(signer, { origin, nonce, pin }) };
  }
  const status = async (body: unknown, type?: string) =>
    (await post(`${server}/log-in`, body, type)).status;
  const [first, second, third] = [await answered(), await answered(), await answered()];
  expect(await status(first, 'text/plain')).toBe(400);
  expect([await status(first), await status(first)]).toEqual([200, 400]);
  expect(await status({ ...second, token: first.token })).toBe(400);
  for (const body of [null, {}, 'x'.repeat(20_000)]) expect(await status(body)).toBe(400);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 301_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(await status(third)).toBe(400);
});

const VECTORS = outsideData('signing.json');

describeWith("tokens that Web eID's validator has judged", lacking(VECTORS), () => {
  test('are judged the same', () => {
    const { cases, shared } = readJson(VECTORS);
    const tokens = cases.filter(({ kind }: { kind: string }) => kind === 'web-eid');
    expect(tokens).toHaveLength(3);
    for (const { token, siteOrigin, nonce, anchor, at, origin, expected } of tokens) {
      const issuers = [
        { country: 'EE', anchors: [Buffer.from(shared[anchor], 'hex')], authority: /./ },
      ];
      const validate = () =>
        validateToken({ token }, { origin: siteOrigin, nonce, issuers, at: new Date(at) });
      if (!expected.signature) expect(validate).toThrow('does not answer');
      // This one passes every check but the last.
      else if (origin === 'constructed') expect(validate).toThrow('no personal number');
      else expect(validate().personalNumber).toMatch(/^PNOEE-\d{11}$/);
    }
  });
});

test('the program logs in on the simulator, and exits', async () => {
  const args = ['--import', 'tsx', '--conditions', '@acr3901/source', 'examples/log-in/main.ts'];
  const { done } = startNode([...args, '--reader', 'sim'], { cwd: root, input: '1234\n' });
  const { status, stdout, stderr } = await done;
  expect([status, stderr]).toEqual([0, expect.stringContaining('PIN1 (attempts left: 3)')]);
  expect(stdout).toContain('PNOEE-49003150001');
}, 60_000);
