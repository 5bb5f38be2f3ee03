# Arguments that other files try once, here in check mode, a first run and a second.
- name: control modules are the same in every run
  runs: [check, apply, apply]
  files:
    vars/more.yml: { more: 1 }
    inner.yml: [{ debug: { msg: inner } }]
    roles/small/tasks/main.yml: [{ debug: { msg: small } }]
  tasks:
    - debug: { msg: hidden, verbosity: 1 }
    - assert: { that: true, quiet: true, success_msg: good, fail_msg: bad }
    - { assert: { that: false, msg: bad }, ignore_errors: true }
    - { fail: { msg: stop }, ignore_errors: true }
    - include_vars: { file: more.yml }
    - group_by: { key: "with_{{ more }}" }
    - import_tasks: { file: inner.yml }
    - include_tasks: { file: inner.yml, apply: { tags: [always] } }
    - include_role: { name: small }
- name: commands and readers are the same in every run
  runs: [check, apply, apply]
  setup: echo needle > /tmp/case/a; ln -s a /tmp/case/link
  tasks:
    - command: { argv: [cat], stdin: given }
    - { command: { cmd: "true", warn: false }, ignore_errors: true }
    - { shell: { cmd: "true", warn: false }, ignore_errors: true }
    - { raw: echo raw, args: { executable: /bin/bash } }
    - stat: { path: /tmp/case/link, follow: true }
    - find: { paths: /tmp/case, file_type: file, contains: needle }
    - slurp: { path: /tmp/case/a }
    - getent: { database: group, key: root, split: ":" }
    - setup: { gather_subset: ["!all", "!min", pkg_mgr], filter: ansible_pkg_mgr }
- name: waiting is the same in every run
  runs: [check, apply, apply]
  tasks:
    - wait_for: { host: 127.0.0.1, port: 9, state: stopped, timeout: 5, delay: 0, sleep: 1, connect_timeout: 1 }
    - wait_for: { path: /etc/passwd }
    - wait_for_connection: { timeout: 30 }
- name: requests are the same in every run, behind sudo too
  runs: [check, apply, apply]
  become: true
  http:
    https://api.example.test/a: { status: 200, body: answer }
  tasks:
    - uri:
        url: https://api.example.test/a
        method: POST
        body: { a: 1 }
        body_format: json
        headers: { X-Some: thing }
        user: someone
        password: sesame
        force_basic_auth: true
        follow_redirects: none
        return_content: true
        timeout: 20
    - { uri: { url: "https://api.example.test/a", return_contents: true }, ignore_errors: true }
    - get_url: { url: "https://api.example.test/a", dest: /tmp/case/a, headers: { X-Some: thing }, force_basic_auth: true }
- name: user sets and locks a password in every run
  runs: [check, apply, apply]
  fresh: true
  tasks:
    - user: { name: keeper, password: $6$salt$hash, update_password: on_create, password_lock: true }
    - { user: { name: labelled, seuser: staff_u }, ignore_errors: true }
    - { user: { name: nearby, local: true }, ignore_errors: true }
- name: package updates the cache and changes a held package in every run
  runs: [check, apply, apply]
  fresh: true
  setup: dpkg -i /srv/repo/rolecall-demo_1* >/dev/null; apt-mark hold rolecall-demo >/dev/null
  ignore: { cache_updated: it depends on the second in which apt runs, ansible_facts: the versions of Debian's packages move }
  tasks:
    - package: { name: rolecall-demo=2.0-1, update_cache: true, allow_change_held_packages: true }
    - apt: { name: rolecall-demo, update-cache: false, allow_change_held_packages: true }
    - apt: { autoclean: true }
    - package_facts: { manager: apt }
- name: yum takes repositories and exclusions in every run
  runs: [check, apply, apply]
  image: rpm
  fresh: true
  tasks:
    - yum: { name: rolecall-app, enablerepo: local, exclude: rolecall-extra }
    - dnf: { name: rolecall-app, update_cache: true }
- name: systemd starts and enables in every run
  runs: [check, apply, apply]
  init: systemd
  setup: dpkg -i /srv/repo/rolecall-daemon* >/dev/null
  tasks:
    - systemd: { name: rolecall-daemon, state: started, enabled: true, daemon_reload: true, scope: system }
