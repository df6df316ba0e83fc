// Asks for a token, or takes one from the address, as a wall screen without a keyboard needs.

import { get, useToken } from './api.js';
import { byId, onClick, show } from './dom.js';
import { state } from './state.js';

const dialog = byId('token');
const form = dialog.querySelector('form');
const button = byId('sign-in');

export function takeTokens(onChange) {
  if (location.hash.startsWith('#token=')) {
    useToken(decodeURIComponent(location.hash.slice('#token='.length)));
    history.replaceState(null, '', location.pathname);
  }
  onClick('close', (_, element) => element.closest('dialog').close());
  button.addEventListener('click', () => {
    if (!state.info?.mayRequest) return dialog.showModal();
    useToken(null);
    // The open stream was admitted by the token that is now gone.
    location.reload();
  });
  form.addEventListener('submit', async event => {
    event.preventDefault();
    const token = form.token.value;
    useToken(token);
    const info = await get('info').catch(() => null);
    if (!info || (state.info && !info.mayRequest)) {
      useToken(null);
      return show(byId('token-error'), state.info ? 'That is not the token for requests.' : 'That is not the token.');
    }
    useToken(token, { lasts: !info.mayRequest });
    form.reset();
    show(byId('token-error'));
    dialog.close();
    onChange(info);
  });
}

export function showSignIn(isNeeded) {
  if (isNeeded && button.hidden) dialog.showModal();
  button.hidden = !isNeeded && !state.info?.takesRequests;
  show(button, state.info?.mayRequest ? 'Sign out' : 'Sign in');
  const cure = state.info?.takesRequests ? 'sign in with the token' : 'set Web:Token';
  show(byId('read-only'), state.info && !state.info.mayRequest && `Read-only: ${cure} to act from here`);
}
