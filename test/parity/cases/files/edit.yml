- name: lineinfile replaces the last match, with a backup and validation
  setup: printf 'Port 1\n#Port 2\nother\n' > /tmp/case/a; chown daemon /tmp/case/a; chmod 600 /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - lineinfile: { path: /tmp/case/a, regexp: "^#?Port", line: Port 22, backup: true, validate: grep -q 22 %s }

- name: lineinfile creates a file and its folder
  runs: [check, apply, apply]
  tasks:
    - lineinfile: { dest: /tmp/case/d/a, line: é, create: true, state: present, mode: "0640", owner: daemon, group: bin }

- name: lineinfile changes attributes with or without the line
  setup: cd /tmp/case; echo a > a; echo a > b
  runs: [check, apply]
  tasks:
    - lineinfile: { path: /tmp/case/a, line: a, mode: "0600" }
    - lineinfile: { path: /tmp/case/b, line: b, owner: daemon, group: daemon }

- name: lineinfile inserts after and before
  setup: printf '[s]\na\n[s]\nb\n' > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - lineinfile: { path: /tmp/case/a, line: after, insertafter: '^\[s' }
    - lineinfile: { path: /tmp/case/a, line: before, regexp: ^bef, insertbefore: '^\[s' }

- name: lineinfile inserts at the ends and at the first match
  setup: printf 'a\nb\na' > /tmp/case/a
  tasks:
    - lineinfile: { path: /tmp/case/a, line: "1", insertafter: nothing }
    - lineinfile: { path: /tmp/case/a, line: "2", insertbefore: BOF }
    - lineinfile: { path: /tmp/case/a, line: "3", insertafter: BOF }
    - lineinfile: { path: /tmp/case/a, line: "4", insertbefore: nothing }
    - lineinfile: { path: /tmp/case/a, line: "5", insertafter: a, firstmatch: true }
    - lineinfile: { path: /tmp/case/a, line: "6", regexp: a, firstmatch: true }
    - lineinfile: { path: /tmp/case/a, line: "7", insertbefore: EOF }

- name: lineinfile looks no further than the first anchor with firstmatch
  setup: printf 'a\nb\nc\n' > /tmp/case/a
  tasks:
    - lineinfile: { path: /tmp/case/a, line: b, insertafter: a, firstmatch: true }
    - lineinfile: { path: /tmp/case/a, line: c, insertafter: a, firstmatch: true }
    - lineinfile: { path: /tmp/case/a, line: b, insertbefore: c, firstmatch: true }

- name: lineinfile fills in back references
  setup: |
    printf 'size=1 # kept\n' > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - lineinfile: { path: /tmp/case/a, regexp: '^(size)=\d(?P<rest> .*)$', line: '\1=20\t\g<rest>', backrefs: true }

- name: lineinfile removes lines
  setup: printf 'a1\nb\r\na2\nc.*\nd\n' > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - lineinfile: { path: /tmp/case/a, state: absent, regexp: ^a, backup: true }
    - lineinfile: { path: /tmp/case/a, state: absent, line: b }

- name: lineinfile searches for a string
  setup: printf 'a.*\nab\n[x]\n' > /tmp/case/a
  tasks:
    - lineinfile: { path: /tmp/case/a, search_string: ".*", line: found }
    - lineinfile: { path: /tmp/case/a, search_string: "[", state: absent }
    - lineinfile: { path: /tmp/case/a, search_string: nothing, line: ab }
    - lineinfile: { path: /tmp/case/missing, search_string: a, state: absent }

- name: lineinfile keeps CRLF and bytes that are not UTF-8
  setup: printf 'a\r\n\377\376\r\nb\r\nc' > /tmp/case/a
  tasks:
    - lineinfile: { path: /tmp/case/a, regexp: ^b$, line: x, insertbefore: ^b }
    - lineinfile: { path: /tmp/case/a, line: a }
    - lineinfile: { path: /tmp/case/a, line: d, insertafter: ^c }

