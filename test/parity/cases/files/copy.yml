- name: writes content with its attributes
  runs: [check, apply, apply]
  tasks:
    - copy: { content: "é\r\n", dest: /tmp/case/a.txt, mode: "0640", owner: daemon, group: bin }

- name: writes content that is not text
  tasks:
    - copy: { content: { b: [1, true, null, é], a: 1.0 }, dest: /tmp/case/mapping }
    - copy: { content: 12, dest: /tmp/case/number }
    - copy: { content: true, dest: /tmp/case/boolean }
    - copy: { content: "", dest: /tmp/case/empty }
    - copy: { content: "{{ '/+4=' | b64decode }}", dest: /tmp/case/bytes }
      ignore_errors: true

- name: replaces a file, which keeps its owner and mode, and backs it up
  setup: cd /tmp/case; echo old > a; chown daemon:bin a; chmod 751 a
  files: { files/a: "new {{ untouched }}\n" }
  runs: [check, apply, apply]
  tasks:
    - copy: { src: a, dest: /tmp/case/a, backup: true }

- name: changes only the attributes of an equal file
  setup: printf same > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - copy: { content: same, dest: /tmp/case/a, mode: u+x, group: daemon }

- name: leaves an existing file without force
  setup: echo old > /tmp/case/a
  files: { files/a: new }
  runs: [check, apply, apply]
  tasks:
    - copy: { src: a, dest: /tmp/case/a, force: false, mode: "0600" }
    - copy: { src: a, dest: /tmp/case/b, force: false }

- name: copies into a folder, making it when it ends in a slash
  files: { files/sub/a: a }
  runs: [check, apply, apply]
  tasks:
    - copy: { src: sub/a, dest: /tmp/case }
    - copy: { src: sub/a, dest: /tmp/case/x/y/, directory_mode: "0700", owner: daemon, mode: "0600" }

- name: takes the group of a setgid folder
  setup: cd /tmp/case; mkdir d; chgrp daemon d; chmod 2775 d
  tasks:
    - copy: { content: a, dest: /tmp/case/d/a }

- name: validates before it replaces
  runs: [check, apply, apply]
  tasks:
    - copy: { content: "daemon ALL=(ALL) ALL\n", dest: /tmp/case/a, mode: "0440", validate: /usr/sbin/visudo -cf %s }

- name: keeps the old file when validation fails
  setup: echo old > /tmp/case/a
  tasks:
    - ignore_errors: true
      block:
        - copy: { content: new, dest: /tmp/case/a, validate: "sh -c 'cat %s; echo 100%% >&2; exit 3'" }
        - copy: { content: new, dest: /tmp/case/a, validate: "true" }
        - copy: { content: new, dest: /tmp/case/a, validate: no-such-program %s }
        - copy: { content: new, dest: /tmp/case/a, validate: cmp %s %s }

- name: fails on bad arguments
  files: { files/a: a }
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - copy: { dest: /tmp/case/a }
        - copy: { content: a }
        - copy: { content: a, src: a, dest: /tmp/case/a }
        - copy: { content: a, dest: /tmp/case/ }
        - copy: { content: a, dest: /tmp/case }
        - copy: { src: missing, dest: /tmp/case/a }
        - copy: { src: a, dest: /tmp/case/no/a }

- name: fails on a wrong checksum, owner, group or mode
  tasks:
    - ignore_errors: true
      block:
        - copy: { content: a, dest: /tmp/case/a, checksum: abc }
        - copy: { content: a, dest: /tmp/case/b, owner: nobody-here }
        - copy: { content: a, dest: /tmp/case/b, group: nobody-here }
        - copy: { content: a, dest: /tmp/case/c, mode: rw }

- name: replaces a link, or follows it
  setup: cd /tmp/case; echo a > a; echo b > b; chmod 600 a b; ln -s a l; ln -s b m
  runs: [check, apply, apply]
  tasks:
    - copy: { content: "a\n", dest: /tmp/case/l }
    - copy: { content: new, dest: /tmp/case/m, follow: true, group: daemon }

- name: copies through a link to a folder, and over a broken link
  setup: cd /tmp/case; mkdir d; ln -s d l; ln -s gone broken
  files: { files/a: a }
  runs: [apply, apply]
  tasks:
    - copy: { src: a, dest: /tmp/case/l }
    - copy: { src: a, dest: /tmp/case/broken, follow: true }

- name: copies a folder, or only its contents
  files: { files/t/a: a, files/t/sub/b: b }
  runs: [check, apply, apply]
  tasks:
    - copy: { src: t, dest: /tmp/case/whole, mode: "0600", directory_mode: "0750", group: daemon }
    - copy: { src: t/, dest: /tmp/case/contents }

- name: copies a folder with one file
  files: { files/t/sub/a: a }
  runs: [apply, apply]
  tasks:
    - copy: { src: t, dest: /tmp/case/ }

- name: copies links and empty folders
  files: { files/t/a: a, files/other/b: b }
  runs: [check, apply, apply]
  tasks:
    - shell: mkdir -p empty; ln -sfn a same; ln -sfn ../other out; ln -sfn gone broken; ln -sfn .. empty/up
      args: { chdir: "{{ playbook_dir }}/files/t" }
      delegate_to: localhost
      check_mode: false
    - copy: { src: t/, dest: /tmp/case/kept, local_follow: false }

- name: follows the links of a source folder
  files: { files/t/a: a, files/other/b: b }
  runs: [apply, apply]
  tasks:
    - shell: mkdir -p empty; ln -sfn a same; ln -sfn ../other out; ln -sfn gone broken; ln -sfn .. empty/up; chmod 750 a
      args: { chdir: "{{ playbook_dir }}/files/t" }
      delegate_to: localhost
    - copy: { src: t/, dest: /tmp/case/followed, mode: preserve, directory_mode: "0700" }

