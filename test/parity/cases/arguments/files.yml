- name: each module that leaves a file sets its owner, labels and flags
  fresh: true
  # Overlay file systems keep no flags, so two small programs stand in for those of e2fsprogs.
  setup: |
    cd /tmp/case; mkdir parts out; echo a | tee parts/a block line replace copy >/dev/null
    tar -c --mtime=2020-01-01 -f /tmp/a.tar -C parts a
    printf '#!/bin/sh\nfor p; do :; done\necho "1 $(grep -qsx "$p" /tmp/flagged && echo --A-- || echo -----) $p"\n' > /usr/bin/lsattr
    printf '#!/bin/sh\necho "$2" >> /tmp/flagged\n' > /usr/bin/chattr
    chmod +x /usr/bin/lsattr /usr/bin/chattr
    (cd parts; python3 -m http.server 8000 --bind 127.0.0.1 >/dev/null 2>&1 &)
  files: { a.j2: "a\n" }
  ignore: { last_modified: the time of the file, server: it names the version of Python }
  runs: [apply, apply]
  tasks:
    - assemble:
        src: /tmp/case/parts
        dest: /tmp/case/assembled
        <<: &all { owner: daemon, group: bin, seuser: system_u, serole: object_r, setype: etc_t, selevel: s0, attributes: A, unsafe_writes: true }
    - blockinfile: { path: /tmp/case/block, block: b, <<: *all }
    - lineinfile: { path: /tmp/case/line, line: b, <<: *all }
    - replace: { path: /tmp/case/replace, regexp: a, replace: b, <<: *all }
    - copy: { dest: /tmp/case/copy, content: b, <<: *all }
    - template: { src: a.j2, dest: /tmp/case/template, <<: *all }
    - file: { path: /tmp/case/folder, state: directory, <<: *all }
    - unarchive: { src: /tmp/a.tar, dest: /tmp/case/out, remote_src: true, io_buffer_size: 512, validate_certs: false, <<: *all }
    - wait_for: { port: 8000, state: present }
    - get_url: { url: "http://127.0.0.1:8000/a", dest: /tmp/case/got, force: true, <<: *all }
    - uri: { url: "http://127.0.0.1:8000/a", dest: /tmp/case/asked, force: true, <<: *all }
    - command: sort -u /tmp/flagged
- name: unsafe_writes edits a file that cannot be replaced
  fresh: true
  setup: mkdir /tmp/parts; echo "127.0.0.1 localhost" > /tmp/parts/a
  tasks:
    - ignore_errors: true
      block:
        - assemble: { src: /tmp/parts, dest: /etc/hosts, unsafe_writes: true }
        - blockinfile: { path: /etc/hosts, block: "127.0.0.2 b", unsafe_writes: true }
        - replace: { path: /etc/hosts, regexp: " b$", replace: " c", unsafe_writes: true }
        - command: cat /etc/hosts
        - get_url: { url: "file:///tmp/parts/a", dest: /etc/hosts, force: true, unsafe_writes: true }
        - command: cat /etc/hosts
- name: the rarer arguments of the file modules
  setup: cd /tmp/case; mkdir out; echo a > old; touch -d 2001-01-01 old
  options: { vault_password: pw }
  files:
    a.j2: "a\n"
    parts/secret: &secret |
      $ANSIBLE_VAULT;1.1;AES256
      64626264613962643636666665393438623630343436656665663166376137383262303764343137
      3633376232383536353536393666663834353232383566370a616164326531616535636536643438
      31373331666139626561333133643932646266346339376131386466623964363961373838303530
      3065663761303062650a313562313831333533306663666364353366623635323562623234616162
      3037
    secret.j2: *secret
  tasks:
    - ignore_errors: true
      block:
        - assemble: { src: parts, dest: /tmp/case/opened, remote_src: false, decrypt: true }
        - assemble: { src: parts, dest: /tmp/case/closed, remote_src: false, decrypt: false }
        - template: { src: secret.j2, dest: /tmp/case/t1, decrypt: false, local_follow: false }
        - template: { src: a.j2, dest: /tmp/case/new/deep/, directory_mode: "0750" }
        - template: { src: a.j2, dest: /tmp/case/t2, checksum: 3f786850e387550fdab836ed7e6dc881de23001b }
        - template: { src: a.j2, dest: /tmp/case/t3, checksum: wrong }
        - template: { src: a.j2, dest: /tmp/case/t4, state: file }
        - template: { src: a.j2, dest: /tmp/case/t2, force: false }
        - copy: { content: b, dest: /tmp/case/t2, force: false }
        - command: tar -c --mtime=2020-01-01 -f {{ '/tmp/plain.tar' }} -C /tmp/case old
        - fetch: { src: /tmp/plain.tar, dest: plain.tar, flat: true }
        - unarchive: { src: plain.tar, dest: /tmp/case/out, decrypt: false }
        - file: { path: /tmp/case/t1, access_time: "2002-03-04", access_time_format: "%Y-%m-%d" }
        - command: stat -c %x /tmp/case/t1
        - find: { paths: /tmp/case, patterns: old, age: 1w, age_stamp: mtime, get_checksum: true, checksum_algorithm: sha256 }
        - find: { paths: /tmp/case, patterns: old, age: 1w, age_stamp: ctime }
        - find: { paths: /tmp/case, patterns: t1, age: 1w, age_stamp: atime }
        - find: { paths: /tmp/case, patterns: old, get_checksum: true, checksum_algorithm: "{{ item }}" }
          loop: &algorithms [md5, sha1, sha224, sha384, sha512]
        - stat: { path: /tmp/case/old, checksum_algorithm: "{{ item }}" }
          loop: *algorithms
- name: a user replaces the file of another
  fresh: true
  setup: |
    useradd -m -u 1500 ann; cd /tmp/case; mkdir -m 777 open shared; chgrp bin shared; chmod g+s shared
    for f in open/a open/b shared/a shared/b; do echo old > $f; chown daemon:daemon $f; chmod 664 $f; done
  files: { a.j2: "a\n" }
  tasks:
    - become: true
      become_user: ann
      block:
        - { copy: { content: new, dest: "/tmp/case/{{ item }}/a" }, loop: [open, shared] }
        - { template: { src: a.j2, dest: "/tmp/case/{{ item }}/b" }, loop: [open, shared] }
- name: names that Ansible checks or hides
  fresh: true
  setup: mkdir /tmp/served; echo a > /tmp/served/a; cd /tmp/served; python3 -m http.server 8000 --bind 127.0.0.1 >/dev/null 2>&1 &
  ignore: { last_modified: the time of the file, server: it names the version of Python }
  tasks:
    - wait_for: { port: 8000 }
    - ignore_errors: true
      block:
        - tempfile: { path: /tmp, prefix: served/a }
        - tempfile: { path: /tmp, suffix: /a, state: directory }
        - get_url: { url: "http://ann:word@127.0.0.1:8000/a", dest: /tmp/case/a }
        - get_url: { url: "http://ann:word@127.0.0.1:8000/none", dest: /tmp/case/b }
        - get_url: { url: "http://ann@127.0.0.1:8000/a", dest: /tmp/case/c }
        - uri: { url: "http://ann:word@127.0.0.1:8000/a" }
