import type { Choice } from '../recording.js';
import type { Element, Recorder, Window } from './window.js';

/** Finds a banner's buttons by their words. It serves sites that made their own banner. */
export function bannerButtons({ document }: Window): Recorder['banner'] {
  const BUTTONS = 'button, a, [role=button], input[type=button], input[type=submit]';
  const ABOUT = /cookie|consent|gdpr|tracking|einwilligung|ciastecz/i;
  const LONGEST_BANNER = 4000;
  const FILLER =
    /\b(i|ich|je|j|yes|no thanks|all|alle[ns]?|tout|tous|les|todas?|todos?|las|tutt[io]|alla|wszystkie|cookies?|and|close|continue|use|optional|additional|non essential)\b/g;
  const WORDS: Record<Choice, RegExp> = {
    accept:
      /^(accept|agree|allow|ok|okay|got it|akzeptieren|annehmen|zustimmen|zulassen|erlauben|einverstanden|accepter?|aceptar|acepto|accett[ao]|aceitar|accepteren|akkoord|toestaan|acceptera|godkänn|(za)?akceptuj)$/,
    reject:
      /^(reject|decline|deny|refuse|disagree|without accepting|(accept |allow )?(only )?(strictly )?(necessary|essential|required)( only)?|ablehnen|nur (notwendige|erforderliche|essenzielle)|refuser|continuer sans accepter|rechazar|rifiuta|rejeitar|recusar|weigeren|afwijzen|avvisa|afvis|odrzuć)$/,
  };

  function isInBanner(button: Element): boolean {
    for (let one = button.parentElement; one && one.tagName !== 'BODY'; one = one.parentElement) {
      if (ABOUT.test(['id', 'class', 'aria-label'].map((name) => one.getAttribute(name)).join()))
        return true;
      const text = one.innerText ?? '';
      if (text.length > LONGEST_BANNER || one.tagName === 'MAIN') return false;
      if (ABOUT.test(text)) return true;
    }
    return ABOUT.test(`${button.id} ${button.textContent}`);
  }

  function choiceOf(element: Element): Choice | undefined {
    const button = element.closest(BUTTONS);
    const label = button?.textContent?.trim() || button?.value || '';
    if (!button || label.length > 60) return undefined;
    const plain = label.toLowerCase().replace(/\P{L}+/gu, ' ');
    const words = plain.replace(FILLER, '').replace(/ +/g, ' ').trim();
    const choice = (['reject', 'accept'] as const).find((one) => WORDS[one].test(words));
    return choice && isInBanner(button) ? choice : undefined;
  }

  const isShown = (button: Element) =>
    button.checkVisibility?.({ visibilityProperty: true }) ?? button.getClientRects().length > 0;
  return {
    isInBanner,
    choiceOf,
    button: (choice) =>
      [...document.querySelectorAll(BUTTONS)].find(
        (one) => choiceOf(one) === choice && isShown(one),
      ),
  };
}
