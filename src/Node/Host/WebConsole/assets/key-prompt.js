import { useEffect, useRef, useState } from 'preact/hooks';
import { html } from './html.js';

/** @param {{ refusal?: string | null, onKey: (key: string) => void }} props `refusal` is what the node said of the last key. */
export function KeyPrompt({ refusal, onKey }) {
  const field = useRef(/** @type {HTMLInputElement | null} */ (null));
  const [mistake, setMistake] = useState('');
  useEffect(() => field.current?.focus(), []);

  /** @param {Event} event */
  const submit = event => {
    event.preventDefault();
    const typed = field.current?.value.trim() ?? '';
    if (/^[\w-]+$/.test(typed)) onKey(typed);
    else setMistake('A key has only letters, digits, _ and -.');
  };

  return html`
    <main>
      <form class="panel key-prompt" onSubmit=${submit}>
        <h1>This node has accounts</h1>
        <p class="muted">Its operator can make you a key. The console keeps it until you close this tab.</p>
        <label>Key<input ref=${field} type="password" autocomplete="off" required /></label>
        ${(mistake || refusal) && html`<p class="problem" role="alert">${mistake || refusal}</p>`}
        <button class="primary">Sign in</button>
      </form>
    </main>`;
}
