# Each argument that roles use, with a value that may fail the task. A failure must leave the same files behind.
- name: copy with bad values
  setup: &files |
    cd /tmp/case; echo old > old; mkdir dir parts; ln -s nowhere dangling; ln -s loop loop
    echo one > parts/1; echo two > parts/2
  files: { files/a: "a\n", files/tree/b: "b\n" }
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - copy: { src: a, dest: /tmp/case/a, force: maybe }
        - copy: { src: a, dest: /tmp/case/old, backup: maybe }
        - copy: { src: a, dest: /tmp/case/old, backup: true, validate: "false %s" }
        - copy: { src: a, dest: /tmp/case/b, decrypt: maybe }
        - copy: { src: absent, dest: /tmp/case/c, decrypt: false, local_follow: false }
        - copy: { src: a, dest: /tmp/case/absent/d, attributes: "+i" }
        - copy: { src: tree, dest: /tmp/case/e/, directory_mode: rwx }
        - copy: { src: a, dest: /tmp/case/f/g/, directory_mode: "999" }
        - copy: { src: a, dest: /tmp/case/h, follow: maybe }
        - copy: { src: a, dest: /tmp/case/dangling, follow: true }
        - copy: { src: tree, dest: /tmp/case/i/, local_follow: maybe }
        - copy: { src: a, dest: /tmp/case/j, unsafe_writes: maybe }
        - copy: { src: a, dest: /tmp/case/k, owner: absent, seuser: a, serole: b, setype: c, selevel: s0 }
        - copy: { src: /tmp/case/old, dest: /tmp/case/l, remote_src: maybe }
        - copy: { src: a, dest: /tmp/case/loop, follow: true }
        - copy: { src: a, dest: /tmp/case/n, follow: null }
        - copy: { content: a, dest: /tmp/case/old/m, force: false }
- name: template with bad values
  setup: *files
  files: { templates/a.j2: "{{ 1 + 1 }} <% if true %>\n[[ absent ]]\n" }
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - template: { src: a.j2, dest: /tmp/case/absent/a, force: false, trim_blocks: false, unsafe_writes: true }
        - template: { src: a.j2, dest: /tmp/case/loop, follow: true }
        - template: { src: a.j2, dest: "" }
        - template: { src: a.j2, dest: /tmp/case/c, comment_start_string: null }
        - template: { src: a.j2, dest: /tmp/case/d, block_end_string: [a] }
        - template: { src: a.j2, dest: /tmp/case/absent/e, attributes: "+i" }
        - template: { src: a.j2, dest: /tmp/case/f, group: absent, seuser: a, serole: b, setype: c, selevel: s0 }
        - template: { src: a.j2, dest: /tmp/case/g, block_start_string: "<%", block_end_string: "%>" }
        - template: { src: a.j2, dest: /tmp/case/h, variable_start_string: "[[", variable_end_string: "]]" }
        - template: { src: a.j2, dest: /tmp/case/i, block_start_string: "{{" }
        - template: { src: a.j2, dest: /tmp/case/j, variable_start_string: 5 }
        - template: { src: a.j2, dest: /tmp/case/k, variable_end_string: "]]" }
- name: file with bad values
  setup: *files
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - file: { name: /tmp/case/absent }
        - file: { name: /tmp/case/loop/a, state: directory }
        - file: { path: /tmp/case/absent, state: file, attributes: "+i" }
        - file: { path: /tmp/case/old, unsafe_writes: maybe }
        - file: { path: /tmp/case/a, state: touch, owner: absent, seuser: a, serole: b, setype: c, selevel: s0 }
- name: assemble, blockinfile and unarchive with bad values
  fresh: true
  setup: *files
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - assemble: { src: /tmp/case/parts, dest: /tmp/case/old, backup: maybe }
        - assemble: { src: /tmp/case/parts, dest: /tmp/case/a, delimiter: "--", validate: "false %s" }
        - assemble: { src: /tmp/case/parts, dest: /tmp/case/b, delimiter: '\x' }
        - assemble: { src: /tmp/case/parts, dest: bare-name }
        - blockinfile: { path: /tmp/case/absent, block: a, marker: "; {mark}" }
        - blockinfile: { path: /tmp/case/old, block: a, marker: null }
        - unarchive: { src: /tmp/case/absent, dest: /tmp/case/dir, remote_src: true, creates: /tmp/case/absent }
- name: find and fetch with bad values
  setup: *files
  tasks:
    - ignore_errors: true
      block:
        - find: { paths: /tmp/case/parts, patterns: "(", use_regex: true }
        - find: { paths: /tmp/case/parts, patterns: { a: 1 } }
        - find: { paths: /tmp/case/parts, recurse: maybe }
        - find: { paths: /tmp/case/parts, contains: "(", size: big }
        - find: { paths: /tmp/case/parts, contains: "(" }
        - find: { paths: /tmp/case/parts, hidden: maybe }
        - find: { paths: /tmp/case/parts, depth: -1 }
        - fetch: { src: /tmp/case/absent, dest: fetched/, flat: true, validate_checksum: false }
