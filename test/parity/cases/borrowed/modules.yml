- name: ini_file sets, keeps and removes an option
  runs: [check, apply, apply]
  tasks:
    - community.general.ini_file: { path: /tmp/case/app.ini, section: web, option: port, value: 8080, mode: "0640" }
    - ini_file: { path: /tmp/case/app.ini, section: web, option: host, state: absent }

- name: a module is found through the collections keyword
  playbook:
    - hosts: all
      gather_facts: false
      collections: [community.general]
      tasks:
        - ini_file: path=/tmp/case/a.ini section=s option=o value=v

- name: wrong arguments fail as the real module says
  tasks:
    - community.general.ini_file: { section: web }
      ignore_errors: true
    - getent: { database: passwd, key: root, colour: red }
      ignore_errors: true
    - getent: { database: passwd, key: nobody-here }

- name: facts from a borrowed module become variables
  tasks:
    - getent: { database: passwd, key: "{{ item }}" }
      loop: [daemon, root]
    - debug: { var: ansible_facts.getent_passwd.root }

- name: cron adds a job for a user and in a file
  setup: apt-get install -y -qq cron
  watch: [/etc/cron.d/backup]
  runs: [apply, apply]
  tasks:
    - cron: { name: tidy, minute: 5, job: /bin/true }
    - cron: { name: backup, special_time: daily, job: /bin/true, user: root, cron_file: backup }
    - command: crontab -l
      changed_when: false

- name: git clones a repository and then leaves it
  fresh: true
  setup: |
    apt-get install -y -qq git
    export GIT_AUTHOR_DATE=2020-01-01T00:00:00Z GIT_COMMITTER_DATE=2020-01-01T00:00:00Z
    git init -q -b main /srv/origin && cd /srv/origin && echo hello >README && git add README
    git -c user.name=Test -c user.email=test@example.test commit -q -m First
  runs: [apply, apply]
  tasks:
    - git: { repo: /srv/origin, dest: /opt/clone, version: main }
    - slurp: { src: /opt/clone/README }
    - git: { repo: /srv/origin, dest: /opt/clone, version: missing }
      ignore_errors: true

- name: pip finds the library that an earlier task installed
  fresh: true
  setup: |
    mkdir -p /srv/wheel/tiny-1.0.dist-info && cd /srv/wheel && echo 'NAME = "tiny"' >tiny.py
    printf 'Metadata-Version: 2.1\nName: tiny\nVersion: 1.0\n' >tiny-1.0.dist-info/METADATA
    printf 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n' >tiny-1.0.dist-info/WHEEL
    touch tiny-1.0.dist-info/RECORD && python3 -m zipfile -c /srv/tiny-1.0-py3-none-any.whl *
  tasks:
    - pip: &tiny { name: tiny, extra_args: --no-index --find-links /srv --break-system-packages }
      ignore_errors: true
    - command: apt-get install -y -qq --no-install-recommends python3-pip
      no_log: true
    - pip: *tiny
    - pip: *tiny

- name: apt_repository adds and removes a source
  watch: [/etc/apt/sources.list.d]
  runs: [check, apply, apply]
  tasks:
    - apt_repository: { repo: "deb [trusted=yes] file:/srv/other ./", filename: other, update_cache: false }

- name: authorized_key writes for another user, and as that user
  setup: useradd -m ann
  watch: [/home/ann/.ssh]
  runs: [apply, apply]
  tasks:
    - ansible.posix.authorized_key: { user: ann, key: ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIA one }
    - authorized_key: { user: ann, key: ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIB two }
      become: true
      become_user: ann
    - community.general.ini_file: { path: /etc/forbidden.ini, section: a, option: b, value: c }
      become: true
      become_user: ann
      ignore_errors: true
      register: denied
      no_log: true
    - debug: { var: denied.failed }

- name: locale_gen enables a locale
  setup: apt-get install -y -qq locales
  watch: [/etc/locale.gen]
  runs: [check, apply, apply]
  tasks:
    - locale_gen: { name: en_GB }
