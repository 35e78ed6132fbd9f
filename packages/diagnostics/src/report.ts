import type { ErrorCode, MachineCheck } from '@acr3901/types';
import type { Finding } from './finding.js';

/** Plain data, fit for `JSON.stringify`. It holds no key, serial number, address or card data. */
export interface ReaderReport {
  route: 'ble' | 'pcsc' | 'usb' | 'sim';
  simulated: boolean;
  /** What the option `machine` gave. */
  machine: MachineCheck[];
  /** One finding for each check. Ids and statuses are stable; the texts are for people. */
  reader: Finding[];
  /** How to get a fuller report. */
  advice?: string;
  /** Why the run did not start, or did not finish. */
  error?: { code: ErrorCode; message: string; reason?: string; readerCode?: number };
}

const ROUTES = { ble: 'Bluetooth', pcsc: 'PC/SC', usb: 'raw USB' };
const SIMULATED = 'The reader is simulated, so this report confirms nothing about a real one.';
const STATUS_WIDTH = 9;
const ID_WIDTH = 16;
const WRAPPED = /.{1,90}( |$)/g;

/** Markdown shows lines that are indented by four spaces as they are. */
const section = (title: string, rows: string[]): string[] =>
  rows.length > 0 ? ['', `${title}:`, '', ...rows.map((row) => `    ${row}`)] : [];

function rows({ status, id, seen }: MachineCheck | Finding, more?: string): string[] {
  const first = status.padEnd(STATUS_WIDTH) + id.padEnd(ID_WIDTH) + seen;
  const indent = ' '.repeat(STATUS_WIDTH + ID_WIDTH);
  return [first, ...(more ? more.split('\n') : []).map((line) => indent + line)];
}

function machineSection(title: string, checks: MachineCheck[]): string[] {
  return section(
    title,
    checks.flatMap((check) => rows(check, check.remedy && `to do: ${check.remedy}`)),
  );
}

/** Checks that share a reason are listed together. */
function unobservedRows(findings: Finding[]): string[] {
  return [...new Set(findings.map(({ seen }) => seen))].flatMap((reason) => {
    const ids = findings.filter(({ seen }) => seen === reason).map(({ id }) => id);
    const line = `${ids.join(', ')}: ${reason}`;
    return line.match(WRAPPED)?.map((part, i) => (i > 0 ? '  ' : '') + part.trim()) ?? [];
  });
}

function summary(findings: Finding[]): string {
  const count = (status: Finding['status']): number =>
    findings.filter((finding) => finding.status === status).length;
  return (
    `Open points: ${count('agrees')} as assumed, ${count('differs')} different, ` +
    `${count('failed')} failed, ${count('unobserved')} not observed.`
  );
}

/** Text from a reader must not steer a terminal, or reorder a page. */
const printable = (line: string): string =>
  line.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The report as lines of ASCII, made to be pasted into a bug report. */
export function formatReport(report: ReaderReport): string[] {
  const { route, simulated, machine, reader, advice, error } = report;
  const checks = (of?: string): MachineCheck[] => machine.filter((check) => check.route === of);
  const closing = [
    reader.length > 0 && summary(reader),
    error &&
      `The reader could not be examined${reader.length > 0 ? ' fully' : ''}. ${error.message}`.trim(),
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
    ...closing.flatMap((text) => (text ? text.split('\n') : [])),
  ].map(printable);
}
