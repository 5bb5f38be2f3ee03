import { PyBytes } from '../../../../../python/bytes.js';
import { dumpJson } from '../../../../../python/json/index.js';
import { pyStr } from '../../../../../python/repr.js';
import { encodeKeepingBytes } from '../../../../../python/stray-bytes.js';
import type { Value } from '../../../../../python/values.js';
import { defineModule, ModuleFailure } from '../../define.js';
import { FILE_DIFFERENCES, refuseSelinuxLabels } from '../attributes.js';
import { describingPath } from '../path-info.js';
import { INSTALL_ARGUMENTS, INSTALL_SWITCHES } from './arguments.js';
import { copyLocal } from './local.js';
import { Payload } from './payload.js';
import { copyRemote } from './remote.js';
import { formerTemporaryFile, sendFile, withDest } from './send.js';

export const copy = defineModule({
  args: {
    ...INSTALL_ARGUMENTS,
    // Not a `path`: it is expanded on the target only with `remote_src`.
    src: { type: 'str' },
    content: { type: 'raw' },
    dest: { type: 'path' },
    remote_src: { type: 'bool', default: false },
    local_follow: { type: 'bool' },
    decrypt: { type: 'bool', default: true },
  },
  readByAction: [...INSTALL_SWITCHES, 'src', 'dest', 'remote_src', 'local_follow', 'decrypt'],
  differences: FILE_DIFFERENCES,
  async run(context) {
    const { args, host } = context;
    const { src, content, dest } = args;
    if (!src && content === undefined) throw new ModuleFailure('src (or content) is required');
    if (!dest) throw new ModuleFailure('dest is required');
    if (src && content !== undefined) throw new ModuleFailure('src and content are mutually exclusive');
    await refuseSelinuxLabels(host, args);
    if (src && args.remote_src) {
      return describingPath(host, async () => copyRemote(context, args, await host.expandPath(src), dest));
    }
    if (src) return copyLocal(context, args, src, dest);

    if (dest.endsWith('/')) throw new ModuleFailure('can not use content with a dir as dest');
    // Ansible keeps inline content in a private file, so that is the mode to preserve.
    const options = args.mode === 'preserve' ? { ...args, mode: 0o600 } : args;
    const result = await sendFile(context, options, dest, { payload: new Payload(bytesOf(content ?? '')) });
    return result ? withDest(result) : { dest, src: formerTemporaryFile(), changed: false };
  },
});

function bytesOf(content: Value): Buffer {
  if (content instanceof PyBytes) return content.data;
  return encodeKeepingBytes(content instanceof Map || Array.isArray(content) ? dumpJson(content) : pyStr(content));
}
