import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { listPcscReaders } from '@acr3901/transport-node/pcsc';
import { startCli } from '@acr3901-internal/testing/cli';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import {
  Pcscd,
  pcscdLacks,
  until,
  VPCD_DRIVER,
  vpcdConfig,
} from '@acr3901-internal/testing/pcsc/pcscd';
import { expect, onTestFinished, test } from 'vitest';
import { cacardLacks, makeCacard } from './cacard.js';

const PIN = '73519046';
const missing = [
  ...pcscdLacks(),
  ...cacardLacks(),
  ...lacking(VPCD_DRIVER, 'pkcs11-tool', 'openssl'),
];

describeWith('acr3901 pcsc-bridge', missing, () => {
  test('OpenSC signs through pcscd, the bridge, Bluetooth and libcacard', async () => {
    const rig = await Pcscd.create();
    onTestFinished(() => rig.close());
    const cwd = rig.folder;
    const run = (line: string) => {
      const [program, ...args] = line.split(' ');
      const env = { ...process.env, HOME: cwd, XDG_CACHE_HOME: cwd };
      return promisify(execFile)(program, args, { cwd, env });
    };
    writeFileSync(join(cwd, 'certificate'), makeCacard(cwd));
    writeFileSync(join(cwd, 'message'), randomBytes(100));

    const bridge = startCli(['--reader', 'ble', '--json', '--trace', 'pcsc-bridge'], {
      under: rig.inside(),
      env: {
        ACR3901_MASTER_KEY: randomBytes(16).toString('hex'),
        NODE_OPTIONS: `--import=${new URL('cacard-reader.js', import.meta.url)}`,
      },
    });
    await until('the bridge to miss vpcd', () => {
      if (bridge.child.exitCode !== null) throw new Error(bridge.output.stderr);
      return bridge.output.stdout.includes('vpcd does not answer');
    });
    await rig.start([vpcdConfig()]);
    await until('the card', async () => (await listPcscReaders())[0].card);

    await run(
      `pkcs11-tool --sign -m SHA256-RSA-PKCS --id 0001 --pin ${PIN} -i message -o signature`,
    );
    await run('openssl x509 -in certificate -pubkey -noout -out key');
    const verify = 'openssl dgst -sha256 -verify key -signature signature';
    expect((await run(`${verify} message`)).stdout).toBe('Verified OK\n');
    await expect(run(`${verify} certificate`)).rejects.toMatchObject({ code: 1 });

    bridge.child.kill('SIGINT');
    const { status, stdout, stderr } = await bridge.done;
    expect(status).toBe(130);
    const events = stdout.trim().split('\n');
    expect(events.map((line) => JSON.parse(line).event)).toEqual([
      'waiting',
      'offered',
      'withdrawn',
    ]);
    // The trace shows the VERIFY command, and the PIN in no form.
    expect(stderr).toContain('00 20 00 00 (hidden)');
    const output = (stdout + stderr).replaceAll(' ', '');
    for (const form of [PIN, Buffer.from(PIN).toString('hex')]) expect(output).not.toContain(form);
    await until('the card to leave', async () => !(await listPcscReaders())[0].card);
  }, 120_000);
});
