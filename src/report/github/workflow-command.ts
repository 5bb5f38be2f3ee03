import { oneLine, printable } from '../text.js';

/** One line that the Actions runner obeys. No value can end it, or add a property to it. */
export function workflowCommand(
  name: string,
  message = '',
  properties: Record<string, string | number | undefined> = {},
): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${oneLine(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
  );
  const head = pairs.length > 0 ? `${name} ${pairs.join(',')}` : name;
  return `::${head}::${printable(message).replace(/[%\n]/g, encodeURIComponent)}`;
}
