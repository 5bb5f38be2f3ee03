# Small scenarios that real Molecule has run: `npm run parity:molecule`. None has privileges or a way out.
# The soft limit of open files is not checked: on a busy engine, an exec now and then starts with it raised.
- name: platforms have their settings, limits and volumes
  files:
    ./data/note: from the project
    ./single: one file
    molecule.yml: |
      driver: { name: docker }
      platforms:
        - name: parity-a
          image: IMAGE
          pre_build_image: true
          network_mode: none
          groups: [web]
          hostname: other-name
          env: { SIDE: left }
          command: sleep 4242
          tty: true
          tmpfs: [/scratch]
          ulimits: ["nofile:512:2048", "core:1024:4096"]
          memory: 512m
          memory_swap: 512m
          cpus: 1
          shm_size: 32M
          sysctls: { net.ipv4.ip_default_ttl: "77" }
          etc_hosts: { mirror.example.test: 192.0.2.10 }
          dns_servers: [192.0.2.53]
          platform: linux/amd64
          volumes:
            - ${MOLECULE_PROJECT_DIRECTORY}/data:/data:ro
            - ${MOLECULE_PROJECT_DIRECTORY}/single:/etc/single
            - /anonymous
          mounts: [{ type: bind, source: "${MOLECULE_PROJECT_DIRECTORY}/data", target: /mounted, read_only: true }]
        - { name: parity-b, image: IMAGE, pre_build_image: true, network_mode: none, user: nobody, override_command: false, tty: true }
      scenario: { test_sequence: [create, converge, destroy] }
    converge.yml: |
      - hosts: web
        gather_facts: false
        tasks:
          - raw: >-
              set -ex; test $(hostname) = other-name; test $SIDE = left; pgrep -f 'sleep 4242$';
              findmnt -t tmpfs /scratch; findmnt /anonymous; test $(ulimit -Hn) = 2048;
              grep -E 'core file size +1024 +4096' /proc/self/limits;
              findmnt /dev/shm | grep size=32768k; grep -x 77 /proc/sys/net/ipv4/ip_default_ttl;
              grep -qs 536870912 /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes;
              grep -qs ^100000 /sys/fs/cgroup/cpu.max /sys/fs/cgroup/cpu/cpu.cfs_quota_us;
              getent hosts mirror.example.test | grep 192.0.2.10; grep 192.0.2.53 /etc/resolv.conf;
              grep project /data/note; grep project /mounted/note; grep 'one file' /etc/single
          - { raw: touch /data/new || touch /mounted/new, ignore_errors: true }
      - hosts: parity-b
        gather_facts: false
        tasks: [{ raw: test $(id -un) = nobody && ! getent hosts parity-a }]

- name: networks have their subnets, addresses and aliases, and keep hosts apart
  files:
    molecule.yml: |
      driver: { name: docker }
      platforms:
        - name: parity-a
          image: IMAGE
          pre_build_image: true
          exposed_ports: [53/udp]
          published_ports: ["127.0.0.1::8000"]
          docker_networks:
            - { name: parity-one, internal: true, enable_ipv6: false, ipam_config: [{ subnet: 10.213.1.0/24 }] }
            - { name: parity-two, internal: true }
          networks:
            - { name: parity-one, ipv4_address: 10.213.1.7, aliases: [db] }
            - { name: parity-two }
        - { name: parity-b, image: IMAGE, pre_build_image: true, networks: [{ name: parity-one }] }
        - { name: parity-c, image: IMAGE, pre_build_image: true, networks: [{ name: parity-two }] }
      scenario: { test_sequence: [create, converge, destroy] }
    converge.yml: |
      - hosts: all
        gather_facts: false
        tasks:
          - raw: getent hosts parity-a
          - { raw: getent hosts db | grep 10.213.1.7, ignore_errors: true }
          - { raw: ip address | grep 10.213.1.7/24, ignore_errors: true }

- name: a Dockerfile is rendered and built with its arguments and files
  files:
    motd: from the context
    Custom.j2: |
      FROM {{ item.image }}
      ARG COLOUR
      COPY motd /etc/motd
      RUN echo "{{ item.name }} {{ item.network_mode }} $COLOUR {{ lookup('env', 'MOLECULE_SCENARIO_NAME') }}" >/etc/built
    molecule.yml: |
      driver: { name: docker }
      platforms:
        - { name: parity-a, image: IMAGE, pull: false, network_mode: none, dockerfile: Custom.j2, buildargs: { COLOUR: red } }
      scenario: { test_sequence: [create, converge, destroy] }
    converge.yml: |
      - hosts: all
        gather_facts: false
        tasks: [{ raw: "grep -x 'parity-a none red default' /etc/built && grep context /etc/motd" }]

