import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Message, Task } from '../model/task.js';

interface Children {
  children: ComponentChildren;
}

export type Tone = Message['tone'] | 'plain';

export function Notice({ tone, children }: Children & { tone: Tone }): VNode {
  const notice = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => {
    if (tone === 'bad') notice.current?.scrollIntoView({ block: 'nearest' });
  }, [tone]);
  return (
    <p ref={notice} class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </p>
  );
}

/** How a task ended. It stays until it is dismissed, or the task runs again. */
export function Outcome({ task }: { task: Task }): VNode | null {
  const message = task.message.value;
  if (!message) return null;
  return (
    <Notice tone={message.tone}>
      {message.text}
      <button type="button" class="small" onClick={() => task.dismiss()}>
        Dismiss
      </button>
    </Notice>
  );
}

export function Badge({ tone, children }: Children & { tone: Tone }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Empty({
  title,
  actions,
  children,
}: Children & { title: string; actions?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h3>{title}</h3>
      <p>{children}</p>
      <div class="toolbar">{actions}</div>
    </div>
  );
}

export function Fact({ name, wide, children }: Children & { name: string; wide?: boolean }): VNode {
  return (
    <div class={wide ? 'fact wide' : 'fact'}>
      <dt>{name}</dt>
      <dd>{children ?? '–'}</dd>
    </div>
  );
}

interface CheckProps extends Children {
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Check({ checked, onChange, children }: CheckProps): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={checked}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <span>{children}</span>
    </label>
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value | undefined;
  options: readonly Value[];
  text?(value: NoInfer<Value>): string;
  /** Shown while there is no value. */
  placeholder?: string;
  disabled?: boolean;
  onChange(value: NoInfer<Value>): void;
}

export function Choice<Value>(props: ChoiceProps<Value>): VNode {
  const { label, value, options, text = String, placeholder, disabled, onChange } = props;
  return (
    <label class="field">
      <span>{label}</span>
      <select
        value={String(value ?? '')}
        disabled={disabled}
        onChange={({ currentTarget }) =>
          onChange(options.find((option) => String(option) === currentTarget.value) as Value)
        }
      >
        {value === undefined && (
          <option value="" disabled>
            {placeholder}
          </option>
        )}
        {options.map((option) => (
          <option key={String(option)} value={String(option)}>
            {text(option)}
          </option>
        ))}
      </select>
    </label>
  );
}

interface TextProps {
  label: string;
  value: string;
  placeholder?: string;
  /** Masked by style, not by type="password", which browsers offer to store. */
  secret?: boolean;
  onInput(value: string): void;
  onKeyDown?(event: KeyboardEvent): void;
}

export function Text({ label, secret, onInput, ...rest }: TextProps): VNode {
  return (
    <label class="field grow">
      <span>{label}</span>
      <input
        {...rest}
        type="text"
        class={secret ? 'mono secret' : 'mono'}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
    </label>
  );
}

interface FileButtonProps extends Children {
  class?: string;
  disabled: boolean;
  onPick(file: File): void;
}

export function FileButton({ onPick, ...button }: FileButtonProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const pick = (picker: HTMLInputElement): void => {
    if (picker.files?.[0]) onPick(picker.files[0]);
    picker.value = '';
  };
  return (
    <>
      <button {...button} type="button" onClick={() => input.current?.click()} />
      <input ref={input} type="file" hidden onChange={(event) => pick(event.currentTarget)} />
    </>
  );
}

export function Form(props: Children & { class?: string; onSubmit(): void }): VNode {
  const submit = (event: Event): void => {
    event.preventDefault();
    props.onSubmit();
  };
  return (
    <form class={props.class} tabIndex={-1} onSubmit={submit}>
      {props.children}
    </form>
  );
}
