import type { SleepTime, TxPower } from '@acr3901/ccid';
import { Acr3901Error } from '@acr3901/types';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { usageError } from '../failure.js';
import { withOwnModel } from '../readers.js';

const SLEEP_TIMES = [60, 90, 120, 180] as const;
/** With the maker's rough range in metres. */
const TX_POWERS: [TxPower, number][] = [
  [-18, 4],
  [-12, 7],
  [-6, 16],
  [0, 25],
];

/** Lower case, without spaces, and with the minus and the decimal point of ASCII. */
const tidy = (words: string[]): string =>
  words.join('').toLowerCase().replace(/\s/g, '').replace(/[−–]/, '-').replace(',', '.');

function parseSleepTime(words: string[]): SleepTime {
  const text = tidy(words);
  if (text === 'never' || text === 'off') return 'never';
  const [, amount, minutes] =
    /^(\d+(?:\.\d+)?)(?:s|secs?|seconds?|(m|mins?|minutes?))?$/.exec(text) ?? [];
  const time = SLEEP_TIMES.find((each) => each === Number(amount) * (minutes ? 60 : 1));
  if (time) return time;
  throw usageError(
    `The reader cannot sleep after "${words.join(' ')}". Choose 60s, 90s, 2m, 3m or never.`,
  );
}

function parseTxPower(words: string[]): [TxPower, number] {
  const text = tidy(words);
  const level = TX_POWERS.find(([power, range]) =>
    [`${power}`, `${power}dbm`, `${range}m`].includes(text),
  );
  if (level) return level;
  throw usageError(
    `"${words.join(' ')}" is not one of the reader's levels. Choose -18, -12, -6 or 0 dBm, or by range 4m, 7m, 16m or 25m.`,
  );
}

export function define(command: Command, context: Context): void {
  const { signal } = context;
  command.description("change the reader's settings");
  command
    .command('sleep')
    .description('set how long the reader idles on Bluetooth before it sleeps')
    .argument('<time...>', '60s (the factory setting), 90s, 2m, 3m or never')
    .usage('[options] <time>')
    .action(async (words: string[]) => {
      const sleep = parseSleepTime(words);
      await withOwnModel(context, (reader) => reader.setSleepTime(sleep, { signal }));
      context.result({ sleep }, [
        sleep === 'never'
          ? 'The reader will not sleep. Switch it off to spare the battery.'
          : `The reader will sleep after ${sleep} seconds of idleness.`,
      ]);
    });
  command
    .command('tx-power')
    .description('set the Bluetooth transmit power, and so the range')
    .argument('<level...>', '-18 (the factory setting), -12, -6 or 0 dBm; or 4m, 7m, 16m or 25m')
    .usage('[options] <level>')
    // To the parser, -12dBm looks like an option.
    .allowUnknownOption()
    .action(async (words: string[]) => {
      const [txPower, range] = parseTxPower(words);
      const found = await withOwnModel(context, async (reader) => {
        await reader.setTxPower(txPower, { signal });
        return reader.txPower({ signal });
      });
      if (found !== txPower) {
        throw new Acr3901Error(
          'VERIFY_FAILED',
          `The reader accepted ${txPower} dBm, but reports ${found} dBm. Switch it off and on, then check with acr3901 info.`,
        );
      }
      context.result({ txPower }, [
        `The transmit power is ${txPower} dBm, for a range of about ${range} m.`,
      ]);
    });
}
