import type { Route } from '../../route.js';
import type { Check, Finding } from './finding.js';

export interface Report {
  route: Route['kind'];
  simulated: boolean;
  machine: Check[];
  reader: Finding[];
  advice?: string;
}

const ROUTES = { ble: 'Bluetooth', pcsc: 'PC/SC', usb: 'raw USB' };
const SIMULATED = 'The reader is simulated, so this report confirms nothing about a real one.';
const STATUS_WIDTH = 9;
const ID_WIDTH = 16;
const WRAPPED = /.{1,90}( |$)/g;

/** Markdown shows lines that are indented by four spaces as they are. */
const section = (title: string, rows: string[]): string[] =>
  rows.length > 0 ? ['', `${title}:`, '', ...rows.map((row) => `    ${row}`)] : [];

function rows({ status, id, seen }: Check | Finding, more?: string): string[] {
  const first = status.padEnd(STATUS_WIDTH) + id.padEnd(ID_WIDTH) + seen;
  return more ? [first, ' '.repeat(STATUS_WIDTH + ID_WIDTH) + more] : [first];
}

function machineSection(title: string, checks: Check[]): string[] {
  return section(
    title,
    checks.flatMap((check) => rows(check, check.remedy && `to do: ${check.remedy}`)),
  );
}

/** Points that share a reason are listed together. */
function unobservedRows(findings: Finding[]): string[] {
  return [...new Set(findings.map(({ seen }) => seen))].flatMap((reason) => {
    const ids = findings.filter(({ seen }) => seen === reason).map(({ id }) => id);
    const line = `${ids.join(', ')}: ${reason}`;
    return line.match(WRAPPED)?.map((part, i) => (i > 0 ? '  ' : '') + part.trim()) ?? [];
  });
}

function tally(findings: Finding[]): string {
  const count = (status: Finding['status']): number =>
    findings.filter((finding) => finding.status === status).length;
  return (
    `Open points: ${count('agrees')} as assumed, ${count('differs')} different, ` +
    `${count('failed')} failed, ${count('unobserved')} not observed.`
  );
}

/** The report as text. `failure` is why the examination did not finish. */
export function formatReport(report: Report, failure?: string): string[] {
  const { route, simulated, machine, reader, advice } = report;
  const checks = (of?: string): Check[] => machine.filter((check) => check.route === of);
  const closing = [
    reader.length > 0 && tally(reader),
    failure !== undefined &&
      `The reader could not be examined${reader.length > 0 ? ' fully' : ''}. ${failure}`.trim(),
    advice,
    simulated && SIMULATED,
  ];
  return [
    `acr3901 doctor, ${route === 'sim' ? 'on the simulator' : `over ${ROUTES[route]}`}`,
    ...machineSection('Machine', checks()),
    ...Object.entries(ROUTES).flatMap(([kind, name]) =>
      machineSection(`For ${name}${kind === route ? '' : ' (not used in this run)'}`, checks(kind)),
    ),
    ...section(
      simulated ? 'Simulated reader' : 'Reader',
      reader
        .filter(({ status }) => status !== 'unobserved')
        .flatMap((finding) => rows(finding, `assumed: ${finding.assumed}`)),
    ),
    ...section(
      'Not observed',
      unobservedRows(reader.filter(({ status }) => status === 'unobserved')),
    ),
    '',
    ...closing.filter((line) => typeof line === 'string'),
  ];
}
