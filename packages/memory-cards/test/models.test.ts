import { join } from 'node:path';
import { fromHex } from '@acr3901/codec';
import {
  MEMORY_CARD_MODELS,
  memoryMap,
  openMemoryCard,
  suggestModels,
} from '@acr3901/memory-cards';
import { root } from '@acr3901-internal/testing/needs';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { bench, failure, memoryChip, wire } from './support.js';

test.each(MEMORY_CARD_MODELS)('the map of the %s is as large as the chip', async (model) => {
  const { card, chip } = await bench(model);
  expect(card.size).toBe(chip.memory.length);
  expect(card.map).toEqual(memoryMap(model));
  expect('presentCode' in card).toBe(card.map.codeLength !== undefined);
});

test('editing a map does not lift a guard', async () => {
  const { card } = await bench('SLE4432');
  for (const { regions } of [card.map, memoryMap('SLE4432')])
    Object.assign(regions[0], { kind: 'data' });
  expect((await failure(card.write(0, '00'))).code).toBe('CONSENT_REQUIRED');
});

describe('the ATR', () => {
  test.each([
    ['3B 04 A2 13 10 91', ['SLE4432', 'SLE4442', 'SLE5532', 'SLE5542']],
    ['3B 04 92 23 10 91', ['SLE4418', 'SLE4428', 'SLE5518', 'SLE5528']],
    ['3B 04 49 32 43 2E', MEMORY_CARD_MODELS.filter((model) => model.startsWith('AT24C'))],
    ['3B 04 82 2B 10 91', ['AT24C16']],
    ['3B 04 2C AA 55 A1', ['AT88SC153']],
    ['3B 04 2C AA 55 A0', ['AT88SC1608']],
    ['3B 04 F0 F0 36 96', ['AT88SC102']],
    ['3B 04 92 23 FF 01', []],
    ['3B 04 A2 13', []],
    ['', []],
  ])('%s suggests %j', (atr, models) => {
    expect(suggestModels(atr)).toEqual(models);
  });

  test.each(['3B 04 92 23 10 91', '3B 80 80 01 01'])(
    '%s stops an SLE4442 unless forced',
    async (atr) => {
      const channel = Object.assign(wire(memoryChip('SLE4442')), { atr: fromHex(atr) });
      expect((await failure(openMemoryCard(channel, 'SLE4442'))).code).toBe('INVALID_ARGUMENT');
      expect(channel.sent).toEqual([]);
      await openMemoryCard(channel, 'SLE4442', { force: true });
      expect(channel.sent).toEqual(['FF A4 00 00 01 06']);
    },
  );

  test.each(['', '3B 04 01 02 03 04', undefined])('%s is no obstacle', async (atr) => {
    const channel = Object.assign(wire(memoryChip('SLE4442')), {
      atr: atr === undefined ? atr : fromHex(atr),
    });
    expect((await openMemoryCard(channel, 'SLE4442')).model).toBe('SLE4442');
  });
});

test('bad arguments to openMemoryCard are rejections, and nothing is sent', async () => {
  const channel = wire(memoryChip('AT24C02'));
  for (const call of [
    openMemoryCard(channel, 'constructor' as never),
    openMemoryCard(undefined as never, 'AT24C02'),
    openMemoryCard(channel, 'AT24C02', { pageSize: 12 }),
    openMemoryCard(channel, 'SLE4442', { pageSize: 8 }),
  ]) {
    expect((await failure(call)).code).toBe('INVALID_ARGUMENT');
  }
  expect(channel.sent).toEqual([]);
});

test('the model decides what compiles', () => {
  const lines = {
    "(await open(channel, 'SLE4442')).presentCode('FFFFFF');": true,
    "(await open(channel, 'SLE4432')).presentCode('FFFFFF');": false,
    "(await open(channel, 'SLE4418')).changeCode('FFFF', '1234');": false,
    "(await open(channel, 'AT24C16')).protect(0, 'FF');": false,
    "(await open(channel, 'AT24C16')).selectPageSize(8);": true,
    "(await open(channel, 'SLE4406')).authenticate('010203040506');": false,
    "(await open(channel, 'SLE4436')).authenticate('010203040506');": true,
    "await open(channel, 'SLE9999');": false,
    "any.presentCode('FFFFFF');": false,
    "if (any.model === 'SLE5542') any.presentCode('FFFFFF');": true,
  };
  const prelude =
    "import { type MemoryCard, openMemoryCard as open } from '@acr3901/memory-cards'; " +
    'declare const channel: Parameters<typeof open>[0]; declare const any: MemoryCard;';
  const file = join(root, 'usage.ts');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
  config.compilerOptions.paths = { '@acr3901/*': [join(root, 'packages/*/src/index.ts')] };
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) =>
    path === file ? [prelude, ...Object.keys(lines)].join('\n') : ts.sys.readFile(path);
  const program = ts.createProgram([file], options, host);
  const source = program.getSourceFile(file);
  const refused = program
    .getSemanticDiagnostics(source)
    .map(({ start }) => source.getLineAndCharacterOfPosition(start).line - 1);
  expect(refused).toEqual(Object.values(lines).flatMap((compiles, i) => (compiles ? [] : i)));
});
