// Keeps a small page in touch with the daemon: its token, its clock, and the banner that says when contact is lost.

import { get, listen } from './api.js';
import { byId, h, show } from './dom.js';
import { showSignIn, takeTokens } from './signin.js';
import { state } from './state.js';
import { format, ms, useZone } from './time.js';

let clockOffset = 0;

/** By the daemon's clock, also between heartbeats and without contact. */
export const now = () => Date.now() + clockOffset;

/**
 * @param onChange Called after each heartbeat with the daemon's version, and with null when contact or the token has changed.
 * @param whenLost What the reader should know without contact.
 */
export function connect(onChange, whenLost) {
  const useInfo = (info) => {
    if (state.info && state.info.build !== info.build) location.reload();
    state.info = info;
    useZone(info.timeZone, info.utcOffsetMinutes);
    showSignIn(false);
    onChange(null);
  };
  takeTokens(useInfo);
  listen({
    onConnected: async () => useInfo(await get('info')),
    onBeat(beat) {
      [state.now, state.isLost, clockOffset] = [ms(beat.now), false, ms(beat.now) - Date.now()];
      showBanner(beat.trouble && 'The daemon is in trouble.', beat.trouble);
      onChange(beat.version);
    },
    onLost(fault) {
      state.isLost = true;
      if (fault?.status === 401) {
        state.info = null;
        showSignIn(true);
        showBanner('Sign in to go on.');
      } else {
        const since = state.now ? ` since ${format('%H:%M', state.now)}` : '';
        showBanner(`No contact with the daemon${since}.`, fault?.status ? fault.message : whenLost);
      }
      onChange(null);
    },
  });
}

function showBanner(title, text) {
  show(byId('banner'), title && [h('strong', null, title), ' ', text]);
}
