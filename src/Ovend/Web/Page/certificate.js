// The way to a lot's certificate, and a batch's curve.

import { getFile } from './api.js';
import { h, onClick } from './dom.js';

export const certificateButton = (id) => h('button', { 'data-certificate': id }, 'Certificate');

// A plain link could not carry the token. The tab is opened first, as a browser allows that only during the click.
onClick('certificate', async ({ certificate: id }) => {
  const tab = window.open();
  if (!tab) return;
  tab.document.body.textContent = 'Checking the records…';
  try {
    tab.location = URL.createObjectURL(await getFile('certificate', { id, format: 'html' }));
  } catch (fault) {
    tab.document.body.textContent = whyNone(id, fault);
  }
});

function whyNone(id, fault) {
  if (fault.status === 409) return `The records of ${id} were altered outside ovend, so it has no certificate. Run ovend replay.`;
  return fault.status ? fault.message : 'The daemon does not answer.';
}

/** The daemon's drawing has numbers and times alone, and none of its users' text. */
export async function curveOf(batch) {
  const file = batch?.id ? await getFile('curve', { batch: batch.id }).catch(() => null) : null;
  if (!file?.size) return null;
  const drawing = new DOMParser().parseFromString(await file.text(), 'image/svg+xml');
  return [h('h3', null, 'Temperature'), h('div', null, drawing.documentElement)];
}
