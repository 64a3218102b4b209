// Both the host and the guest run this file. Only text crosses between them: JSON, in which a
// string that starts with NUL stands for a value that JSON cannot hold.

type Callable = (...args: unknown[]) => unknown;

// Kept from the start, since a page script may replace them.
const { parse, stringify } = JSON;
const MARK = '\0';

/** One end of the boundary. `callRemote` reaches the `serve` of the other end. */
export function createBridge(callRemote: (id: number, args: string) => string) {
  const functions: Callable[] = [];
  const ids = new Map<unknown, number>();

  function replace(_key: string, value: unknown): unknown {
    switch (typeof value) {
      case 'string':
        return value[0] === MARK ? MARK + value : value;
      case 'number':
        return Number.isFinite(value) ? value : `${MARK}n${value}`;
      case 'bigint':
        return `${MARK}n${value}`;
      case 'function':
        if (!ids.has(value)) ids.set(value, functions.push(value as Callable) - 1);
        return `${MARK}f${ids.get(value)}`;
      case 'undefined':
      case 'symbol':
        return `${MARK}u`;
      default:
        return value;
    }
  }

  // Not a JSON reviver, which would drop the keys whose value is undefined.
  function revive(value: unknown): unknown {
    if (typeof value === 'object' && value !== null) {
      const holder = value as Record<string, unknown>;
      for (const key of Object.keys(holder)) holder[key] = revive(holder[key]);
    }
    if (typeof value !== 'string' || value[0] !== MARK) return value;
    if (value[1] === 'u') return undefined;
    if (value[1] === MARK) return value.slice(1);
    const number = Number(value.slice(2));
    return value[1] === 'n'
      ? number
      : (...args: unknown[]) => decode(callRemote(number, encode(args)));
  }

  const encode = (value: unknown): string => stringify(value, replace);
  const decode = (text: string): unknown =>
    text.includes('\\u0000') ? revive(parse(text)) : parse(text);

  return {
    encode,
    decode,
    /** Runs a function that this side once encoded, on encoded arguments. */
    serve: (id: number, args: string) => encode(functions[id]?.(...(decode(args) as unknown[]))),
  };
}
