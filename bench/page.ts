// What a page downloads to open a reader, and what reading cards adds to that.
import { buildPage } from '@acr3901-internal/testing/web/page-size';
import { verdict } from './measure.js';
import { here } from './processes.js';

/** A guard against growth, a tenth above what the code gives. */
const PAGE_LIMIT = 32_000;
const THAI_LIMIT = 6000;
const ALL_CARDS_LIMIT = 35_000;

const sizeOf = async (page: string): Promise<number> => (await buildPage(here(page))).size;

const reader = (await buildPage()).size;
const thai = await sizeOf('pages/thai-card.js');
const all = await sizeOf('pages/any-card.js');

console.log('Bytes with Vite, minified and gzipped');
verdict('A page that opens a reader', reader, PAGE_LIMIT, 0);
verdict('Reading a Thai card adds', thai - reader, THAI_LIMIT, 0);
verdict('Reading every type adds', all - reader, ALL_CARDS_LIMIT, 0);
