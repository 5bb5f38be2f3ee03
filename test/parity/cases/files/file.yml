- name: creates a directory with its parents, each with the attributes
  runs: [check, apply, apply]
  tasks:
    - file: { path: /tmp/case/a/b/, state: directory, mode: "0750", owner: daemon, group: bin }

- name: changes the attributes of an existing file, by each name of path
  setup: cd /tmp/case; touch a b
  runs: [check, apply, apply]
  tasks:
    - file: { dest: /tmp/case/a, mode: 0600, owner: 1234, group: "2" }
    - file: { name: /tmp/case/b, state: file, owner: daemon }

- name: reads a mode as Ansible does
  setup: cd /tmp/case; touch a b c d
  tasks:
    - file: { path: /tmp/case/a, mode: 644 }
    - file: { path: /tmp/case/b, mode: "755" }
    - file: { path: /tmp/case/c, mode: "0o4711" }
    - file: { path: /tmp/case/d, mode: "" }

- name: works out symbolic modes
  setup: cd /tmp/case; touch a; mkdir d
  tasks:
    - file: { path: /tmp/case/a, mode: "{{ item }}" }
      loop: ["a+X", "u=rwx,g=u-w,o=", "go+X,ug+s,+t", "=rw", "a=r,u+x,o+X"]
    - file: { path: /tmp/case/d, mode: "u=rwX,g=rXs,o=t" }

- name: sets a setuid mode again after a change of owner clears it
  setup: cd /tmp/case; touch a; chmod 4755 a
  runs: [apply, apply]
  tasks:
    - file: { path: /tmp/case/a, owner: daemon, mode: "4755" }

- name: fails on a bad mode, owner, group or state of things
  setup: cd /tmp/case; touch a; mkdir d
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - file: { path: /tmp/case/a, mode: u+z }
        - file: { path: /tmp/case/a, owner: nobody-here }
        - file: { path: /tmp/case/a, group: nobody-here }
        - file: { path: /tmp/case/missing }
        - file: { path: /tmp/case/d, state: file }
        - file: { path: /tmp/case/a, state: directory }
        - file: { path: /tmp/case/a/b, state: directory }

- name: fails on arguments that do not go together
  setup: touch /tmp/case/a
  tasks:
    - ignore_errors: true
      block:
        - file: { path: /tmp/case/a, recurse: true }
        - file: { path: /tmp/case/a, src: /etc/passwd }
        - file: { path: /tmp/case/a, state: present }
        - file: { state: touch }

- name: predicts a directory for a user who does not exist yet
  runs: [check, apply]
  tasks:
    - file: { path: /tmp/case/d, state: directory, owner: later }

- name: removes a file, a tree and a link but not what the link leads to
  setup: cd /tmp/case; mkdir -p d/e kept; touch a d/e/f kept/g; ln -s kept l
  runs: [check, apply, apply]
  tasks:
    - file: { path: "/tmp/case/{{ item }}", state: absent }
      loop: [a, d, l]

- name: touches a file every time
  runs: [check, apply, apply]
  tasks:
    - file: { path: /tmp/case/a, state: touch, mode: "0640" }

- name: touches idempotently when times are preserved
  runs: [check, apply, apply, check]
  tasks:
    - file: { path: /tmp/case/a, state: touch, access_time: preserve, modification_time: preserve }

- name: sets times from text
  setup: touch /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - file: { path: /tmp/case/a, access_time: "202001020304.05", modification_time: 2021/02/03, modification_time_format: "%Y/%m/%d" }
    - command: stat -c %Y /tmp/case/a

- name: fails to touch, and leaves nothing behind
  tasks:
    - ignore_errors: true
      block:
        - file: { path: /tmp/case/no/a, state: touch }
        - file: { path: /tmp/case/a, state: touch, owner: nobody-here }
        - file: { path: /tmp/case/b, state: touch, access_time: yesterday }
        - file: { path: /tmp/case/c, state: touch, modification_time: "1" }

- name: recurses through a tree
  setup: cd /tmp/case; mkdir -p d/e; touch d/a d/e/b; chmod 700 d/a
  runs: [check, apply, apply]
  tasks:
    - file: { path: /tmp/case/d, recurse: true, owner: daemon, mode: "u=rwX,g=rX,o=" }

- name: recurses into links only when following
  setup: cd /tmp/case; mkdir d e x y; touch x/a y/a; ln -s ../x d/l; ln -s ../y e/l; ln -s gone d/broken
  runs: [apply, apply]
  tasks:
    - file: { path: /tmp/case/d, state: directory, recurse: true, group: daemon, mode: "0750" }
    - file: { path: /tmp/case/e, state: directory, recurse: true, group: daemon, mode: "0750", follow: false }

