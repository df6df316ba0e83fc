// The one dialog of the operator's view: a question before a grave step, or the stop for a wrong lot.

import { byId, h } from './dom.js';

/** A second tap of a double tap lands on whatever has just appeared under the finger. */
export const settleMs = 600;

const dialog = byId('question');
let audio;

export const isAsking = () => dialog.open;

/** Gives the `value` of the answer that was tapped, or undefined for the way back. */
export function ask({ title, body, answers = [], back = 'Back', isStop = false }) {
  const choices = [{ label: back }, ...answers];
  const buttons = choices.map(({ label, tone = '' }) => h(`button.big.${tone}`, { type: 'button', disabled: true }, label));
  const heading = h('h2', { id: 'question-title', tabindex: -1, autofocus: true }, title);
  dialog.replaceChildren(h('div.question', null, heading, body, h('div.buttons', null, buttons)));
  dialog.className = isStop ? 'stop' : '';
  dialog.showModal();
  setTimeout(() => {
    for (const button of buttons) button.disabled = false;
  }, settleMs);
  if (isStop) soundAlarm();
  return new Promise((answer) => {
    let chosen;
    dialog.addEventListener('close', () => answer(chosen), { once: true });
    for (const [index, button] of buttons.entries()) {
      button.addEventListener('click', () => {
        chosen = choices[index].value;
        dialog.close();
      });
    }
  });
}

export function soundAlarm() {
  play('square', 0.25, [880, 440, 880, 440, 880, 440]);
  navigator.vibrate?.([400, 100, 400]);
}

export const soundChime = () => play('sine', 0.09, [1320]);

function play(type, seconds, pitches) {
  audio ??= new AudioContext();
  audio.resume();
  const tone = new OscillatorNode(audio, { type });
  for (const [index, pitch] of pitches.entries()) tone.frequency.setValueAtTime(pitch, audio.currentTime + index * seconds);
  tone.connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + pitches.length * seconds);
}