- name: lineinfile takes odd lines and patterns
  setup: printf 'a\nb\n' > /tmp/case/a
  tasks:
    - lineinfile: { path: /tmp/case/a, regexp: "", line: 'c\1' }
    - lineinfile: { path: /tmp/case/a, line: "" }
    - lineinfile: { path: /tmp/case/a, line: "two\nlines\n" }
    - lineinfile: { path: /tmp/case/a, line: 12, insertafter: "" }
    - lineinfile: { path: /tmp/case/a, line: x, insertbefore: "" }

- name: lineinfile edits through a link
  setup: cd /tmp/case; echo a > a; ln -s a l
  runs: [apply, apply]
  tasks:
    - lineinfile: { path: /tmp/case/l, line: b, mode: "0600", owner: daemon }

- name: lineinfile fails
  setup: echo a > /tmp/case/a
  tasks:
    - ignore_errors: true
      block:
        - lineinfile: { path: /tmp/case/missing, line: a }
        - lineinfile: { dest: /tmp/case, line: a }
        - lineinfile: { path: /tmp/case/a }
        - lineinfile: { path: /tmp/case/a, state: absent }
        - lineinfile: { path: /tmp/case/a, line: b, backrefs: true }
        - lineinfile: { path: /tmp/case/a, line: '\2', regexp: (a), backrefs: true }
        - lineinfile: { path: /tmp/case/a, line: b, regexp: "(" }
        - lineinfile: { path: /tmp/case/a, line: b, insertafter: a, insertbefore: a }
        - lineinfile: { path: /tmp/case/a, line: b, validate: "sh -c 'echo no >&2; exit 2' %s", backup: true }
        - lineinfile: { path: /tmp/case/a, line: a, owner: nobody-here }
        - lineinfile: { path: /tmp/case/a, line: a, group: nobody-here }
        - lineinfile: { path: /tmp/case/a, line: a, mode: rw }
        - lineinfile: { path: /tmp/case/a/b/c, line: a, create: true }

- name: edits fail without the rights
  setup: cd /tmp/case; echo a > a; chmod 666 a; echo s > s; chmod 600 s
  tasks:
    - ignore_errors: true
      become: true
      become_user: nobody
      block:
        - lineinfile: { path: /tmp/case/a, line: b }
        - lineinfile: { path: /tmp/case/a, line: b, backup: true }
        - lineinfile: { path: /tmp/case/a, line: b, unsafe_writes: true }
        - lineinfile: { path: /tmp/case/s, line: b }
        - replace: { path: /tmp/case/s, regexp: s }
        - blockinfile: { path: /tmp/case/d/a, block: b, create: true }

- name: lineinfile cannot replace a mounted file
  fresh: true
  tasks:
    - lineinfile: { path: /etc/hosts, line: 127.0.0.9 extra }

- name: blockinfile creates a file
  runs: [check, apply, apply]
  tasks:
    - blockinfile: { path: /tmp/case/d/a, block: "a\né", create: true, mode: "0640", owner: daemon, group: bin }

- name: blockinfile inserts after a match, with its own marker
  setup: printf 'a\nb\na\nc' > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - blockinfile: { dest: /tmp/case/a, content: "x\n", insertafter: ^a, marker: "<!-- {mark} -->", backup: true, validate: grep -q x %s }

- name: blockinfile updates a block where it is
  setup: printf 'a\n# BEGIN ANSIBLE MANAGED BLOCK\nold\n# END ANSIBLE MANAGED BLOCK\nb\n' > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - blockinfile: { path: /tmp/case/a, block: new, insertbefore: BOF, state: present }

- name: blockinfile removes a block
  setup: cd /tmp/case; printf 'a\n# BEGIN ANSIBLE MANAGED BLOCK\nold\n# END ANSIBLE MANAGED BLOCK\nb\n' | tee a > b
  runs: [check, apply, apply]
  tasks:
    - blockinfile: { path: /tmp/case/a, block: old, state: absent }
    - blockinfile: { path: /tmp/case/b }

