# Each argument that roles use, with a value that may fail the task. A failure must leave the same files behind.
- name: control modules and commands with bad values
  tasks:
    - ignore_errors: true
      block:
        - assert: { that: true, quiet: maybe }
        - assert: { that: false, quiet: true, success_msg: good }
        - assert: { that: true, success_msg: { a: 1 } }
        - group_by: { key: "{{ absent }}" }
        - group_by: { key: [a] }
        - group_by: { key: "{{ 5 }}" }
        - { command: "true", environment: { java.home: /opt } }
        - { stat: { path: /absent }, environment: { A B: 1 } }
        - command: { cmd: "true", executable: "" }
        - command: { cmd: "false", creates: /tmp/case/absent }
        - command: { cmd: "false", removes: /tmp/case }
        - command: { cmd: grep needle, stdin: hay }
        - command: { cmd: "true", creates: [a] }
        - shell: { cmd: exit 4, creates: /tmp/case/absent* }
        - { raw: exit 3, args: { executable: /bin/bash } }
        - getent: { database: passwd, key: absent, split: ":" }
        - getent: { database: passwd, key: root, split: "" }
        - setup: { gather_subset: absent, filter: ansible_pkg_mgr }
        - setup: { gather_subset: "!all", filter: { a: 1 } }
        - package_facts: { manager: absent }
    - block: [{ include_tasks: { file: absent.yml, apply: { tags: [always] } } }]
      rescue: [{ debug: { msg: rescued } }]
- name: import_tasks of a file that is absent
  tasks:
    - import_tasks: { file: absent.yml }
- name: waiting with bad values
  tasks:
    - ignore_errors: true
      block:
        - wait_for: { host: 127.0.0.1, port: 9, timeout: 1, delay: 0, connect_timeout: 1, sleep: 1 }
        - wait_for: { path: /etc/passwd, delay: soon }
        - wait_for: { path: /etc/passwd, delay: -1 }
        - wait_for: { path: /tmp/case/absent, timeout: 1, sleep: -1 }
        - wait_for: { port: 9, timeout: 1, connect_timeout: 0.5 }
- name: wait_for_connection with no time to wait
  ignore: { msg: Ansible's is that of a slip in its own code }
  tasks:
    - wait_for_connection: { timeout: 0 }
- name: requests with bad values
  runs: [check, apply]
  http:
    https://api.example.test/a: { status: 200, body: answer }
    https://api.example.test/moved: { status: 302, headers: { Location: /a } }
    https://api.example.test/private: { status: 403 }
  vars: { url: "https://api.example.test/a" }
  tasks:
    - ignore_errors: true
      block:
        - get_url: { url: "{{ url }}", dest: /tmp/case/a, mode: rwx }
        - get_url: { url: "{{ url }}", dest: /tmp/case/b, group: absent }
        - get_url: { url: "{{ url }}", dest: /tmp/case/c, force: maybe }
        - get_url: { url: "{{ url }}", dest: /tmp/case/d, validate_certs: maybe, use_proxy: true }
        - get_url: { url: "https://api.example.test/private", dest: /tmp/case/e, force_basic_auth: true, url_username: a }
        - get_url: { url: "{{ url }}", dest: /tmp/case/f, headers: "X-Some: thing" }
        - get_url: { url: "{{ url }}", dest: /tmp/case/g, headers: { X-Some: "a\nb" } }
        - get_url: { url: "{{ url }}", dest: /tmp/case/h, timeout: -1 }
        - uri: { url: "{{ url }}", body_format: xml }
        - uri: { url: "{{ url }}", method: POST, body: [1], body_format: form-urlencoded }
        - uri: { url: "https://api.example.test/private", force_basic_auth: true, user: a }
        - uri: { url: "{{ url }}", validate_certs: maybe }
        - uri: { url: "https://api.example.test/moved", follow_redirects: none }
        - uri: { url: "{{ url }}", follow_redirects: maybe }
        - uri: { url: "{{ url }}", headers: [a] }
        - uri: { url: "{{ url }}", headers: { X-Some: null } }
        - uri: { url: "{{ url }}", headers: null }
        - uri: { url: "{{ url }}", timeout: soon }
        - uri: { url: "{{ url }}", removes: "" }
        - uri: { url: "{{ url }}", dest: bare-name }
        - get_url: { url: "{{ url }}", dest: bare-name }
- name: user with bad values
  fresh: true
  watch: [/etc/passwd, /etc/group, /home]
  setup: groupadd -g 4000 numbered; useradd -m present; useradd -m -d /home/other other
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - user: { name: a, comment: "a:b" }
        - user: { name: present, comment: "a\nb" }
        - user: { name: "4000", local: null, generate_ssh_key: null }
        - user: { name: b, system: maybe }
        - user: { name: c, createhome: true, home: /etc/passwd/c }
        - user: { name: d, create_home: true, home: relative }
        - user: { name: e, password: "a:b", update_password: always }
        - user: { name: f, update_password: sometimes }
        - user: { name: root, state: absent, remove: false, force: false }
        - user: { name: g, expires: tomorrow }
        - user: { name: h, expires: 1.0e+20 }
        - user: { name: i, login_class: staff, uid: 0, non_unique: false }
        - user: { name: present, home: /home/other, move_home: true }
        - user: { name: present, password_lock: maybe }
        - user: { name: j, skeleton: /absent }
        - user: { name: k, skeleton: /etc/skel, create_home: false, uid: -2 }
        - user: { name: other, generate_ssh_key: true, ssh_key_bits: 8, ssh_key_comment: short }
        - user: { name: other, generate_ssh_key: true, ssh_key_type: absent, ssh_key_file: .ssh/key }
        - user: { name: other, generate_ssh_key: true, ssh_key_file: /etc/passwd/a/key, ssh_key_passphrase: sesame-seed }
- name: apt with bad values
  fresh: true
  setup: dpkg -i /srv/repo/rolecall-demo_2* /srv/repo/rolecall-lib* >/dev/null; apt-mark hold rolecall-lib >/dev/null
  ignore: { cache_updated: it depends on the second in which apt runs }
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - apt: { name: sudo, cache_valid_time: soon }
        - apt: { pkg: absent, force: true, force_apt_get: true, allow_unauthenticated: true }
        - apt: { name: rolecall-demo=1.0-1, allow_downgrade: false }
        - apt: { name: rolecall-app, policy_rc_d: never }
        - apt: { name: rolecall-lib, state: absent, purge: true, allow_change_held_packages: false }
        - apt: { autoclean: maybe }
        - apt: { name: rolecall-lib, state: absent, autoremove: true }
        - apt: { name: absent, only_upgrade: true, update-cache: false }
        - package: { pkg: absent, update_cache: true }
        - package: { name: rolecall-demo=1.0-1, allow_downgrade: false }
- name: yum with bad values
  image: rpm
  fresh: true
  tasks:
    - ignore_errors: true
      block:
        - yum: { name: rolecall-app, state: there }
        - yum: { name: absent, update_cache: true, allow_downgrade: true }
        - yum: { name: absent, enablerepo: absent }
- name: service with bad values
  init: systemd
  setup: dpkg -i /srv/repo/rolecall-daemon* >/dev/null
  runs: [check, apply]
  tasks:
    - ignore_errors: true
      block:
        - service: { name: absent, enabled: true, daemon_reload: true }
        - service: { name: rolecall-daemon, masked: maybe }
        - service: { name: rolecall-daemon, masked: true, enabled: true }
        - service: { name: absent, state: restarted, sleep: soon }
