// Speech in the plan's language.

/**
 * @param {string} text
 * @param {boolean} isUrgent it cuts short what is being said
 */
export function speak(text, isUrgent = false) {
  if (!self.speechSynthesis) return;
  const { lang } = document.documentElement;
  const utterance = Object.assign(new SpeechSynthesisUtterance(text), { lang });
  // A voice that is not on the phone would send the words to its maker, and falls silent without signal.
  const voices = speechSynthesis.getVoices().filter((voice) => voice.localService);
  /** @param {string} start */
  const voiceFor = (start) => voices.find((voice) => voice.lang.replace("_", "-").startsWith(start));
  utterance.voice = voiceFor(lang) ?? voiceFor(lang.split("-")[0]) ?? voices[0] ?? null;
  if (isUrgent) speechSynthesis.cancel();
  speechSynthesis.speak(utterance);
}
