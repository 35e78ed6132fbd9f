// Loaded with --import. Moves the system files that doctor looks at to the folder FAKE_ROOT.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const SYSTEM = /^\/(sys|dev\/bus|proc\/self\/status|run\/pcscd)|udev\/|bin\/pcscd|Info\.plist/;

for (const name of /** @type {const} */ (['accessSync', 'readdirSync', 'readFileSync'])) {
  /** @type {Function} */
  const real = fs[name];
  Object.assign(fs, {
    [name]: (/** @type {unknown} */ path, /** @type {unknown[]} */ ...rest) =>
      real(SYSTEM.test(`${path}`) ? `${process.env.FAKE_ROOT}${path}` : path, ...rest),
  });
}
syncBuiltinESMExports();
