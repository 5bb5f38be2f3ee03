- name: group is created
  watch: [/etc/group]
  runs: [check, apply, apply]
  tasks:
    - group: { name: plain }
    - group: { name: daemons, system: true, state: present }
    - group: { name: numbered, gid: 4321 }
- name: group changes its id, and is removed
  watch: [/etc/group]
  setup: groupadd -g 3000 moved; groupadd gone
  runs: [check, apply, apply]
  tasks:
    - group: { name: moved, gid: 3001 }
    - group: { name: gone, state: absent }
- name: group shares an id, keeps to a range and is forced out
  watch: [/etc/group]
  setup: useradd -U owner
  tasks:
    - group: { name: twin, gid: 0, non_unique: true }
    - group: { name: ranged, gid_min: 5000, gid_max: 5010 }
    - group: { name: owner, state: absent, force: true }
- name: group fails
  tasks:
    - { group: { name: clash, gid: 0 }, ignore_errors: true }
    - { group: { name: root, state: absent }, ignore_errors: true }
    - { group: { name: twin, non_unique: true }, ignore_errors: true }
    - { group: { name: "bad:name", system: true }, ignore_errors: true }
- name: user is created with defaults
  watch: &accounts [/etc/passwd, /etc/shadow, /etc/group, /home]
  runs: [check, apply, apply]
  tasks:
    - user: { name: alice }
- name: user is created with every detail
  watch: *accounts
  runs: [check, apply, apply, check]
  tasks:
    - user:
        { name: bob, uid: 2001, group: users, groups: [adm, "sudo"], append: true, comment: Bob B, home: /home/robert,
          shell: /bin/bash, password: $6$salt$hash, expires: 4102444800, state: present, login_class: staff }
- name: user is a system account on the RPM stand-in
  image: rpm
  watch: *accounts
  runs: [check, apply, apply]
  tasks:
    - user: { name: app, system: true, createhome: false, home: /opt/app, shell: /sbin/nologin }
    - user: { name: twin, uid: 0, non_unique: true, create_home: false }
- name: user takes no group of its own when the name is taken
  watch: *accounts
  setup: groupadd carol
  tasks:
    - user: { name: carol }
    - user: { name: dave, group: "100", uid_min: 7000, uid_max: 7010, umask: "077" }
- name: user gets a home under missing folders, from a skeleton
  watch: [/etc/passwd]
  setup: mkdir /tmp/case/skel; echo hi > /tmp/case/skel/note
  runs: [check, apply, apply]
  tasks:
    - user: { name: erin, home: /tmp/case/deep/er/erin, skeleton: /tmp/case/skel }
- name: user gets back a missing home
  watch: *accounts
  setup: useradd -M frank
  runs: [check, apply, apply]
  tasks:
    - user: { name: frank }
- name: user is modified
  watch: *accounts
  setup: useradd -m -G adm gina
  tasks:
    - check_mode: true
      block: &steps
        - user: { name: gina, uid: 2500, group: users, comment: G, shell: /bin/bash, home: /home/g, move_home: true }
    - block: *steps
    - block: *steps
- name: user joins and leaves groups
  watch: [/etc/group]
  setup: useradd -m -G adm hal
  tasks:
    - user: { name: hal, groups: sudo, append: true }
    - user: { name: hal, groups: [adm], append: true }
    - user: { name: hal, groups: "users, 27" }
    - user: { name: hal, groups: [sudo, users] }
    - user: { name: hal, groups: "" }
    - user: { name: hal, groups: [] }
- name: user has its password set, kept and locked
  watch: [/etc/shadow]
  setup: useradd -m -p '$6$a$old' ida
  tasks:
    - user: { name: ida, password: $6$a$new, update_password: on_create }
    - { user: { name: ida, password: $6$a$new }, check_mode: true }
    - user: { name: ida, password: $6$a$new, update_password: always }
    - user: { name: ida, password_lock: true }
    - user: { name: ida, password: $6$a$new, password_lock: true }
    - user: { name: ida, password_lock: false }
    - user: { name: ida, password: unhashed, password_lock: true }
- name: user expires, and its password ages
  watch: [/etc/shadow]
  setup: useradd -m -e 2100-01-01 jo; useradd -m kim
  tasks:
    - check_mode: true
      block: &steps
        - user: { name: jo, expires: -1 }
        - user: { name: kim, expires: 4102448400.5, password_expire_min: 2, password_expire_max: 90, password_expire_warn: 7 }
        - user: { name: jo, password_expire_account_disable: 10 }
    - block: *steps
    - block: *steps
- name: user is removed
  watch: *accounts
  setup: useradd -m lee; useradd -m max
  tasks:
    - check_mode: true
      block: &steps
        - user: { name: lee, state: absent }
        - user: { name: max, state: absent, remove: true, force: true }
    - block: *steps
    - block: *steps
- name: user gets an SSH key
  fresh: true
  setup: apt-get install -qq openssh-client >/dev/null; useradd -m ned
  ignore: { stdout: it holds the new key's fingerprint, stdout_lines: as stdout }
  tasks:
    - check_mode: true
      block: &steps
        - user: { name: ned, generate_ssh_key: true, ssh_key_type: ed25519, ssh_key_comment: for ned }
        - user:
            { name: ned, generate_ssh_key: true, ssh_key_type: ecdsa, ssh_key_bits: 384, ssh_key_file: .ssh/second,
              ssh_key_passphrase: open sesame }
        - shell: cd ~ned; stat -c '%n %U %a' .ssh .ssh/* >/tmp/case/keys; cut -d' ' -f1,3,4 .ssh/*.pub >>/tmp/case/keys
    - block: *steps
    - block: *steps
- name: user fails
  fresh: true
  tasks:
    - { user: { name: oz, group: missing }, ignore_errors: true }
    - { user: { name: oz, groups: [adm, missing] }, ignore_errors: true }
    - { user: { name: root, groups: [missing], append: true }, ignore_errors: true }
    - { user: { name: oz, uid: 0 }, ignore_errors: true }
    - { user: { name: oz, shell: relative }, ignore_errors: true }
    - { user: { name: oz, home: relative }, ignore_errors: true }
    - { user: { name: oz, append: true }, ignore_errors: true }
    - { user: { name: pat, seuser: user_u }, ignore_errors: true }
    - { user: { name: quin, generate_ssh_key: true }, ignore_errors: true }
    - { user: { name: root, state: absent }, ignore_errors: true }
- name: getent reads a database
  tasks:
    - check_mode: true
      block: &steps
        - getent: { database: passwd, key: root }
        - getent: { database: group, key: adm, split: "x" }
        - getent: { database: ahostsv4, key: 127.0.0.1 }
        - debug: { var: ansible_facts.getent_passwd }
    - block: *steps
- name: getent fails
  tasks:
    - { getent: { database: passwd, key: missing }, ignore_errors: true }
    - getent: { database: passwd, key: missing, fail_key: false }
    - { getent: { database: missing }, ignore_errors: true }
    - { getent: { database: ethers }, ignore_errors: true }
