import { once } from 'node:events';
import { get } from 'node:http';
import { runCli, startCli } from '@acr3901-internal/testing/cli';
import { expect, test } from 'vitest';

const origin = 'https://desk.example';
const env = { ACR3901_SERVE_TOKEN: 'a-token-for-tests' };
const SERVE = ['--reader', 'sim:belgian-id', '--json', 'serve', '--port', '0'];

test('serve gives the person and the photo, and can leave out the national number', async () => {
  const flags = ['--origin', origin, '--photo', '--no-national-number'];
  const { child } = startCli([...SERVE, ...flags], { env });
  const { url } = JSON.parse((await once(child.stdout, 'data'))[0]);
  const request = get(`${url}?token=${env.ACR3901_SERVE_TOKEN}`, { headers: { origin } });
  let text = '';
  for await (const chunk of (await once(request, 'response'))[0].setEncoding('utf8')) {
    text += chunk;
    if (/"card":"read".*\n/.test(text)) break;
  }
  expect(JSON.parse(/^data: (.*"card":"read".*)/m.exec(text)[1])).toMatchObject({
    data: { type: 'belgian-id' },
    person: { surname: 'SPECIMEN' },
    photoUrl: expect.stringMatching(/^data:image\/jpeg;base64,\/9j\//),
  });
  expect(text).not.toContain('personalNumber');
});

test.each([
  [[], env, '--origin'],
  [['--origin', '*'], env, 'no wildcard'],
  [['--origin', origin], {}, '--token-file'],
])('serve %j is bad usage', async (flags, variables, said) => {
  expect(await runCli([...SERVE, ...flags], { env: variables })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(said),
  });
});
