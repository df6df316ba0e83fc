// What the parts of the page share.

export const state = {
  /** From /api/info. */
  info: null,
  /** The daemon's clock at its last heartbeat. The browser's is never asked. */
  now: 0,
  /** The past moment on show; null while the page is live. */
  at: null,
  /** From /api/status, for the moment on show. */
  status: null,
  isLost: false,
};

export const moment = () => state.at ?? state.now;
export const atParameter = () => state.at === null ? null : new Date(state.at).toISOString();
export const mayRequest = () => Boolean(state.info?.mayRequest) && state.at === null && !state.isLost;

const events = new EventTarget();
export const askForRefresh = () => events.dispatchEvent(new Event('refresh'));
export const onRefreshAsked = handler => events.addEventListener('refresh', handler);
