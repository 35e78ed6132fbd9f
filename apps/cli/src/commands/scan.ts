import { scanBluetooth } from '@acr3901/transport-node/bluetooth';
import { listPcscReaders } from '@acr3901/transport-node/pcsc';
import { listUsbReaders } from '@acr3901/transport-node/usb';
import { Acr3901Error } from '@acr3901/types';
import type { Command } from 'commander';
import { seconds } from '../arguments.js';
import type { Context } from '../context.js';
import { table } from '../output.js';
import { withBluetooth } from '../readers.js';
import type { Route } from '../route.js';

interface Found {
  id: string;
  name?: string;
  rssi?: number;
  card?: boolean;
}

async function look(kind: Route['kind'], context: Context, scanTime?: number): Promise<Found[]> {
  if (kind === 'ble') return scanBluetooth({ scanTime, signal: context.signal });
  if (kind === 'usb') return listUsbReaders();
  if (kind === 'pcsc')
    return (await listPcscReaders({ signal: context.signal })).map((reader) => ({
      id: reader.name,
      ...reader,
    }));
  return withBluetooth(context, async (endpoint) => {
    const link = await endpoint.connect();
    await link.close();
    return [{ id: link.id, name: link.name }];
  });
}

function row({ route, id, name, rssi, card }: Found & { route: Route['kind'] }): string[] {
  const detail = [
    route === 'sim' && 'simulated',
    rssi !== undefined && `${rssi} dBm`,
    card !== undefined && (card ? 'card present' : 'no card'),
  ];
  return [
    route === 'sim' ? route : `${route}:${id}`,
    name === id ? '' : (name ?? ''),
    detail.filter(Boolean).join(),
  ];
}

function hints(kind: Route['kind']): string[] {
  return kind === 'ble'
    ? [
        'For Bluetooth, check that its switch is on Bluetooth, that it is awake and in range,',
        'and that no other program, computer or phone is connected to it.',
        'The reader is Bluetooth Low Energy (LE) only: the adapter must be Bluetooth 4.0 or later.',
      ]
    : ['For USB, check that it is plugged in, with its switch on USB.'];
}

export function define(command: Command, context: Context): void {
  command
    .description('list the readers on Bluetooth, PC/SC and USB, or on the route of --reader')
    .option(
      '--duration <seconds>',
      'how long to listen for Bluetooth readers (default: 5)',
      seconds,
    )
    .action(async ({ duration }: { duration?: number }) => {
      const chosen = context.chosenRoute;
      const routes: Route['kind'][] = chosen ? [chosen.kind] : ['ble', 'pcsc', 'usb'];
      const outcomes = await Promise.allSettled(
        routes.map((route) => look(route, context, duration)),
      );

      const readers: (Found & { route: Route['kind'] })[] = [];
      const unavailable: { route: Route['kind']; code: string; message: string }[] = [];
      for (const [i, outcome] of outcomes.entries()) {
        const route = routes[i];
        if (outcome.status === 'fulfilled')
          readers.push(...outcome.value.map((found) => ({ route, ...found })));
        else if (chosen || context.signal.aborted) throw outcome.reason;
        else
          unavailable.push({ route, code: outcome.reason.code, message: outcome.reason.message });
      }

      context.result({ readers, unavailable }, table(readers.map(row)));
      context.note(
        ...unavailable.flatMap(({ route, message }) =>
          `${route} is unavailable. ${message}`.split('\n'),
        ),
      );
      if (unavailable.length === routes.length) {
        throw new Acr3901Error('UNAVAILABLE', 'No route to a reader is available on this machine.');
      }
      if (readers.length === 0) {
        context.note(
          'No reader was found.',
          ...new Set(routes.filter((_, i) => outcomes[i].status === 'fulfilled').flatMap(hints)),
        );
      }
    });
}
