type Message = { id: number } & (
  { name: string; parameters: unknown[] } | { result: unknown } | { error: { message: string; stack?: string } }
);

type Functions<Side> = Record<keyof Side, (...parameters: never[]) => unknown>;

export type RemoteCall<Side extends Functions<Side>> = <Name extends keyof Side & string>(
  name: Name,
  ...parameters: Parameters<Side[Name]>
) => Promise<Awaited<ReturnType<Side[Name]>>>;

/** One end of a line between two processes. It answers with its `own` functions, and calls those of the `Other` end. */
export function remoteCalls<Other extends Functions<Other>>(
  own: object,
  post: (message: unknown) => void,
): { call: RemoteCall<Other>; receive(message: unknown): void } {
  const waiting = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  let nextId = 0;
  const answer = async (id: number, name: string, parameters: unknown[]): Promise<void> => {
    try {
      post({ id, result: await (own as Record<string, (...all: unknown[]) => unknown>)[name](...parameters) });
    } catch (error) {
      const { message, stack } = error instanceof Error ? error : new Error(String(error));
      post({ id, error: { message, stack } });
    }
  };
  return {
    call: (name, ...parameters) =>
      new Promise((resolve, reject) => {
        waiting.set(nextId, { resolve, reject });
        post({ id: nextId++, name, parameters });
      }),
    receive(received) {
      const message = received as Message;
      if ("name" in message) return void answer(message.id, message.name, message.parameters);
      const caller = waiting.get(message.id);
      waiting.delete(message.id);
      if ("error" in message) caller?.reject(Object.assign(new Error(), message.error));
      else caller?.resolve(message.result as never);
    },
  };
}
