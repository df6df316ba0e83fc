// Asks for a token, or takes one from the address, as a wall screen without a keyboard needs.

import { dropToken, get, useToken } from './api.js';
import { byId, h, onClick, show } from './dom.js';
import { state } from './state.js';

const dialog = document.body.appendChild(h('dialog', { id: 'token', 'aria-labelledby': 'token-title' }, h('form', null,
  h('h2', { id: 'token-title' }, 'Sign in'),
  h('label', null, 'Token ',
    h('input', { name: 'token', type: 'password', required: true, pattern: '[!-~]+', autocomplete: 'current-password' })),
  h('p.late', { id: 'token-error', role: 'alert' }),
  h('div.actions', null,
    h('button', { type: 'button', id: 'forget', hidden: true }, 'Sign out'),
    h('button', { type: 'button', 'data-close': true }, 'Back'),
    h('button.primary', null, 'Sign in')))));
const form = dialog.querySelector('form');
const button = byId('sign-in');

export function takeTokens(onChange) {
  if (location.hash.startsWith('#token=')) {
    useToken(decodeURIComponent(location.hash.slice('#token='.length)));
    history.replaceState(null, '', location.pathname + location.search);
  }
  onClick('close', (_, element) => element.closest('dialog').close());
  button.addEventListener('click', () => state.info?.mayRequest ? signOut() : dialog.showModal());
  byId('forget').addEventListener('click', signOut);
  form.addEventListener('submit', async event => {
    event.preventDefault();
    const token = form.token.value;
    useToken(token);
    const info = await get('info').catch(() => null);
    if (!info || (state.info && !info.mayRequest && !info.signedInAs)) {
      useToken(null);
      return show(byId('token-error'), state.info ? 'That is not a token for requests.' : 'That is not the token.');
    }
    useToken(token, { lasts: !info.mayRequest });
    form.reset();
    show(byId('token-error'));
    dialog.close();
    onChange(info);
  });
}

function signOut() {
  dropToken();
  // The open stream was admitted by the token that is now gone.
  location.reload();
}

export function showSignIn(isNeeded) {
  const name = state.info?.signedInAs;
  const right = state.info?.mayOverrule ? 'may overrule' : state.info?.mayRequest && 'may operate';
  if (isNeeded && button.hidden) dialog.showModal();
  button.hidden = !isNeeded && !state.info?.takesRequests && !name;
  byId('forget').hidden = !name;
  show(byId('signed-in'), name && ['Signed in as ', h('strong', null, h('bdi', null, name)), right && `, ${right}`]);
  show(button, state.info?.mayRequest ? 'Sign out' : 'Sign in');
  const cure = state.info?.takesRequests ? 'sign in with a token for requests' : 'set Web:Token';
  show(byId('read-only'), state.info && !state.info.mayRequest && `Read-only: ${cure} to act from here`);
}
