// Each oven's temperature against its band, and the time counted so far.

import { get } from './api.js';
import { h } from './dom.js';
import { state } from './state.js';
import { span } from './time.js';

let isFetching = false;

/** Readings are not announced as changes, so every heartbeat asks for them alone. */
export async function loadTemperatures(onLoaded) {
  const { status } = state;
  if (isFetching || !status || state.at !== null) return;
  isFetching = true;
  const fresh = await get('temperatures').catch(() => []);
  isFetching = false;
  for (const oven of status.ovens) {
    const { reading, burn } = fresh.find(({ id }) => id === oven.id) ?? oven;
    if (burn?.batchId === oven.burn?.batchId) Object.assign(oven, { reading, burn });
  }
  onLoaded();
}

export function temperatureOf({ reading, burn }) {
  if (!reading && !burn?.isMeasured) return null;
  const band = bandOf(burn);
  return h(
    'p.temperature',
    null,
    h('span', null, degreesOf(reading), band && h('span.quiet', null, ` (${band})`)),
    burn && h('span.quiet', null, `${span(burn.countedSeconds * 1000)} of ${span(burn.requiredSeconds * 1000)} counted`),
  );
}

function degreesOf(reading) {
  if (!reading) return state.at === null && h('b.stale', null, 'no reading');
  const degrees = reading.temperature === null ? 'no value' : `${reading.temperature} °C`;
  if (reading.isStale) return h('b.stale', null, `${degrees}, ${span(reading.ageSeconds * 1000)} ago`);
  if (reading.temperature === null) return h('b.stale', null, degrees);
  return h('b', { 'data-region': reading.region }, degrees, { below: ', below', above: ', above' }[reading.region]);
}

function bandOf(burn) {
  const { minTemperature: min = null, maxTemperature: max = null } = burn ?? {};
  if (min === null) return max === null ? null : `at most ${max}`;
  return max === null ? `at least ${min}` : `${min} to ${max}`;
}
