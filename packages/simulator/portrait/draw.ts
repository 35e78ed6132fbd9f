// Draws portrait.svg as the JPEGs that the specimens hold. It needs Debian's librsvg2-bin, netpbm
// and libjpeg-turbo-progs. Run it as `npx tsx packages/simulator/portrait/draw.ts`.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

/** Each has the pixels of the real card's photo, and fits the bytes that the card has for it. */
const PORTRAITS = [
  { name: 'THAI_PORTRAIT', width: 297, height: 355, room: 5118, flags: [] },
  { name: 'BELGIAN_PORTRAIT', width: 140, height: 200, room: 3064, flags: ['-grayscale'] },
];

const svg = readFileSync(new URL('portrait.svg', import.meta.url));
const pipe = (input: Buffer, program: string, ...args: string[]): Buffer =>
  execFileSync(program, args, { input });

function draw({ width, height, room, flags }: (typeof PORTRAITS)[number]): Buffer {
  // The drawing's own shape, less what is too wide for the card on either side.
  const drawn = Math.max(width, Math.round((height * 300) / 360));
  const png = pipe(svg, 'rsvg-convert', `--width=${drawn}`, `--height=${height}`);
  const pixels = pipe(
    pipe(png, 'pngtopnm'),
    'pamcut',
    `-left=${(drawn - width) >> 1}`,
    `-width=${width}`,
  );
  for (let quality = 95; quality >= 25; quality--) {
    const jpeg = pipe(pixels, 'cjpeg', '-optimize', '-quality', `${quality}`, ...flags);
    if (jpeg.length <= room) return jpeg;
  }
  throw new Error(`The drawing has too much detail for ${room} bytes.`);
}

const constants = PORTRAITS.map((portrait) => {
  const lines = draw(portrait).toString('hex').toUpperCase().replace(/.{96}/g, '$&\n');
  return `export const ${portrait.name}: string = \`\n${lines}\`;\n`;
});
writeFileSync(
  new URL('../src/specimens/kit/portraits.ts', import.meta.url),
  [
    '// JPEGs of portrait/portrait.svg, in hex. portrait/draw.ts writes this file.\n',
    ...constants,
  ].join('\n'),
);
