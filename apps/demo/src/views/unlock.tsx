import type { MemoryEditor } from '@acr3901/memory-cards';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { capitalised, count } from '../format.js';
import type { MemoryTool } from '../model/memory-tool.js';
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
export function Unlock({ tool }: { tool: MemoryTool }): VNode {
  const { editor } = tool;
  const busy = tool.task.busy.value;
  const { secret = 'code', counter, password, draft } = editor;
  const [value, setValue] = useState('');
  const [sure, setSure] = useState(false);
  const sets = draft?.map.passwordSets;
  const allowed = counter?.attemptsLeft !== 0 && (sure || !counter?.lastAttempt);
  const present = (): void => {
    tool.present(value, sure);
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
              onChange={(kind) => tool.choosePassword({ ...password, kind })}
            />
            <Choice
              label="Set"
              value={password.set}
              options={[...Array(sets).keys()]}
              disabled={busy}
              onChange={(set) => tool.choosePassword({ ...password, set })}
            />
          </>
        )}
        <Text
          label={`${capitalised(secret)}, ${draft?.map.codeLength ?? PASSWORD_LENGTH} bytes in hex`}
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
