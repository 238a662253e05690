/** What a model process can do: methods whose arguments and results survive structured cloning. */
export type ModelMethods<Model> = Record<keyof Model, (input: never) => Promise<unknown>>;

export interface ReaderSetup {
  /** The model's folder. */
  path: string;
  threads: number;
}

export type ModelRequest = { setup: unknown } | { method: string; input: unknown };
export type ModelReply = { result: unknown } | { error: string };

/** The main function of a model process. It answers the requests of a `ModelProcess`, one at a time. */
export function serveModel<Setup, Model extends ModelMethods<Model>>(load: (setup: Setup) => Promise<Model>): void {
  // Terminals and service managers signal the whole process group. The parent decides when its models stop.
  process.on('SIGINT', () => {});
  process.on('SIGTERM', () => {});
  // The channel closes however the parent ends, even on SIGKILL.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

  let model: Model;
  async function answer(request: ModelRequest): Promise<unknown> {
    if ('method' in request) return model[request.method as keyof Model](request.input as never);
    model = await load(request.setup as Setup);
    return undefined;
  }

  const reply = (message: ModelReply): unknown => process.send?.(message, () => {});
  process.on('message', (request: ModelRequest) => {
    answer(request).then(
      (result) => reply({ result }),
      (error: unknown) => reply({ error: error instanceof Error ? error.message : String(error) }),
    );
  });
}
