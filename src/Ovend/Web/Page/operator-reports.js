// Sends what people report, one report at a time, until the daemon has answered. It says what became of each.

import { post } from './api.js';
import { now } from './connection.js';
import { byId, h, show } from './dom.js';
import { format, iso } from './time.js';

const patienceMs = 5000;
const retryMs = 1500;
const shownMs = 20_000;

let hiding;

// It outlasts the tab, as a tablet may drop the page while its network is away.
const keyOf = (oven) => `report ${oven}`;

export const isReporting = (oven) => localStorage.getItem(keyOf(oven)) !== null;

/** The status carries the oven's `since`, so the daemon acts on it once however often it comes. */
export function report(oven, label, status) {
  localStorage.setItem(keyOf(oven), JSON.stringify({ label, status, tappedAt: now() }));
  return deliver(oven, false);
}

/** @param isLate A late report must say when it was made, or the wait would count as burn time. */
export async function deliver(oven, isLate) {
  const { label, status, tappedAt } = JSON.parse(localStorage.getItem(keyOf(oven)));
  const say = (tone, text) =>
    show(byId('outcome'), h(`p.${tone}`, null, h('strong', null, `“${label}” at ${format('%H:%M', tappedAt)}`), ` ${text}`));
  clearTimeout(hiding);
  say('waiting', 'is being sent…');
  for (let late = isLate; ; late = true) {
    const { tone, text } = await send(oven, { ...(late && { at: iso(tappedAt) }), ...status });
    say(tone, text);

    // Whoever had to wait for the answer may have walked away, so that one stays.
    if (tone === 'recorded' && !late) hiding = setTimeout(() => show(byId('outcome')), shownMs);
    if (tone !== 'waiting') break;
    await new Promise((resume) => setTimeout(resume, retryMs));
  }
  localStorage.removeItem(keyOf(oven));
}

async function send(oven, status) {
  try {
    const { result, reason } = await post(`ovens/${encodeURIComponent(oven)}/status`, status, { signal: AbortSignal.timeout(patienceMs) });
    if (result === 'accepted') return { tone: 'recorded', text: 'is recorded.' };
    if (result === 'duplicate') return { tone: 'recorded', text: 'was already recorded, and counts once.' };
    return { tone: 'refused', text: `changed nothing. ${reason}` };
  } catch (fault) {
    if (fault.status === 401) return { tone: 'waiting', text: 'is not recorded yet. Sign in, and it is sent with that time.' };
    if (fault.status < 500) return { tone: 'refused', text: `was refused. ${fault.message}` };
    return { tone: 'waiting', text: 'is not confirmed yet. Keep this page open: it is sent again with that time, and counts once.' };
  }
}