- name: decrypts a vault unless told not to
  options: { vault_password: secret }
  files:
    files/a: &vault |
      $ANSIBLE_VAULT;1.1;AES256
      31623036646563326335326535643435343432353365346236653635623732333966303437633839
      3438313833343138306432313764343364623930346535360a333330313133303839323538643336
      38666532366634663030396432353131393061396264353839323066653061363861316463663763
      3464303465366634360a643262656562336637643631633965363962316139383336623735386538
      64623965336638383962303937633238653039363433326634326533663834376431
  runs: [check, apply, apply]
  tasks:
    - copy: { src: a, dest: /tmp/case/plain, decrypt: true }
    - copy: { src: a, dest: /tmp/case/sealed, decrypt: false }

- name: fails on a vault without its password
  files: { files/a: *vault }
  tasks:
    - { copy: { src: a, dest: /tmp/case/a }, ignore_errors: true }
    - template: { src: files/a, dest: /tmp/case/a }

- name: renders a template from a vault, and assembles one
  options: { vault_password: secret }
  files: { templates/a.j2: *vault, files/parts/1: *vault }
  tasks:
    - template: { src: a.j2, dest: /tmp/case/a }
    - assemble: { src: parts, dest: /tmp/case/b, remote_src: false }

- name: copies a file on the target
  setup: cd /tmp/case; echo a > a; chmod 750 a; echo old > c; chown daemon c; chmod 600 c
  runs: [check, apply, apply]
  tasks:
    - copy: { remote_src: true, src: /tmp/case/a, dest: /tmp/case/b, mode: preserve, owner: daemon }
    - copy: { remote_src: true, src: /tmp/case/a, dest: /tmp/case/c, backup: true }

- name: copies a file on the target into folders, with force and validate
  setup: cd /tmp/case; echo a > a; mkdir d; echo old > c
  runs: [check, apply, apply]
  tasks:
    - copy: { remote_src: true, src: /tmp/case/a, dest: /tmp/case/d, validate: test -s %s, mode: "0600" }
    - copy: { remote_src: true, src: /tmp/case/a, dest: /tmp/case/new/ }
    - copy: { remote_src: true, src: /tmp/case/a, dest: /tmp/case/c, force: false }

- name: copies a folder on the target to a new place
  setup: cd /tmp/case; mkdir -p s/sub; echo a > s/a; echo b > s/sub/b; chmod 700 s/a; ln -s b s/sub/l
  runs: [check, apply, apply]
  tasks:
    - copy: { remote_src: true, src: /tmp/case/s, dest: /tmp/case/whole }
    - copy: { remote_src: true, src: /tmp/case/s/, dest: /tmp/case/contents, owner: daemon, mode: "0750" }

- name: merges a folder on the target into another
  setup: cd /tmp/case; mkdir -p s/sub d/sub e; echo a > s/a; echo b > s/sub/b; echo old > d/sub/b; echo c > d/c
  runs: [check, apply, apply]
  tasks:
    - copy: { remote_src: true, src: /tmp/case/s/, dest: /tmp/case/d, group: daemon }
    - copy: { remote_src: true, src: /tmp/case/s, dest: /tmp/case/e/ }

- name: copies the links of a folder on the target
  setup: cd /tmp/case; mkdir -p s/sub a b c; echo a > s/a; ln -s a s/l; ln -s sub s/m
  runs: [apply, apply]
  tasks:
    - copy: { remote_src: true, src: /tmp/case/s/, dest: /tmp/case/a }
    - copy: { remote_src: true, src: /tmp/case/s/, dest: /tmp/case/b, local_follow: true }
    - copy: { remote_src: true, src: /tmp/case/s/, dest: /tmp/case/c, local_follow: false }

- name: fails to copy on the target
  setup: cd /tmp/case; echo a > a; mkdir d; mkfifo p
  tasks:
    - ignore_errors: true
      block:
        - copy: { remote_src: true, src: /tmp/case/missing, dest: /tmp/case/b }
        - copy: { remote_src: true, src: /tmp/case/a, dest: /tmp/case/no/b }
        - copy: { remote_src: true, src: /tmp/case/p, dest: /tmp/case/b }
        - copy: { remote_src: true, src: /tmp/case/d, dest: /tmp/case/a }
        - copy: { remote_src: true, src: /tmp/case/d, dest: /tmp/case/e, owner: nobody-here }

- name: copies as another user
  setup: cd /tmp/case; mkdir mine; mkdir -m 700 shut; chown daemon mine; echo a > mine/roots; echo s > secret; chmod 600 secret
  tasks:
    - ignore_errors: true
      become: true
      become_user: daemon
      block:
        - copy: { content: a, dest: /tmp/case/mine/a }
        - copy: { content: b, dest: /tmp/case/mine/roots, group: daemon }
        - copy: { content: a, dest: /tmp/case/a }
        - copy: { content: a, dest: /tmp/case/shut/in/a }
        - copy: { remote_src: true, src: /tmp/case/secret, dest: /tmp/case/mine/s }

- name: writes a mounted file only with unsafe_writes
  fresh: true
  runs: [check, apply, apply]
  tasks:
    - { copy: { content: "127.0.0.1 localhost\n", dest: /etc/hosts }, ignore_errors: true }
    - copy: { content: "127.0.0.1 localhost\n", dest: /etc/hosts, unsafe_writes: true }

- name: takes SELinux labels and flags where they mean nothing
  runs: [check, apply, apply]
  tasks:
    - copy: { content: a, dest: /tmp/case/a, seuser: system_u, serole: object_r, setype: etc_t, selevel: s0, attributes: +A }
