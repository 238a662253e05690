/** The parameters that one model on one server takes. It starts as a guess, and refusals correct it. */
export interface Dialect {
  /** Ollama silently ignores the newer name, and OpenAI's reasoning models refuse the older. */
  limitName: 'max_tokens' | 'max_completion_tokens';
  /** Still to try, the next first. Reasoning adds little to quoting and summarising, and is paid for as output. */
  efforts: ('none' | 'low')[];
  /** Whether the model reasons, so that the limit needs room for more than the reply. */
  reasons: boolean;
  temperature: boolean;
  streamUsage: boolean;
  /** Still to try, the next first. With none left, JSON is only asked for in the prompt. */
  jsonModes: ('json_schema' | 'json_object')[];
}

const OPENAI_REASONING_MODEL = /^(gpt-([5-9]|\d\d)|o\d)/;
const REASONING_TOKENS = 4000;
/** Low, as answers should keep to their sources, but not zero, at which small models loop. */
const TEMPERATURE = 0.2;

export function guessDialect(model: string): Dialect {
  const openAiReasoning = OPENAI_REASONING_MODEL.test(model);
  return {
    limitName: openAiReasoning ? 'max_completion_tokens' : 'max_tokens',
    efforts: openAiReasoning ? ['none', 'low'] : [],
    reasons: false,
    temperature: true,
    streamUsage: true,
    jsonModes: ['json_schema', 'json_object'],
  };
}

export function parametersOf(dialect: Dialect, maxOutputTokens: number): Record<string, unknown> {
  return {
    [dialect.limitName]: maxOutputTokens + (dialect.reasons ? REASONING_TOKENS : 0),
    reasoning_effort: dialect.efforts[0],
    temperature: dialect.temperature ? TEMPERATURE : undefined,
  };
}

/** The dialect without what a refusal complained of, or undefined if that was nothing that can be given up. */
export function corrected(dialect: Dialect, complaint: string): Dialect | undefined {
  const { limitName, efforts, temperature, streamUsage, jsonModes } = dialect;
  if (limitName === 'max_tokens' && /max_tokens.*(max_completion_tokens|not supported|unsupported)/is.test(complaint)) {
    return { ...dialect, limitName: 'max_completion_tokens' };
  }
  if (temperature && complaint.includes('temperature')) return { ...dialect, temperature: false };
  if (efforts.length > 0 && /reasoning[_.]effort/.test(complaint))
    return { ...dialect, efforts: efforts.slice(1), reasons: true };
  if (streamUsage && complaint.includes('stream_options')) return { ...dialect, streamUsage: false };
  if (jsonModes.length > 0 && /response.format|json_schema|json_object|structured output/i.test(complaint)) {
    return { ...dialect, jsonModes: jsonModes.slice(1) };
  }
  return undefined;
}
