import type { KeyName, Signer, SigningType } from '@acr3901/cards';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { download } from '../download.js';
import { count } from '../format.js';
import type { PinPrompt, SignTool } from '../model/sign-tool.js';
import { Badge, Check, Choice, FileButton, Form, Text } from './parts.js';

const KEYS: Record<KeyName, string> = { sign: 'Signing', authenticate: 'Log-in' };

function PinDialog({ tool, prompt }: { tool: SignTool; prompt: PinPrompt }): VNode {
  const { name, attemptsLeft, lastAttempt, answer } = prompt;
  const dialog = useRef<HTMLDialogElement>(null);
  const [pin, setPin] = useState('');
  const [sure, setSure] = useState(false);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const ready = pin !== '' && (sure || !lastAttempt);
  return (
    <dialog ref={dialog} aria-labelledby="pin-title" onClose={() => tool.task.cancel()}>
      <Form class="panel" onSubmit={() => ready && answer(pin)}>
        <h2 id="pin-title">
          Sign <bdi>{tool.file.value?.name}</bdi>?
        </h2>
        <p class="hint">
          This page sees the {name}, and could sign anything with it. Type it only into a page that
          you trust. A signature may bind you in law.
        </p>
        <Text label={name} secret value={pin} onInput={setPin} />
        {lastAttempt && (
          <Check checked={sure} onChange={setSure}>
            Use {attemptsLeft ? 'the last attempt' : 'what may be the last attempt'}. A wrong {name}{' '}
            blocks it.
          </Check>
        )}
        <div class="toolbar">
          <output class="grow" aria-label="Attempts">
            {attemptsLeft !== undefined && (
              <Badge tone={lastAttempt ? 'bad' : 'plain'}>
                {count(attemptsLeft, 'attempt')} left
              </Badge>
            )}
          </output>
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="submit" class="primary" disabled={!ready}>
            Sign
          </button>
        </div>
      </Form>
    </dialog>
  );
}

function PublicHalf({ signer: { certificate, publicKey } }: { signer: Signer }): VNode {
  return (
    <div class="toolbar">
      <span class="hint">To check the signature:</span>
      <button type="button" class="small" onClick={() => download('public-key.der', publicKey)}>
        Save the public key
      </button>
      {certificate && (
        <button
          type="button"
          class="small"
          onClick={() => download('certificate.der', certificate)}
        >
          Save the certificate
        </button>
      )}
    </div>
  );
}

export function SignForm({ tool, type }: { tool: SignTool; type: SigningType }): VNode {
  const [key, setKey] = useState<KeyName>('sign');
  const [file, prompt, signer] = [tool.file.value, tool.prompt.value, tool.signer.value];
  const busy = tool.task.busy.value;
  return (
    <>
      <FileButton class="wraps" disabled={busy} onPick={(picked) => (tool.file.value = picked)}>
        {file ? <bdi>File: {file.name}</bdi> : 'Choose a file to sign'}
      </FileButton>
      {file && (
        <Form class="row even" onSubmit={() => tool.sign(file, type, key)}>
          <Choice
            label="Key"
            value={key}
            options={['sign', 'authenticate'] as const}
            text={(name) => KEYS[name]}
            disabled={busy}
            onChange={setKey}
          />
          <button type="submit" class="primary" disabled={busy}>
            Sign the file
          </button>
        </Form>
      )}
      {signer && <PublicHalf signer={signer} />}
      {prompt && <PinDialog tool={tool} prompt={prompt} />}
    </>
  );
}
