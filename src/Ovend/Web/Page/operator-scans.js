// Checks each lot that is scanned, typed or tapped, and remembers which have been.

import { get } from './api.js';
import { h } from './dom.js';
import { ask, isAsking, soundAlarm, soundChime } from './operator-questions.js';

const longestPauseMs = 2000;

/** A scanner types an id and Enter, wherever the focus is. That Enter must never press a button. */
export function hearScanner(onScan) {
  let [typed, typedAt] = ['', 0];
  document.addEventListener('keydown', (event) => {
    if (event.target.matches('input') || event.metaKey || (event.ctrlKey && !event.altKey)) return;
    if (event.timeStamp - typedAt > longestPauseMs) typed = '';
    if (typed && (event.key === 'Enter' || event.key === 'Tab')) {
      event.preventDefault();
      onScan(typed.trim());
      typed = '';
    } else if ([...event.key].length === 1 && (typed || event.key !== ' ')) {
      event.preventDefault();
      [typed, typedAt] = [typed + event.key, event.timeStamp];
    }
  });
}

/** The lots that were scanned for one step of one oven. They outlast a reload, and never carry over to another step. */
export class Scans {
  constructor(oven, key) {
    const kept = JSON.parse(sessionStorage.getItem(`scans ${oven}`));
    Object.assign(this, { oven, key, lots: kept?.key === key ? kept.lots : [] });
  }

  has(id) {
    return this.lots.some((lot) => lot.id === id);
  }

  remove(id) {
    this.#keep(this.lots.filter((lot) => lot.id !== id));
  }

  /**
   * @param expected The lots that belong here.
   * @param whyNot What is wrong with any other. Null if it may go in too, unless the daemon finds a fault with that.
   */
  async take(text, expected, whyNot) {
    if (isAsking()) return soundAlarm();

    // The label of a split lot does not know its parts.
    const fits = (lot) => lot.id === text || lot.lot === text;
    const lot = expected.find((one) => fits(one) && !this.has(one.id));
    if (!lot && this.lots.some(fits)) return soundChime();
    if (!whyNot) return this.#choose(text, lot?.id ?? text);
    if (!lot) return stop(text, whyNot);
    this.#add(lot);
  }

  async #choose(text, id) {
    const ids = [...this.lots.map((lot) => lot.id), id];
    const { lots, fault } = await get(`ovens/${encodeURIComponent(this.oven)}/choice`, { lot: ids }).catch(() => ({
      lots: [],
      fault: 'It could not be checked, as the daemon does not answer.',
    }));
    const isPending = lots.length === ids.length;
    if (!fault || (await stop(text, fault, isPending ? [{ label: 'Load it anyway', value: true }] : []))) this.#add(lots.at(-1));
  }

  #add(lot) {
    this.#keep([...this.lots, lot]);
    soundChime();
  }

  #keep(lots) {
    this.lots = lots;
    sessionStorage.setItem(`scans ${this.oven}`, JSON.stringify({ key: this.key, lots }));
  }
}

const stop = (id, reason, answers = []) =>
  ask({
    title: 'STOP',
    body: [h('p.wrong-lot', null, 'Do not load ', h('bdi', null, id)), h('p', null, reason)],
    back: 'I have put it aside',
    answers,
    isStop: true,
  });