- name: makes a link and gives the attributes to its target
  setup: touch /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - file: { src: a, dest: /tmp/case/l, state: link, mode: "0600", owner: daemon }

- name: gives the attributes to the link itself when not following
  setup: touch /tmp/case/a
  runs: [check, apply, apply, check]
  tasks:
    - file: { src: /tmp/case/a, dest: /tmp/case/l, state: link, mode: "0600", owner: daemon, follow: false }

- name: points a link elsewhere
  setup: cd /tmp/case; mkdir a b; ln -s a l
  runs: [check, apply, apply]
  tasks:
    - file: { src: b, path: /tmp/case/l, state: link }

- name: forces a link over a file or an empty folder, or to nothing
  setup: cd /tmp/case; touch a f; mkdir d
  runs: [check, apply, apply]
  tasks:
    - file: { src: /tmp/case/a, path: /tmp/case/f, state: link, force: true }
    - file: { src: /tmp/case/a, path: /tmp/case/d, state: link, force: true }
    - file: { src: gone, path: /tmp/case/l, state: link, force: true, owner: daemon }

- name: refuses links
  setup: cd /tmp/case; touch a f; mkdir d; touch d/x
  tasks:
    - ignore_errors: true
      block:
        - file: { src: gone, path: /tmp/case/l, state: link }
        - file: { src: a, path: /tmp/case/f, state: link }
        - file: { src: /tmp/case/a, path: /tmp/case/d, state: link }
        - file: { src: /tmp/case/a, path: /tmp/case/d, state: link, force: true }
        - file: { src: /tmp/case/a, path: /tmp/case/no/l, state: link }
        - file: { path: /tmp/case/l, state: link }
        - file: { path: /tmp/case/f, state: link, force: true }

- name: treats an existing link by its state
  setup: cd /tmp/case; touch a; mkdir d; ln -s a l; ln -s d m; ln -s gone n; ln -s new o
  tasks:
    - ignore_errors: true
      block:
        - file: { path: /tmp/case/l, mode: "0600" }
        - file: { path: /tmp/case/l, state: file, mode: "0640" }
        - file: { path: /tmp/case/l, state: file, follow: false }
        - file: { path: /tmp/case/l, state: touch, owner: daemon }
        - file: { path: /tmp/case/m, state: directory, mode: "0700" }
        - file: { path: /tmp/case/m, state: directory, follow: false }
        - file: { path: /tmp/case/n, owner: daemon }
        - file: { path: /tmp/case/n, state: touch }
        - file: { path: /tmp/case/o, state: directory }

- name: makes a hard link
  setup: cd /tmp/case; echo a > a; mkdir d
  runs: [check, apply, apply]
  tasks:
    - file: { src: /tmp/case/a, dest: /tmp/case/h, state: hard, mode: "0600" }
    - file: { src: /tmp/case/a, dest: /tmp/case/d, state: hard }

- name: replaces with a hard link only by force
  setup: cd /tmp/case; echo a > a; echo b > b; echo c > c; ln c c2; ln -s b l
  tasks:
    - ignore_errors: true
      block:
        - file: { src: /tmp/case/a, dest: /tmp/case/b, state: hard }
        - file: { src: /tmp/case/a, dest: /tmp/case/c, state: hard }
        - file: { src: /tmp/case/gone, dest: /tmp/case/h, state: hard }
        - file: { dest: /tmp/case/h, state: hard }
        - file: { src: /tmp/case/a, dest: /tmp/case/c, state: hard, force: true }
        - file: { src: /tmp/case/a, dest: /tmp/case/l, state: hard }

- name: takes SELinux labels, flags and unsafe_writes where they mean nothing
  setup: touch /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - file: { path: /tmp/case/a, seuser: system_u, serole: object_r, setype: etc_t, selevel: s0, attributes: "-i", unsafe_writes: true }

- name: fails for a user without the rights
  setup: cd /tmp/case; touch a; mkdir d; touch d/x
  tasks:
    - ignore_errors: true
      become: true
      become_user: nobody
      block:
        - file: { path: /tmp/case/a, owner: daemon }
        - file: { path: /tmp/case/a, mode: "0777" }
        - file: { path: /tmp/case/a, state: absent }
        - file: { path: /tmp/case/a, state: touch }
        - file: { path: /tmp/case/d, state: absent }
        - file: { path: /tmp/case/e/f, state: directory }

- name: expands variables in a path, and takes odd names
  tasks:
    - file: { path: "$PLACE/é ü; $(x) 'q'", state: directory }
      environment: { PLACE: /tmp/case }
