// Programs that we did not write read the specimens through pcscd, and agree with readCard.
import { createHash, verify, X509Certificate } from 'node:crypto';
import { downloadTachograph, readCard, signWithPiv } from '@acr3901/cards';
import { createSpecimen } from '@acr3901/simulator/specimens';
import {
  CARDPEEK_SCRIPTS,
  cardpeek,
  eidenv,
  gpgCardStatus,
  kvkcard,
  pkcs11Sign,
  pkcs15Tool,
  SCDAEMON,
} from '@acr3901-internal/testing/counterparts/programs';
import { Rig } from '@acr3901-internal/testing/counterparts/rig';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { pcscdLacks, VPCD_DRIVER } from '@acr3901-internal/testing/pcsc/pcscd';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { blocks, withOurs } from './ours.js';

const dayFirst = (date, separator) => date.split('-').reverse().join(separator);

describeWith('through pcscd', [...pcscdLacks(), ...lacking(VPCD_DRIVER)], () => {
  let rig: Rig;
  beforeAll(async () => {
    rig = await Rig.start();
  });
  afterAll(() => rig?.close());

  /** What readCard makes of a card, and then what a program does. */
  const both = async (card, program, options = {}) => [
    await withOurs(card, (channel) => readCard(channel, options)),
    await rig.withCard(card, program),
  ];

  describeWith('OpenSC', lacking('eidenv', 'opensc-tool', 'pkcs15-tool', 'pkcs11-tool'), () => {
    test.each(['1.7', '1.8'])('reads a Belgian card of applet %s', async (applet) => {
      const card = createSpecimen('belgian-id', { title: 'Barones' }, { applet, language: 'fr' });
      const [ours, theirs] = await both(card, eidenv);
      // eidenv loses the street.
      expect(theirs).toMatchObject({
        BELPIC_CARDNUMBER: ours.documentNumber,
        BELPIC_CHIPNUMBER: ours.chipNumber,
        BELPIC_VALIDFROM: dayFirst(ours.issueDate, '.'),
        BELPIC_VALIDTILL: dayFirst(ours.expiryDate, '.'),
        BELPIC_DELIVERINGMUNICIPALITY: ours.issuer,
        BELPIC_NATIONALNUMBER: ours.personalNumber,
        BELPIC_NAME: ours.surname,
        BELPIC_FIRSTNAMES: ours.givenNames,
        BELPIC_INITIAL: ours.thirdInitial,
        BELPIC_NATIONALITY: ours.nationality,
        BELPIC_BIRTHLOCATION: ours.birthPlace,
        BELPIC_BIRTHDATE: dayFirst(ours.birthDate, ' ').replace(' 03 ', ' MARS '),
        BELPIC_SEX: ours.sex[0].toUpperCase(),
        BELPIC_NOBLECONDITION: ours.title,
        BELPIC_DOCUMENTTYPE: `${ours.documentType}`,
        BELPIC_SPECIALSTATUS: `${ours.specialStatus}`,
        BELPIC_ZIPCODE: ours.address.postalCode,
        BELPIC_MUNICIPALITY: ours.address.city,
      });
    });

    test('reads an Italian card', async () => {
      const card = createSpecimen('italian-cns');
      const [ours, theirs] = await both(card, (desk) => pkcs15Tool(desk, '--list-info'));
      expect(theirs).toContain(`Card [${ours.givenNames} ${ours.surname}]`);
      expect(theirs).toContain(`Serial number  : ${card.fields.documentNumber}\n`);
    });

    test('knows an Estonian card', async () => {
      const [ours, theirs] = await both(createSpecimen('estonian-id'), ({ run }) =>
        run(['opensc-tool', '-n']),
      );
      expect([ours.type, theirs]).toEqual(['estonian-id', 'EstEID 2018\n']);
    });

    test.each([1, 0])('reads a PIV card on T=%i, and signs with it', async (protocol) => {
      const card = createSpecimen('piv', {}, { protocol });
      const data = Buffer.from('A message to sign');
      const [ours, theirs] = await both(card, async (desk) => {
        const certificates = [];
        for (const id of ['01', '02', '03', '04']) {
          certificates.push(new X509Certificate(await pkcs15Tool(desk, '--read-certificate', id)));
        }
        return {
          certificates,
          info: await pkcs15Tool(desk, '--list-info'),
          rsa: await pkcs11Sign(desk, '01', 'SHA256-RSA-PKCS', data),
          ecdsa: await pkcs11Sign(desk, '02', 'ECDSA', createHash('sha256').update(data).digest()),
        };
      });
      expect(theirs.info).toContain(`Card [${ours.certificates[0].commonName}]`);
      expect(theirs.info).toContain(ours.fascn.toLowerCase());
      expect(theirs.certificates.map(({ raw }) => raw)).toEqual(
        ours.certificates.map(({ der }) => Buffer.from(der)),
      );

      const [rsa, ecdsa] = theirs.certificates.map(({ publicKey }) => publicKey);
      expect(verify('sha256', data, rsa, theirs.rsa)).toBe(true);
      expect(verify('sha256', data, { key: ecdsa, dsaEncoding: 'ieee-p1363' }, theirs.ecdsa)).toBe(
        true,
      );
      // The specimen's ECDSA is deterministic, so equal requests give equal signatures.
      const sign = (slot, format) =>
        withOurs(card, (channel) =>
          signWithPiv(channel, { slot, data, hash: 'SHA-256', pin: '123456', format }),
        );
      expect(Buffer.from(await sign('9A'))).toEqual(theirs.rsa);
      expect(Buffer.from(await sign('9C', 'raw'))).toEqual(theirs.ecdsa);
    });
  });

  describeWith('GnuPG', lacking('gpg', 'gpgconf', 'gpg-agent', SCDAEMON), () => {
    test.each([true, false])('reads an OpenPGP card (wrapped answers: %s)', async (wrapped) => {
      const card = createSpecimen(
        'openpgp',
        { pinAttemptsLeft: 2, resetCodeAttemptsLeft: 1 },
        { wrapped },
      );
      const [ours, theirs] = await both(card, gpgCardStatus);
      const ofKeys = (value) => ours.keys.map(value).join(':');
      const attributes = { ed25519: '22:Ed25519', cv25519: '18:Curve25519', rsa2048: '1:2048' };
      expect(theirs.split('\n')).toEqual(
        expect.arrayContaining([
          `version:0${ours.version.replace('.', '0')}:`,
          `vendor:${ours.manufacturerId.toLowerCase()}:test card:`,
          `serial:${ours.documentNumber}:`,
          `name:${ours.givenNames}:${ours.surname}:`,
          `pinretry:${ours.pinAttemptsLeft}:${ours.resetCodeAttemptsLeft}:${ours.adminPinAttemptsLeft}:`,
          `sigcount:${ours.signatureCount}:::`,
          `fpr:${ofKeys((key) => key.fingerprint)}:`,
          `fprtime:${ofKeys((key) => Date.parse(key.creationDate) / 1000)}:`,
          ...[0, 1, 2].map((i) => `keyattr:${i + 1}:${attributes[ours.keys[i].keyAlgorithm]}:`),
        ]),
      );
    });
  });

  describeWith('libchipcard', lacking('kvkcard'), () => {
    test('reads an eGK', async () => {
      const [ours, theirs] = await both(createSpecimen('german-egk', { title: 'Dr.' }), kvkcard);
      expect(theirs).toMatchObject({
        'KK-Name': ours.insurer.name,
        'KK-Nummer': ours.insurer.id,
        'V-Nummer': ours.personalNumber,
        'V-Status': ours.insuredType,
        Titel: ours.title,
        Vorname: ours.givenNames,
        Familienname: ours.surname,
        Geburtsdatum: dayFirst(ours.birthDate, ''),
        Strasse: ours.address.street,
        PLZ: ours.address.postalCode,
        Ort: ours.address.city,
        'gueltig-seit': dayFirst(ours.coverageStart.slice(2), ''),
      });
    });
  });

  describeWith('cardpeek', lacking('cardpeek', CARDPEEK_SCRIPTS), () => {
    test("reads a tachograph card's holder, and downloads the same blocks", async () => {
      const card = createSpecimen('tachograph', { generation: 1, validFromDate: '2025-04-01' });
      const [ours, { decoded, file }] = await both(card, (desk) =>
        cardpeek(desk, 'tachograph.lua'),
      );
      const midnight = (date) => `00:00:00 ${dayFirst(date, '/')}`;
      const expected = {
        cardIssuingMemberState: new Intl.DisplayNames('en', { type: 'region' }).of(
          ours.issuingCountry,
        ),
        cardNumber: ours.documentNumber,
        cardIssuingAuthorityName: ours.issuingAuthority,
        cardIssueDate: midnight(ours.issueDate),
        cardValidityBegin: midnight(ours.validFromDate),
        cardExpiryDate: midnight(ours.expiryDate),
        // The spelling is cardpeek's.
        hoderSurname: ours.surname,
        hoderFirstNames: ours.givenNames,
        cardHolderBirthDate: dayFirst(ours.birthDate, '/'),
        cardHolderPreferredLanguage: ours.language,
        drivingLicenceNumber: ours.licenceNumber,
        lastCardDownload: midnight(ours.lastDownloadDate),
      };
      for (const [label, value] of Object.entries(expected))
        expect(decoded(label), label).toBe(value);

      // cardpeek adds the date of the last download, which the regulation leaves out.
      const theirs = blocks(file).filter(({ name }) => name !== '050e00');
      expect(theirs).toHaveLength(26);
      expect(blocks(await withOurs(card, downloadTachograph))).toEqual(theirs);
    });

    test.each([
      ['with a directory', {}, false],
      ['that needs a transaction', { directory: false, needsTransaction: true }, true],
    ])('reads a bank card %s', async (_, options, emvTransaction) => {
      const card = createSpecimen('emv', { maskedNumber: '************4242' }, options);
      const peek = (desk) => cardpeek(desk, 'emv.lua', emvTransaction ? 1 : 2);
      const [ours, { decoded }] = await both(card, peek, { emvTransaction });
      const [year, month, day] = ours.expiryDate.slice(2).split('-');
      expect(decoded('Application Label')).toBe(ours.applications[0].label);
      expect(decoded('Application PAN').replace(/\d(?=\d{4})/g, '*')).toBe(ours.maskedNumber);
      expect(decoded('Application Expiration Date')).toBe(`${month}/${day}/${year}`);
    });

    test('reads a GSM SIM', async () => {
      const card = createSpecimen('sim', { application: 'gsm' });
      const [ours, { decoded }] = await both(card, (desk) => cardpeek(desk, 'gsm (beta).lua'));
      expect(['ICCID', 'IMSI', 'SPN'].map(decoded)).toEqual([
        ours.iccid.replace(/^../, '($&)'),
        ours.imsi,
        ours.providerName,
      ]);
    });
  });
});