- name: a second create gives new hosts, and a named volume outlives it
  files:
    molecule.yml: |
      driver: { name: docker }
      platforms: [{ name: parity-a, image: IMAGE, pre_build_image: true, network_mode: none, volumes: ["parity-kept:/kept"] }]
      scenario: { name: default, test_sequence: [create, prepare, converge, destroy, create, prepare, verify, side_effect more.yml, destroy] }
    prepare.yml: "- { hosts: all, gather_facts: false, tasks: [{ raw: touch /prepared }] }"
    converge.yml: "- { hosts: all, gather_facts: false, tasks: [{ raw: touch /first /kept/first }] }"
    verify.yml: "- { hosts: all, gather_facts: false, tasks: [{ raw: test ! -e /first -a -e /kept/first -a -e /prepared }] }"
    side_effect.yml: "- { hosts: all, gather_facts: false, tasks: [{ fail: {} }] }"
    more.yml: "- { hosts: all, gather_facts: false, tasks: [{ raw: rm /kept/first }] }"

- name: the check step may change, but must not fail
  files:
    molecule.yml: |
      driver: { name: docker }
      platforms: [{ name: parity-a, image: IMAGE, pre_build_image: true, network_mode: none }]
      scenario: { test_sequence: [create, check, converge, idempotence, check, destroy] }
    converge.yml: |
      - hosts: all
        gather_facts: false
        tasks:
          - { stat: { path: /etc/made }, register: made }
          - copy: { content: a, dest: /etc/made }
          - { command: "true", register: ran, tags: molecule-idempotence-notest }
          - { debug: { msg: "{{ ran.absent }}" }, when: made.stat.exists and ansible_check_mode }

- name: playbooks get Molecule's variables, settings and options
  args: [-c, base.yml, -e, values.yml, test]
  files:
    ./base.yml: |
      driver: { name: docker }
      provisioner: { env: { FROM_BASE: $WORD } }
    ./values.yml: "WORD: base"
    ./password: secret
    ./library/.keep: ""
    molecule.yml: |
      platforms: [{ name: parity-a, image: IMAGE, pre_build_image: true, network_mode: none }]
      dependency: { name: shell, enabled: true, command: "touch installed$$UNSEEN$$IN_TEST", env: { UNSEEN: "-not" } }
      provisioner:
        playbooks: { converge: site.yml }
        env: { IN_TEST: true, NUMBER: 1.10, DRIVER: $MOLECULE_DRIVER_NAME }
        config_options:
          defaults: { fact_caching: jsonfile, fact_caching_connection: "${MOLECULE_EPHEMERAL_DIRECTORY}/facts" }
        connection_options: { connected: yes }
        options: { skip-tags: slow, extra-vars: colour=red, become: true, forks: "3", diff: true, force-handlers: true }
        ansible_args: [--user=root, --become-user=nobody, --become-method=sudo, "--tags=all", -v, "--vault-id=dev@${MOLECULE_PROJECT_DIRECTORY}/password"]
      verifier: { name: ansible, enabled: true, env: { ONLY_VERIFY: here } }
      scenario: { test_sequence: [dependency, create, converge, verify, destroy] }
    site.yml: |
      - hosts: all
        gather_facts: false
        tasks:
          - { set_fact: { remembered: 1, cacheable: true } }
          - { debug: {}, tags: notest }
          - { fail: {}, tags: slow }
          - raw: test $(id -un) = nobody
          - assert:
              that:
                - lookup('env', 'IN_TEST', 'NUMBER', 'DRIVER', 'FROM_BASE', 'ONLY_VERIFY') == 'True,1.1,docker,base,'
                - "[colour, connected, ansible_forks, ansible_diff_mode, ansible_verbosity] == ['red', true, 3, true, 1]"
                - (playbook_dir ~ '/../../installed') is exists
                - molecule_yml.scenario.name == 'default' and molecule_yml.verifier.options == {}
                - molecule_yml == lookup('file', molecule_file) | from_yaml
                - molecule_ephemeral_directory is directory and not molecule_no_log
                - molecule_scenario_directory == playbook_dir and molecule_instance_config is string
                - lookup('env', 'MOLECULE_INVENTORY_FILE') is file
                - lookup('pipe', 'env | grep -c ^MOLECULE_') == '15'
    verify.yml: |
      - hosts: all
        gather_facts: false
        tasks:
          - raw: test $(id -un) = root
          - assert: { that: [remembered == 1, "lookup('env', 'ONLY_VERIFY') == 'here'"] }

