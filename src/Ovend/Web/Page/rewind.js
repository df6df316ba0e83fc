// The time control: a slider over the last days, and a field for any moment.

import { byId } from './dom.js';
import { moment, state } from './state.js';
import { day, format, fromField, ms, toField } from './time.js';

const [slider, field, live] = ['slider', 'moment', 'live'].map(byId);
const earliest = () => ms(state.info.historyStart);
const sliderScale = () => d3.scaleLinear([0, +slider.max], [Math.max(earliest(), state.now - 7 * day), state.now]).clamp(true);

export function takeMoments(onChange) {
  const goTo = at => {
    state.at = at === null || at >= state.now ? null : Math.max(earliest(), Math.round(at));
    onChange();
  };
  slider.addEventListener('input', () => state.info && goTo(sliderScale()(+slider.value)));
  field.addEventListener('change', () => state.info && field.value && goTo(fromField(field.value)));
  live.addEventListener('click', () => goTo(null));
}

export function showRewind() {
  // Not under the hands of someone who is using it.
  if (document.activeElement !== slider) slider.value = state.at === null ? slider.max : sliderScale().invert(state.at);
  if (document.activeElement !== field) field.value = toField(moment());
  slider.setAttribute('aria-valuetext', format('%A %-d %B %H:%M', moment()));
  live.setAttribute('aria-pressed', state.at === null);
}
