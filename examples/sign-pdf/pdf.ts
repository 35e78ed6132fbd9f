// pdf-lib and @signpdf make room in the PDF for a signature, and put it there.
import type { Signer, SignOptions } from '@acr3901/cards';
import { parseCertificate } from '@acr3901/pki';
import { pdflibAddPlaceholder } from '@signpdf/placeholder-pdf-lib';
import { SignPdf } from '@signpdf/signpdf';
import { Signer as PdfSigner, SUBFILTER_ETSI_CADES_DETACHED } from '@signpdf/utils';
import { PDFDocument } from 'pdf-lib';
import { signDetached } from './cms.js';

/** pdf-lib writes the whole file anew, which would break a signature that is in it. */
export async function loadUnsigned(bytes: Buffer): Promise<PDFDocument> {
  if (bytes.includes('/ByteRange'))
    throw new Error('This PDF is signed already, and this example would break that signature.');
  return PDFDocument.load(bytes, { updateMetadata: false });
}

/** The document with a PAdES signature, which has no time stamp and no mark on a page. */
export async function signPdf(
  document: PDFDocument,
  signer: Signer,
  options: Pick<SignOptions, 'pin' | 'signal'>,
): Promise<Buffer> {
  const holder = signer.certificate && parseCertificate(signer.certificate).subject.commonName;
  pdflibAddPlaceholder({
    pdfDoc: document,
    name: holder ?? '',
    reason: '',
    contactInfo: '',
    location: '',
    subFilter: SUBFILTER_ETSI_CADES_DETACHED,
    signatureLength: 16_384,
  });
  class CardSigner extends PdfSigner {
    override async sign(content: Buffer): Promise<Buffer> {
      return Buffer.from(await signDetached(signer, content, options));
    }
  }
  return new SignPdf().sign(await document.save({ useObjectStreams: false }), new CardSigner());
}