- name: inline variables make no group, and hosts may be only data
  files:
    molecule.yml: |
      driver: { name: docker }
      platforms: [{ name: parity-a, image: IMAGE, pre_build_image: true, network_mode: none, groups: [web] }]
      provisioner:
        inventory:
          hosts: { far: { hosts: { elsewhere: { port: 1 } }, vars: { rank: inventory } } }
          group_vars: { all: { rank: file }, db: { size: 2 } }
          host_vars: { parity-a: { own: 3 }, absent: { own: 4 } }
      scenario: { test_sequence: [create, converge, destroy] }
    converge.yml: |
      - hosts: web
        gather_facts: false
        tasks:
          - assert: { that: ["groups.all | sort == ['elsewhere', 'parity-a']", own == 3, hostvars.elsewhere.port == 1, hostvars.elsewhere.rank == 'file'] }
          - { debug: { msg: "{{ groups.db }}" }, ignore_errors: true }
          - group_by: { key: db }
          - assert: { that: size == 2 }

- name: links lead to INI inventories, folders and the constructed plugin
  files:
    ./inventory/1-hosts: |
      [web]
      parity-a port=80
      [far]
      node[1:2]
    ./inventory/2-groups.yml: "{ plugin: ansible.builtin.constructed, groups: { served: port is defined } }"
    ./settings/served.yml: "linked: true"
    molecule.yml: |
      driver: { name: docker }
      platforms: [{ name: parity-a, image: IMAGE, pre_build_image: true, network_mode: none }]
      provisioner: { inventory: { links: { hosts: ../../inventory, group_vars: ../../settings }, group_vars: { all: { dropped: 1 } } } }
      scenario: { test_sequence: [create, converge, destroy] }
    converge.yml: |
      - hosts: served
        gather_facts: false
        tasks: [{ assert: { that: [port == 80, linked, dropped is undefined, "groups.far == ['node1', 'node2']"] } }]

- name: the newer layout shares the hosts of the default scenario
  args: [test, --all]
  files:
    ./extra.yml: "all: { vars: { listed: true } }"
    ./password: secret
    .config/molecule/config.yml: |
      shared_state: true
      driver: { name: docker }
      platforms: [{ name: parity-a, image: IMAGE, pre_build_image: true, network_mode: none }]
      ansible:
        env: { WORD: new }
        cfg: { defaults: { forks: 4 } }
        playbooks: { converge: site.yml }
        executor:
          args: { ansible_playbook: ["--inventory=${MOLECULE_PROJECT_DIRECTORY}/extra.yml", "--vault-password-file=${MOLECULE_PROJECT_DIRECTORY}/password"] }
    .git/HEAD: ""
    molecule.yml: "scenario: { test_sequence: [create, destroy] }"
    molecule/web/molecule.yml: "scenario: { test_sequence: [converge] }"
    molecule/web/site.yml: |
      - hosts: all
        gather_facts: false
        tasks:
          - ping:
          - assert: { that: [listed, ansible_forks == 4, "lookup('env', 'WORD') == 'new'"] }

- name: synchronize copies both ways, and testinfra verifies
  files:
    ./site/index.html: hello
    ./more/test_more.py: "def test_more(host): assert host.file('/srv/index.html').exists"
    molecule/default/checks/test_site.py: |
      def test_site(host): assert host.file("/srv/index.html").content_string == "hello"
      def test_never(host): assert False
    molecule.yml: |
      driver: { name: docker }
      platforms: [{ name: parity-a, image: IMAGE, pre_build_image: true, network_mode: none }]
      dependency: { options: { role-file: none.yml, requirements-file: none.yml, r: none.yml, ignore-errors: true } }
      verifier: { name: testinfra, directory: checks, options: { k: not never }, additional_files_or_dirs: [../../../more/test_more.py] }
      scenario: { test_sequence: [create, converge, idempotence, verify, destroy] }
    converge.yml: |
      - hosts: all
        gather_facts: false
        tasks:
          - apt: { name: rsync }
          - ansible.posix.synchronize: { src: ../../site/, dest: /srv/ }
          - ansible.posix.synchronize: { mode: pull, src: /srv/index.html, dest: "{{ molecule_ephemeral_directory }}/back" }
          - assert: { that: "lookup('file', molecule_ephemeral_directory ~ '/back') == 'hello'" }
