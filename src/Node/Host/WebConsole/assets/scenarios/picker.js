import { useState } from 'preact/hooks';
import { html } from '../html.js';
import { ownScenarios, remove, titleOf, write } from './library.js';

/** @import { Scenario } from './library.js' */
/** @typedef {{ name: string, scenarios: { title: string, text: string }[] }} ExampleFile */

/**
 * Chooses among the user's scenarios and the examples, and starts or deletes one of the user's.
 * @param {{ examples: ExampleFile[], open: Scenario, onOpen: (scenario: Scenario) => void }} props
 */
export function Picker({ examples, open, onOpen }) {
  const [deleted, setDeleted] = useState(/** @type {string[]} */ ([]));
  const own = ownScenarios();
  /** @param {{ currentTarget: HTMLSelectElement }} event */
  const choose = ({ currentTarget: { value } }) => onOpen(ownScenarios().find(each => each.id === value) ?? { text: value });
  const drop = () => {
    if (!open.id) return;
    remove(open.id);
    if (open.text.trim()) setDeleted([open.text, ...deleted]);
    onOpen({ text: examples[0]?.scenarios[0].text ?? '' });
  };
  const restore = () => {
    onOpen(write({ text: '' }, deleted[0]));
    setDeleted(deleted.slice(1));
  };

  const isListed = own.some(each => each.id === open.id) || examples.some(file => file.scenarios.some(each => each.text === open.text));
  return html`
    <div class="picker">
      <select aria-label="Example" value=${isListed ? open.id ?? open.text : ''} onInput=${choose}>
        <option value="" disabled hidden>${open.text ? titleOf(open.text) : 'A new scenario'}</option>
        ${own.length > 0 && html`
          <optgroup key="own" label="Your own">
            ${own.map(each => html`<option key=${each.id} value=${each.id}>Yours: ${titleOf(each.text)}</option>`)}
          </optgroup>`}
        ${examples.map(file => html`
          <optgroup key=${file.name} label=${file.name}>
            ${file.scenarios.map(each => html`<option value=${each.text}>${each.title}</option>`)}
          </optgroup>`)}
      </select>
      <button onClick=${() => onOpen({ text: '' })}>New</button>
      <button aria-disabled=${!open.id} onClick=${drop}>Delete</button>
    </div>
    ${deleted.length > 0 && html`
      <p class="muted">Deleted "${titleOf(deleted[0])}". <button class="link" onClick=${restore}>Undo</button></p>`}
    ${open.isUnkept && html`<p class="problem" role="alert">The browser has no room to keep this. Copy it before you close the tab.</p>`}`;
}
