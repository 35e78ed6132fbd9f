import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createCard } from '@acr3901/simulator';
import { listPcscReaders } from '@acr3901/transport-node/pcsc';
import { runCli } from '@acr3901-internal/testing/cli';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import {
  Pcscd,
  pcscdLacks,
  until,
  VPCD_DRIVER,
  VPCD_READER,
  vpcdConfig,
} from '@acr3901-internal/testing/pcsc/pcscd';
import { serveCard } from '@acr3901-internal/testing/pcsc/vpcd-card';
import { afterAll, beforeAll, expect, test } from 'vitest';

const SCRIPT = `reset
# Select a file, and read more than scriptor fits on a line
00 A4 00 0C 02 01 01
00b0000028

80 EE 00 00 03 \\
01 02 03
00 C0 00 00 03
00 A4 00 0C 02 7F 7F
RESET
00 B0 00 00 01
exit
00 A4 00 0C 02 01 01
`;

/** The commands and responses. Scriptor words its own meanings, and wraps after 16 bytes. */
const traffic = (output: string) =>
  output
    .replace(/^(?!> |< )(?!([\dA-F]{2} )+(: .*)?$).*\n/gm, '')
    .replace(/(?<=^< (.. ){16}(\n(.. ){16})*)\n/gm, '')
    .match(/^[<>] .*/gm)
    ?.map((line) => line.replace(/ : .*/, '').trimEnd().toUpperCase());

const needs = [...pcscdLacks(), ...lacking(VPCD_DRIVER, 'scriptor')];
describeWith('run beside the real scriptor', needs, () => {
  let rig: Pcscd;
  beforeAll(async () => {
    rig = await Pcscd.create();
    await rig.start([vpcdConfig()]);
  });
  afterAll(() => rig.close());

  test.each(['iso', 'iso-t0'])('gives the same traffic on the card %s', async (model) => {
    const takeOut = serveCard(await rig.dial(), createCard(model));
    await until('the card', async () => (await listPcscReaders())[0].card);
    const file = join(rig.folder, 'script.txt');
    writeFileSync(file, SCRIPT);
    const theirs = await promisify(execFile)('scriptor', ['-r', VPCD_READER, file]);
    const expected = traffic(theirs.stdout);
    expect(expected).toHaveLength(16);
    for (const route of [`pcsc:${VPCD_READER}`, `sim:${model}`]) {
      expect(traffic((await runCli(['--reader', route, 'run', file])).stdout)).toEqual(expected);
    }
    takeOut();
    await until('an empty reader', async () => !(await listPcscReaders())[0].card);
  });

  test("set sends nothing to another maker's reader", async () => {
    const { status, stderr } = await runCli([
      '--reader',
      `pcsc:${VPCD_READER}`,
      'set',
      'sleep',
      '90',
    ]);
    expect(status).toBe(1);
    expect(stderr).toContain('is not an ACR3901U-S1');
  });
});
