// Signs a PDF with a Belgian, Estonian or PIV card. Check the result with `pdfsig`.
import { accessSync, constants, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { openSigner } from '@acr3901/cards';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { pinPrompt } from '../shared/ask-pin.js';
import { askForCard, refuse, run } from '../shared/run.js';
import { loadUnsigned, signPdf } from './pdf.js';

await run({
  parse(args) {
    if (args.length !== 2) refuse('Name the PDF to sign, and the file to write.');
    // npm moves to the repository's root, and says where the user is.
    const [input, output] = args.map((path) => resolve(process.env.INIT_CWD ?? '', path));
    if (existsSync(output)) refuse(`${output} exists already.`);
    accessSync(dirname(output), constants.W_OK);
    return { pdf: readFileSync(input), output };
  },
  simulatedCard: () => createSpecimen('belgian-id'),
  async work(reader, { pdf, output }, signal) {
    const document = await loadUnsigned(pdf);
    const card = await askForCard(reader, { signal });
    const signer = await openSigner(card, { key: 'sign', signal });
    const signed = await signPdf(document, signer, { pin: pinPrompt(signal), signal });
    writeFileSync(output, signed, { flag: 'wx' });
    console.log(`Saved ${output}.`);
  },
});
