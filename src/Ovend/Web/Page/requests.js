// The dialog that makes a request. It says what will happen, and asks who wants it and why.

import { post } from './api.js';
import { byId, h, onClick, show } from './dom.js';
import { pinFields } from './pin.js';
import { mayRequest, state } from './state.js';
import { fromField, iso, toField } from './time.js';

const effects = {
  hold: 'It is taken out of the plan until it is resumed.',
  resume: 'It goes back into the plan.',
  expedite: 'It is finished as early as possible, which can make other jobs later.',
  unexpedite: 'It is no longer hot, and takes its turn like any other job.',
  cancel: 'It leaves the queue for good, and its id cannot be used again.',
  requeue: 'It goes back into the queue and is burnt again for its full time.',
  complete: 'It counts as having had its full burn-in, on your word.',
  withdraw: 'The oven is told to cancel the batch, and its jobs are held.',
  pause: 'It gets no new batch. One that is inside runs on.',
  unpause: 'It gets batches again.',
  downtime: 'No batch is planned inside these windows. Empty a row to remove it.',
  acknowledge: 'Its alarms about things past are cleared. Held jobs stay held.',
  pin: 'Its next batch is exactly the jobs that you tick, and the rest is planned around them.',
  unpin: 'ovend chooses its next batch again.',
  boards: 'This many can be used from now on, those in the ovens included.',
};

/** For a request with fields of its own, their elements and how to read them. */
const fieldsOf = { downtime: downtimeFields, pin: pinFields, boards: stockFields };

const dialog = byId('request');
const form = dialog.querySelector('form');
const allowConfirm = isAllowed => form.querySelector('.primary').toggleAttribute('disabled', !isAllowed);
const capital = word => word[0].toUpperCase() + word.slice(1);
let asked = null;
let fields = null;

export const requestButton = (action, id, label = capital(action)) =>
  mayRequest() && h('button', { 'data-key': action, 'data-request': action, 'data-id': id }, label);

/**
 * The buttons for these requests, or why there are none.
 * @param overruling Those that the daemon takes only from a token that may overrule.
 */
export function requestButtons(actions, id, overruling = []) {
  if (mayRequest()) {
    const barred = state.info.mayOverrule ? [] : actions.filter(action => overruling.includes(action));
    const names = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(barred);
    return [
      h('div.actions', null, actions.filter(action => !barred.includes(action)).map(action => requestButton(action, id))),
      barred.length > 0 && h('p.quiet.read-only', null, `Only someone who may overrule can ${names} it.`),
    ];
  }
  const cure = !state.info?.takesRequests ? 'To get buttons here, set Web:Token in the settings; or use the command ovend request.'
    : !state.info.mayRequest ? 'Sign in with a token for requests to get buttons here.'
    : 'Its buttons are there only while the page is live.';
  return actions.length > 0 && h('p.quiet.read-only', null, `Read-only. ${cure}`);
}

export function takeRequests(onDone) {
  onClick('request', ({ request: action, id }) => {
    asked = { action, id, requestId: newRequestId() };
    allowConfirm(true);
    fields = fieldsOf[action]?.(id, allowConfirm);
    byId('request-fields').replaceChildren(...fields?.elements ?? []);
    show(byId('request-title'), `${capital(action)} `, h('bdi', null, id));
    show(byId('request-effect'), effects[action]);
    show(byId('request-error'));
    show(byId('by-label'), state.info.signedInAs ? ['Your name, if not ', h('bdi', null, state.info.signedInAs)] : 'Your name');
    form.by.required = !state.info.signedInAs;
    form.reason.value = '';
    dialog.showModal();
  });
  form.addEventListener('submit', async event => {
    event.preventDefault();
    try {
      const { action, ...names } = asked;
      const body = { ...names, by: form.by.value || undefined, reason: form.reason.value, ...fields?.values() };
      const receipt = await post(`requests/${action}`, body);
      if (receipt.result === 'accepted') dialog.close();
      else show(byId('request-error'), 'The daemon has had this request already. The history shows what became of it.');
      onDone();
    } catch (fault) {
      // Without an answer it may have been done, and only the same id keeps a second try from doing it twice.
      asked.requestId = fault.status === 422 ? newRequestId() : asked.requestId;
      show(byId('request-error'), fault.status ? fault.message : 'The daemon does not answer. It is safe to try again.');
    }
  });
}

const newRequestId = () => `web-${crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)}`;

const windowRow = window => h('div.window', null, ['from', 'to'].map(name =>
  h('label', null, capital(name), h('input', { type: 'datetime-local', name, value: window[name] && toField(window[name]) }))));

function downtimeFields(id) {
  const elements = [...state.status.ovens.find(oven => oven.id === id)?.addedDowntime ?? [], {}].map(windowRow);
  const windows = () => elements
    .map(row => [...row.querySelectorAll('input')].map(input => input.value ? iso(fromField(input.value)) : null))
    .filter(([from, to]) => from || to)
    .map(([from, to]) => ({ from, to }));
  return { elements, values: () => ({ windows: windows() }) };
}

function stockFields(id) {
  const input = h('input', { type: 'number', min: 0, required: true, value: state.status.boards.find(kind => kind.id === id).count });
  return { elements: [h('label', null, 'Boards in stock', input)], values: () => ({ count: input.valueAsNumber }) };
}