- name: blockinfile places blocks
  setup: printf 'a\r\n\377\nb\nc' > /tmp/case/a
  tasks:
    - blockinfile: { path: /tmp/case/a, block: x, marker: "1 {mark}", insertbefore: BOF }
    - blockinfile: { path: /tmp/case/a, block: x, marker: "2 {mark}", insertafter: nothing }
    - blockinfile: { path: /tmp/case/a, block: x, marker: "3 {mark}", insertafter: "(?m)^b\nc$" }
    - blockinfile: { path: /tmp/case/a, block: "x\r\ny\r", marker: "4 {mark}", insertbefore: ^b, marker_begin: "[", marker_end: "]" }
    - blockinfile: { path: /tmp/case/a, block: x, marker: "5 {mark}", insertafter: BOF }

- name: blockinfile sets a block apart with blank lines
  setup: printf 'a\nb\n' > /tmp/case/a
  runs: [apply, apply]
  tasks:
    - blockinfile: { path: /tmp/case/a, block: x, insertafter: ^a, append_newline: true, prepend_newline: true }

- name: blockinfile meets odd markers
  setup: cd /tmp/case; printf 'END\na\nBEGIN\nb\n' > a; printf 'BEGIN\r\na\r\nEND\r\n' > b; printf 'M\na\nM\n' > c; printf a > d
  tasks:
    - blockinfile: { path: /tmp/case/a, block: x, marker: "{mark}" }
    - blockinfile: { path: /tmp/case/b, block: x, marker: "{mark}" }
    - blockinfile: { path: /tmp/case/c, block: x, marker: M }
    - blockinfile: { path: /tmp/case/d, state: absent }
    - blockinfile: { path: /tmp/case/e/f, state: absent, create: true }

- name: blockinfile fails
  setup: echo a > /tmp/case/a
  tasks:
    - ignore_errors: true
      block:
        - blockinfile: { path: /tmp/case/missing, block: a }
        - blockinfile: { dest: /tmp/case, content: a }
        - blockinfile: { path: /tmp/case/a, block: b, insertafter: "(" }
        - blockinfile: { path: /tmp/case/a, block: b, validate: "false %s", backup: true }
        - blockinfile: { path: /tmp/case/a, owner: nobody-here }
        - blockinfile: { path: /tmp/case/a, group: nobody-here }
        - blockinfile: { path: /tmp/case/a, mode: rw, state: absent }

- name: replace changes every match
  setup: printf 'a=1\nb=2\r\né=3\n\377\n' > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - replace: { path: /tmp/case/a, regexp: '^(\w)=(\d)$', replace: '\2:\1', backup: true, mode: "0600" }

- name: replace removes matches
  setup: |
    printf 'a # x\nb # y\n' > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - replace: { dest: /tmp/case/a, regexp: " #.*", validate: test -s %s }

- name: replace keeps between after and before
  setup: printf 'x\n[a]\nx\n[b]\nx\n[b]\nx\n' > /tmp/case/a
  tasks:
    - replace: { path: /tmp/case/a, regexp: x, replace: "1", after: '\[a\]', before: '\[b\]' }
    - replace: { path: /tmp/case/a, regexp: x, replace: "2", after: '\[b\]\n.*?\]' }
    - replace: { path: /tmp/case/a, regexp: x, replace: "3", before: '\[b\]' }
    - replace: { path: /tmp/case/a, regexp: x, after: nothing }
    - replace: { path: /tmp/case/a, regexp: "1", replace: "1" }

- name: replace reads and writes another encoding
  setup: printf 'caf\351\n' > /tmp/case/a
  tasks:
    - replace: { path: /tmp/case/a, regexp: é, replace: è, encoding: latin-1 }

- name: replace fails
  setup: echo a > /tmp/case/a
  tasks:
    - ignore_errors: true
      block:
        - replace: { path: /tmp/case/missing, regexp: a }
        - replace: { dest: /tmp/case, regexp: a }
        - replace: { path: /tmp/case/a, regexp: "(" }
        - replace: { path: /tmp/case/a, regexp: a, replace: '\1' }
        - replace: { path: /tmp/case/a, regexp: a, validate: "false %s" }
        - replace: { path: /tmp/case/a, regexp: a, encoding: klingon }
