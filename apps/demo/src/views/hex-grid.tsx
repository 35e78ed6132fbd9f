import { hexNumber, toAscii } from '@acr3901/codec';
import type { MemoryDraft, Region, RegionKind } from '@acr3901/memory-cards';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { capitalised } from '../format.js';
import { Choice } from './parts.js';

interface Props {
  draft: MemoryDraft;
  frozen: boolean;
  /** Takes bytes or hex, and gives the number of bytes. */
  onEdit(address: number, input: ArrayLike<number> | string): number;
}

const PAGE = 256;
const HUES: Record<RegionKind, string> = {
  data: '',
  header: 'hue-blue',
  counter: 'hue-green',
  code: 'hue-violet',
  fuse: 'hue-red',
  reserved: 'hue-grey',
};

const range = (start: number, end: number, step: number = 1): number[] =>
  Array.from({ length: Math.ceil((end - start) / step) }, (_, i) => start + i * step);

function useColumns(): number {
  const [narrow] = useState(() => matchMedia('(max-width: 1100px)'));
  const [columns, setColumns] = useState(narrow.matches ? 8 : 16);
  useEffect(() => {
    const update = (): void => setColumns(narrow.matches ? 8 : 16);
    narrow.addEventListener('change', update);
    return () => narrow.removeEventListener('change', update);
  }, [narrow]);
  return columns;
}

function describeCell(draft: MemoryDraft, address: number): string {
  const notes = [
    draft.regionAt(address).name,
    draft.isProtected(address) && 'protected for good',
    draft.isHidden(address) && 'not shown',
    draft.edits.has(address) && `was ${hexNumber(draft.data[address])}`,
  ];
  return notes.filter(Boolean).join(', ');
}

export function HexGrid({ draft, frozen, onEdit }: Props): VNode {
  const { size, regions } = draft.map;
  const columns = useColumns();
  const [cursor, setCursor] = useState(() => regions.find((r) => r.kind === 'data')?.address ?? 0);
  const [firstDigit, setFirstDigit] = useState<string>();
  /** The last cell has been typed, so the cursor stands on it but the next byte lies beyond. */
  const [pastEnd, setPastEnd] = useState(false);
  const cursorCell = useRef<HTMLInputElement>(null);
  const wantsFocus = useRef(false);
  const start = cursor - (cursor % PAGE);
  const end = Math.min(start + PAGE, size);
  const label = (address: number): string => hexNumber(address, size > 0x10000 ? 5 : 4);

  useLayoutEffect(() => {
    if (!wantsFocus.current) return;
    wantsFocus.current = false;
    cursorCell.current?.focus();
    if (firstDigit === undefined) cursorCell.current?.select();
  });

  // A move to the same cell must draw again too, to undo a stray character in it.
  const [, redraw] = useState({});
  const moveTo = (address: number): void => {
    wantsFocus.current = true;
    setFirstDigit(undefined);
    setPastEnd(address >= size);
    setCursor(Math.max(0, Math.min(size - 1, address)));
    redraw({});
  };

  const enter = (hex: string): void => {
    const address = pastEnd ? size : cursor;
    moveTo(address + onEdit(address, hex));
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      PageUp: -PAGE,
      PageDown: PAGE,
    }[event.key];
    const undo = ['Escape', 'Delete', 'Backspace'].includes(event.key);
    if (step === undefined && !undo) return;
    event.preventDefault();
    const restores = undo && firstDigit === undefined && !frozen;
    const stepsBack = restores && event.key === 'Backspace' && !pastEnd;
    const address = stepsBack ? Math.max(0, cursor - 1) : cursor;
    if (restores) onEdit(address, [draft.data[address]]);
    moveTo(Math.min(size - 1, address + (step ?? 0)));
  };

  // Input events, not key presses: a phone's keyboard sends only these.
  const onInput = ({ data }: InputEvent): void => {
    const typed = data?.length === 1 ? (firstDigit ?? '') + data : (data ?? '');
    if (/^[\da-f]$/i.test(typed)) {
      setFirstDigit(typed.toUpperCase());
      return;
    }
    const isStrayKey = (data?.length ?? 0) <= 1 && !/^[\da-f]{2}$/i.test(typed);
    if (isStrayKey) moveTo(pastEnd ? size : cursor);
    else enter(typed);
  };

  // An input would join the lines of a paste, and a read-only one would drop it unsaid.
  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    if (!frozen) enter(event.clipboardData?.getData('text') ?? '');
  };

  const cell = (address: number): VNode => {
    const current = address === cursor;
    const classes = [
      HUES[draft.regionAt(address).kind],
      draft.isProtected(address) && 'protected',
      draft.edits.has(address) ? 'edited' : draft.data[address] === 0xff && 'blank',
    ];
    const shown = draft.isHidden(address) ? '··' : hexNumber(draft.valueAt(address));
    return (
      <input
        key={address}
        ref={current ? cursorCell : undefined}
        class={classes.filter(Boolean).join(' ')}
        aria-label={`Byte ${label(address)}, ${describeCell(draft, address)}`}
        value={(current && firstDigit) || shown}
        readOnly={frozen || !draft.isEditable(address)}
        tabIndex={current ? 0 : -1}
        autocomplete="off"
        spellcheck={false}
        onFocus={({ currentTarget }) => (current ? currentTarget.select() : moveTo(address))}
        onClick={() => moveTo(address)}
        onBlur={() => setFirstDigit(undefined)}
        onKeyDown={onKeyDown}
        onInput={onInput}
        onPaste={onPaste}
      />
    );
  };

  const row = (first: number): VNode => {
    const addresses = range(first, Math.min(first + columns, end));
    return (
      <div key={first} class="hex-row">
        <span class="address">{label(first)}</span>
        {addresses.map(cell)}
        <span class="text" aria-hidden="true">
          {toAscii(addresses.map((at) => (draft.isHidden(at) ? 0 : draft.valueAt(at))))}
        </span>
      </div>
    );
  };

  const legend = ({ name, kind, address, length }: Region): VNode => (
    <button key={address} type="button" class="key" onClick={() => moveTo(address)}>
      <i class={HUES[kind]} />
      {capitalised(name)}
      <span class="hint mono">
        {hexNumber(address)}
        {length > 1 && `–${hexNumber(address + length - 1)}`}
      </span>
    </button>
  );

  return (
    <>
      <div class="legend">
        {regions.map(legend)}
        {draft.map.protectable && (
          <span class="key">
            <i class="protected" />
            Protected
          </span>
        )}
        <span class="key">
          <i class="edited" />
          Edited
        </span>
      </div>
      <fieldset class={`hex mono columns-${columns}`} aria-label="Memory">
        <div class="hex-row heading" aria-hidden="true">
          <span class="address" />
          {range(0, columns).map((column) => (
            <span key={column}>{hexNumber(column)}</span>
          ))}
        </div>
        {range(start, end, columns).map(row)}
      </fieldset>
      <div class="toolbar">
        <p class="hint grow">
          <b class="mono">{label(cursor)}</b> {describeCell(draft, cursor)}.{' '}
          {draft.isEditable(cursor) ? 'Type or paste hex; Esc undoes a byte.' : 'Read-only here.'}
        </p>
        {size > PAGE && (
          <Choice
            label="Page"
            value={start}
            options={range(0, size, PAGE)}
            text={(first) => `${label(first)}–${label(Math.min(first + PAGE, size) - 1)}`}
            onChange={(first) => {
              setPastEnd(false);
              setCursor(first);
            }}
          />
        )}
      </div>
    </>
  );
}
