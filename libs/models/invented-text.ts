/** The rule of Whisper's authors for text made up over other sound: likely not speech, and unsure of its words. */
export function isInvented(noSpeechProbability: number, meanLogProbability: number): boolean {
  return noSpeechProbability > 0.6 && meanLogProbability < -1;
}
