// Hears the daemon, and fetches and draws again when something has changed.

import { showAlarms } from './alarms.js';
import { get, listen } from './api.js';
import { showBoards } from './boards.js';
import { drawChart, loadChart } from './chart.js';
import { followDetails, loadDetails } from './details.js';
import { byId } from './dom.js';
import { meetFamilies } from './marks.js';
import { showOvens } from './ovens.js';
import { loadQueue } from './queue.js';
import { takeRequests } from './requests.js';
import { showRewind, takeMoments } from './rewind.js';
import { showSignIn, takeTokens } from './signin.js';
import { askForRefresh, atParameter, onRefreshAsked, state } from './state.js';
import { loadTemperatures } from './temperature.js';
import { format, minute, ms, useZone } from './time.js';
import { showCondition, showCounts } from './top.js';

let version = null;
let trouble = null;
let failure = null;
let fetchedAt = 0;
let isFetching = false;
let isStale = false;
let areDetailsStale = false;

function useInfo(info) {
  // A wall screen is never reloaded by hand, so it follows an upgrade by itself.
  if (state.info && state.info.build !== info.build) location.reload();
  state.info = info;
  useZone(info.timeZone, info.utcOffsetMinutes);
  showSignIn(false);
}

function refreshAll() {
  areDetailsStale = true;
  askForRefresh();
}

/** One round of fetches at a time, and then at most one more, however often it is asked. */
async function refresh() {
  isStale = true;
  if (isFetching || !state.now) return;
  isFetching = true;
  while (isStale) {
    [isStale, fetchedAt] = [false, state.now];
    try {
      state.status = await get('status', { at: atParameter() });
      meetFamilies(state.status.ovens.flatMap(oven => [oven.batch, oven.next]).filter(Boolean).map(batch => batch.family));
      await Promise.all([loadChart(), loadQueue()]);
      failure = null;
    } catch (fault) {
      failure = fault.message;
    }
    draw();
  }
  isFetching = false;
  (areDetailsStale ? loadDetails : followDetails)();
  areDetailsStale = false;
}

function draw() {
  showCondition(problem());
  if (!state.status) return;
  showCounts();
  showOvens();
  showAlarms();
  showBoards();
  showRewind();
  drawChart();
}

function problem() {
  if (state.isLost && !state.info) return { title: 'No contact with the daemon.', text: trouble ?? 'Trying again…' };
  if (state.isLost) {
    const warning = `This is how things stood at ${format('%H:%M on %a %-d %b', state.now)}. Do not load by it. Trying again…`;
    return { title: 'Lost contact with the daemon.', text: trouble ?? warning };
  }
  if (trouble) return { title: 'The daemon is in trouble.', text: trouble };
  return failure ? { title: 'This page could not be brought up to date.', text: failure } : null;
}

onRefreshAsked(refresh);
takeRequests(refreshAll);
takeMoments(refreshAll);
takeTokens(info => {
  useInfo(info);
  refreshAll();
});
document.addEventListener('keydown', event => {
  if (event.key !== '/' || event.target.matches('input')) return;
  event.preventDefault();
  byId('search').focus();
});
listen({
  async onConnected() {
    useInfo(await get('info'));
    version = null;
  },
  onBeat(beat) {
    const hasMovedOn = beat.version !== version || Math.abs(ms(beat.now) - fetchedAt) > minute;
    const hasNews = version === null || failure || (state.at === null && hasMovedOn);
    [version, trouble, state.now, state.isLost] = [beat.version, beat.trouble, ms(beat.now), false];
    if (hasNews) return askForRefresh();
    draw();
    loadTemperatures(showOvens);
  },
  onLost(fault) {
    const needsToken = fault?.status === 401;
    [state.isLost, trouble] = [true, needsToken ? 'Sign in to see the schedule.' : fault?.status ? fault.message : null];
    if (needsToken) {
      state.info = null;
      showSignIn(true);
    }
    showCondition(problem());
  },
});
