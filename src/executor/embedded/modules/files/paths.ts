// Python's `os.path`, which unlike Node's never tidies a path: results and messages show paths as they were typed.

export function joinPath(first: string, ...rest: string[]): string {
  return rest.reduce((path, part) => {
    if (part.startsWith('/') || path === '') return part;
    return path.endsWith('/') ? path + part : `${path}/${part}`;
  }, first);
}

/** Empty after a trailing slash. */
export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function dirName(path: string): string {
  const head = path.slice(0, path.lastIndexOf('/') + 1);
  return /^\/*$/.test(head) ? head : head.replace(/\/+$/, '');
}

/** With its dot. Leading dots start none. */
export function extension(path: string): string {
  return /\.[^.]*$/.exec(baseName(path).replace(/^\.+/, ''))?.[0] ?? '';
}
