import type { z } from 'zod';
import type { Scope } from '#src/platform/database/scope';

export interface ToolCall {
  scope: Scope;
  /** Of the web app, for links. */
  origin: string;
  signal: AbortSignal;
}

/** Every tool only reads, so the `read` rule of `/mcp` covers them all. */
export interface Tool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  input: Input;
  /** Whatever it does not name is dropped from the result, to spare the agent's context. */
  output: Output;
  run(input: z.output<Input>, call: ToolCall): Promise<z.input<Output>>;
}

export function tool<Input extends z.ZodObject, Output extends z.ZodObject>(definition: Tool<Input, Output>): Tool {
  return definition;
}
