import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { capitalised, count } from '../format.js';
import type { MemoryEditor } from '../model/memory-editor.js';
import { Badge, Check, Choice, Form, Text } from './parts.js';

const PASSWORD_LENGTH = 3;

function Attempts({ editor: { counter, unlocked } }: { editor: MemoryEditor }): VNode {
  const left = counter && `${count(counter.attemptsLeft, 'attempt')} left`;
  const tone = counter?.lastAttempt || counter?.attemptsLeft === 0 ? 'bad' : 'plain';
  return (
    <output aria-label="Attempts">
      {unlocked && <Badge tone="good">Unlocked</Badge>}
      {left && <Badge tone={tone}>{left}</Badge>}
    </output>
  );
}

/** Takes the card's code, or one of its passwords. */
export function Unlock({ editor }: { editor: MemoryEditor }): VNode {
  const { secret = 'code', counter, password, busy, image } = editor;
  const [value, setValue] = useState('');
  const [sure, setSure] = useState(false);
  const sets = image?.map.configuration?.filter(({ name }) => name.startsWith('write password'));
  const allowed = counter?.attemptsLeft !== 0 && (sure || !counter?.lastAttempt);
  const present = (): void => {
    editor.present(value, sure);
    setValue('');
    setSure(false);
  };
  return (
    <Form class="unlock" onSubmit={present}>
      <div class="row">
        {sets && (
          <>
            <Choice
              label="Kind"
              value={password.kind}
              options={['read', 'write'] as const}
              text={capitalised}
              disabled={busy}
              onChange={(kind) => editor.choosePassword({ ...password, kind })}
            />
            <Choice
              label="Set"
              value={password.set}
              options={[...sets.keys()]}
              disabled={busy}
              onChange={(set) => editor.choosePassword({ ...password, set })}
            />
          </>
        )}
        <Text
          label={`${capitalised(secret)}, ${image?.map.codeLength ?? PASSWORD_LENGTH} bytes in hex`}
          secret
          value={value}
          onInput={setValue}
        />
        <button type="submit" disabled={busy || !value || !allowed}>
          Present
        </button>
        <Attempts editor={editor} />
      </div>
      {counter?.lastAttempt && (
        <Check checked={sure} onChange={setSure}>
          Use the last attempt. A wrong {secret} locks the card for good.
        </Check>
      )}
    </Form>
  );
}
