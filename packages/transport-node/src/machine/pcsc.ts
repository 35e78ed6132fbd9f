import type { MachineCheck } from '@acr3901/types';
import { installAdvice } from '../pcsc/native.js';
import { moduleCheck, note, ok, problem, systemOf } from './check.js';
import type { Host } from './host.js';

const DRIVERS = ['/usr/lib/pcsc/drivers', '/usr/lib64/pcsc/drivers', '/usr/local/lib/pcsc/drivers'];

/** Connecting would start the daemon, which would then take the reader from raw USB. */
function pcscd(host: Host): MachineCheck {
  const socket = host.env.PCSCLITE_CSOCK_NAME ?? '/run/pcscd/pcscd.comm';
  if (host.writable(socket)) return ok('pcscd', 'its socket is there');
  if (host.exists(socket)) {
    return problem('pcscd', 'its socket is closed to this user', 'Check the mode of the socket.');
  }
  if (host.env.PCSCLITE_CSOCK_NAME !== undefined) {
    return problem(
      'pcscd',
      'no socket at PCSCLITE_CSOCK_NAME',
      'Correct the variable, or unset it.',
    );
  }
  return ['/usr/sbin', '/usr/bin', '/usr/local/sbin'].some((bin) => host.exists(`${bin}/pcscd`))
    ? problem('pcscd', 'installed, but not started', 'sudo systemctl start pcscd.socket')
    : problem('pcscd', 'not installed', 'sudo apt install pcscd');
}

function driver(host: Host): MachineCheck {
  const plists = (name: string): string[] =>
    DRIVERS.map((folder) => `${folder}/ifd-${name}.bundle/Contents/Info.plist`);
  const plist = ['/etc/libccid_Info.plist', ...plists('ccid')].find(host.exists);
  if (plists('acsccid').some(host.exists)) return ok('driver', 'acsccid, which allows escapes');
  if (!plist) return problem('driver', 'no CCID driver found', 'sudo apt install libccid');
  const options = /<key>ifdDriverOptions<\/key>\s*<string>(\w+)/.exec(host.read(plist))?.[1];
  const bits = Number.parseInt(options ?? '0', 16) || 0;
  if (bits & 1) return ok('driver', 'libccid, with escapes allowed');
  const wanted = (bits | 1).toString(16).padStart(4, '0');
  return problem(
    'driver',
    "libccid refuses escapes: cards work, but the reader's own commands do not",
    `Set ifdDriverOptions to 0x${wanted} in ${plist}, and restart pcscd.`,
  );
}

export function pcscChecks(host: Host): MachineCheck[] {
  const module = moduleCheck(host, 'pcsc-module', {
    name: 'pcsc-mini',
    entry: '/build/addon.node.js',
    remedy: installAdvice(host.platform),
  });
  if (host.platform === 'linux') return [module, pcscd(host), driver(host)];
  const seen = `not checked: ${systemOf(host)} has its own service and drivers`;
  return [module, note('pcscd', seen, "If escapes are refused, install ACS's driver.")];
}
