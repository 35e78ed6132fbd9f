const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

/** The ways in which editors and shells save a text. */
export const SAVED_AS: [string, (text: string) => string | Buffer][] = [
  ['UTF-8 with a mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  [
    'Windows-1252, with an accent and an ellipsis in its comments',
    (text) => Buffer.from(text.replaceAll('#', '#\xe9\x85 11'), 'latin1'),
  ],
  [
    'Shift JIS, with a comment that ends in the byte of a backslash',
    (text) => Buffer.from(text.replace(/#.*/g, '#\x95\x5c'), 'latin1'),
  ],
  ['classic Mac lines', (text) => text.replaceAll('\n', '\r')],
  ['lines converted twice', (text) => text.replaceAll('\n', '\r\r\n')],
  ['mainframe lines', (text) => text.replaceAll('\n', '\x85')],
  ['DOS, with Ctrl-Z', (text) => `${text}\x1a`],
  [
    'lower case, with tabs and no last line ending',
    (text) => text.toLowerCase().replaceAll(' ', '\t').trimEnd(),
  ],
];

/** Encodings that only a guess could tell. They get an error that names UTF-8. */
export const SAVED_UNREADABLY: [string, (text: string) => Buffer][] = [
  ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['UTF-32', (text) => utf32(`\ufeff${text}`)],
  [
    'Windows-1252, with no-break spaces',
    (text) => Buffer.from(text.replaceAll(' ', '\xa0'), 'latin1'),
  ],
];
