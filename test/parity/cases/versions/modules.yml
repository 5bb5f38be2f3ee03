# Modules whose arguments or results differ between the versions of ansible-core.

- name: files
  files:
    files/one/only.txt: "x\n"
  setup: |
    cd /tmp/case; mkdir -p tree/inner; echo a >tree/inner/a; printf 'caf\303\251 \n' >utf8; printf 'caf\351\n' >latin
    cp latin latin2; cp latin latin3; head -c 5000 /dev/zero | tr '\0' a >big
  playbook:
    - hosts: all
      gather_facts: false
      ignore_errors: true
      tasks:
        - replace: { path: /tmp/case/utf8, regexp: '\w ', replace: X }
        - replace: { path: /tmp/case/latin, regexp: c, replace: X }
        - lineinfile: { path: /tmp/case/latin2, line: more }
        - blockinfile: { path: /tmp/case/latin3, block: more }
        - copy: { src: one, dest: /tmp/case/a/ }
        - copy: { src: one/, dest: /tmp/case/b/ }
        - copy: { src: /tmp/case/tree, dest: /tmp/case/c/, remote_src: true, directory_mode: "0700" }
        - { template: { src: nope.j2, dest: /tmp/case/d }, failed_when: false }
        - { stat: { path: /tmp/case/big }, register: big }
        - debug: { msg: "{{ big.stat.disk_usage_bytes | default(-1) == big.stat.blocks * 512 }}" }

- name: line ends in the modules that edit files
  setup: |
    cd /tmp/case; for name in a b c; do printf 'one\r\ntwo\rthree\n' >$name; done
    printf 'caf\303\251 \n' | tee d >e
  tasks:
    - replace: { path: /tmp/case/a, regexp: 'one$', replace: X }
    - lineinfile: { path: /tmp/case/b, regexp: ^three, line: more }
    - blockinfile: { path: /tmp/case/c, block: more, insertafter: two }
    - lineinfile: { path: /tmp/case/d, regexp: '^\w{4} ', line: more }
    - blockinfile: { path: /tmp/case/e, block: more, insertbefore: '^\w{4} ' }

- name: accounts
  fresh: true
  playbook:
    - hosts: all
      gather_facts: false
      ignore_errors: true
      tasks:
        - user: { name: ann, groups: [users, adm] }
        - user: { name: ann, groups: [staff], append: true }
        - user: { name: ann }
        - user: { name: ann, append: true }
        - user: { name: ann, append: false }
        - user: { name: ann, groups: [] }
        - user: { name: bob, password: "$6$salt$abcdefgh", comment: "$6$salt$abcdefgh" }
        - getent: { database: passwd, key: root, split: "" }

- name: uri with a password, and with yes and no for redirects
  http:
    http://example.test/a: { body: "s3cret-word" }
    http://example.test/moved: { status: 302, headers: { Location: "http://example.test/a" } }
  playbook:
    - hosts: all
      gather_facts: false
      ignore_errors: true
      tasks:
        - uri: { url: "http://example.test/a", url_username: me, url_password: s3cret-word, return_content: true }
        - uri: { url: "http://me:other-word@example.test/a" }
        - uri: { url: "http://example.test/moved", follow_redirects: "yes" }
        - uri: { url: "http://example.test/moved", follow_redirects: false, status_code: 302 }
        - uri: { url: "http://example.test/moved", follow_redirects: true }

- name: the legacy ways to discover Python
  tasks:
    - { ping: , vars: { ansible_python_interpreter: auto_legacy }, ignore_errors: true }
