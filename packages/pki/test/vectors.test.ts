import { X509Certificate } from 'node:crypto';
import { fromHex, toHex } from '@acr3901/codec';
import { parseCertificate, readCertificates, verifyChain } from '@acr3901/pki';
import { describeWith, lacking, outsideData, readJson } from '@acr3901-internal/testing/needs';
import { survivesAnyBytes } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const path = outsideData('signing.json');

describeWith("states' certificates", lacking(path), () => {
  const { cases, anchors, shared } = readJson(path);
  const bytes = (hex) => fromHex(shared[hex] ?? hex);
  const chains = cases.filter(({ kind }) => kind === 'chain');
  const roots = anchors.map((anchor) => bytes(anchor.bytes)).filter((der) => der[0] === 0x30);
  const all = [...roots, ...chains.flatMap((one) => [...one.certificates, one.anchor].map(bytes))];

  test.each(chains)('$id', ({ certificates, anchor, role, at, expected }) => {
    const options = { anchors: [...roots.slice(0, 3), bytes(anchor)], role, at: new Date(at) };
    for (const list of [certificates, [...certificates, anchor]])
      expect(verifyChain({ ...options, certificates: list.map(bytes) })).toEqual(expected);
  });

  test('a root that comes with the chain is not trusted', () => {
    for (const { certificates, anchor, at } of chains) {
      const options = { certificates: [...certificates, anchor].map(bytes), at: new Date(at) };
      expect(verifyChain({ ...options, anchors: [] }).reason).toBe('unknown-issuer');
    }
  });

  test('the production anchors have no extension that would bar them', () => {
    for (const root of roots) {
      expect(
        verifyChain({
          certificates: [root],
          anchors: roots,
          role: 'authority',
          at: new Date('2027'),
        }),
      ).toEqual({ trusted: true });
      expect(parseCertificate(root).extendedKeyUsage ?? ['1.3.6.1.5.5.7.3.2']).toContain(
        '1.3.6.1.5.5.7.3.2',
      );
    }
  });

  test('the fields are those that OpenSSL reads, whatever padding follows', () => {
    for (const der of all) {
      const ours = parseCertificate(Buffer.concat([der, Buffer.alloc(1100)]));
      const theirs = new X509Certificate(der);
      expect(toHex(ours.der)).toBe(toHex(theirs.raw));
      expect(toHex(ours.publicKey)).toBe(
        toHex(theirs.publicKey.export({ type: 'spki', format: 'der' })),
      );
      expect([ours.notBefore, ours.notAfter]).toEqual(
        [theirs.validFrom, theirs.validTo].map((text) => new Date(text)),
      );
      expect(ours.subject.commonName).toBe(theirs.toLegacyObject().subject.CN);
      expect(ours.subject.surname).toBe(theirs.toLegacyObject().subject.SN);
      expect(ours.isAuthority).toBe(theirs.ca);
    }
  });

  test('a file may be DER, or PEM as editors save it', () => {
    const pem = `0 notes\n${roots.map((der) => new X509Certificate(der).toString()).join('\n')}`;
    const saved = [
      Buffer.from(pem),
      Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`, 'utf16le'),
    ];
    for (const file of saved) expect(readCertificates(file)).toEqual(roots);
    expect(readCertificates(roots[0])).toEqual([roots[0]]);
    expect(() => readCertificates(Buffer.from(pem.slice(0, -100)))).toThrow('cut off');
    expect(() => readCertificates(Buffer.from('hello'))).toThrow('no certificate');
  });

  test('the parser only returns or refuses, whatever the bytes', () => {
    survivesAnyBytes(parseCertificate, fc.constantFrom(...all));
  });
});
