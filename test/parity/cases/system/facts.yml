- name: a play gathers the facts that roles use
  gather_facts: true
  tasks:
    - debug:
        msg:
          - "{{ [ansible_os_family, ansible_distribution_release, ansible_system, ansible_user_id, ansible_facts.lsb] }}"
          - "{{ [ansible_hostname, ansible_fqdn, ansible_domain, ansible_selinux, ansible_env.HOME] }}"
          - "{{ [ansible_interfaces, ansible_default_ipv4, ansible_all_ipv4_addresses, ansible_lo.ipv4] }}"
          - "{{ [ansible_virtualization_role, ansible_python.executable, ansible_python.version.major] }}"
          - "{{ ansible_date_time | sort }}"
          - "{{ [ansible_processor_vcpus, ansible_memtotal_mb, ansible_date_time.epoch, ansible_mounts] | map('type_debug') }}"
- name: facts are gathered under systemd
  image: debian13
  init: systemd
  gather_facts: true
  tasks:
    - debug: { msg: "{{ ansible_service_mgr }} {{ ansible_facts.systemd | sort }} {{ ansible_machine_id | length }}" }
- name: gather_subset picks groups of facts
  vars:
    marks: [architecture, os_family, pkg_mgr, env, user_id, dns, mounts, interfaces, virtualization_type, is_chroot]
  ignore: { item: it repeats the facts, results.*.ansible_facts: they describe the machine }
  tasks:
    - setup: { gather_subset: "{{ item }}" }
      loop:
        - "!all,!min"
        - "!all"
        - "!all,!min,architecture"
        - "!all,!min,network"
        - "!min,service_mgr"
        - "!hardware"
        - "all,!hardware,!env"
        - "all,!mounts,!virtual,virtualization_type"
        - "min,!user,!missing"
        - "!all,!min,!distribution,pkg_mgr"
      register: gathered
    - debug: { msg: "{{ marks | map('regex_replace', '^', 'ansible_') | select('in', item.ansible_facts) | join(' ') }}" }
      loop: "{{ gathered.results }}"
      loop_control: { label: "{{ item.item }}" }
- name: setup filters facts
  runs: [check, apply]
  tasks:
    - { setup: { filter: [distribution_m*r_version, ansible_user_id, "*_mgr"] }, register: some }
    - { setup: filter=missing, register: nothing }
    - debug: { msg: "{{ some.ansible_facts | select('match', 'ansible_') | sort }} {{ nothing.ansible_facts }}" }
- name: setup refuses an unknown subset
  tasks:
    - { setup: { gather_subset: missing }, ignore_errors: true }
- name: gather_facts is a task too
  tasks:
    - gather_facts: { gather_subset: ["!all", "!min", user] }
    - debug: { var: ansible_facts }
- name: facts are those of the user that a task becomes
  tasks:
    - { setup: { gather_subset: min }, become: true, become_user: daemon, environment: { SHADE: blue } }
    - debug: { msg: "{{ ansible_user_id }} {{ ansible_user_dir }} {{ ansible_env.USER }} {{ ansible_env.SHADE }}" }
- name: local facts are JSON, INI or a program's output
  setup: |
    cd /tmp/case
    echo '{"ratio": 1.0, "text": "{{ untouched }}"}' > data.fact
    printf '[Main]\nKey = value\n' > settings.fact
    printf '#!/bin/sh\necho [1, 2]\n' > program.fact
    printf '#!/bin/sh\necho no >&2; exit 3\n' > failing.fact
    echo nonsense > broken.fact
    chmod +x program.fact failing.fact
  tasks:
    - setup: { fact_path: /tmp/case, gather_subset: ["!all", "!min", local] }
    - debug: { msg: "{{ ansible_local.data.ratio }} {{ ansible_local.data.text }} {{ 'ansible_local' in ansible_facts }}" }
- name: resolver settings and host keys are facts
  fresh: true
  setup: |
    printf '# note\nnameserver 192.0.2.1\nnameserver 192.0.2.2\nsearch a.test b.test\noptions ndots:2 rotate\n' > /etc/resolv.conf
    mkdir -p /etc/ssh; echo 'ssh-ed25519 AAAA root@here' > /etc/ssh/ssh_host_ed25519_key.pub
  tasks:
    - setup: { gather_subset: ["!all", "!min", dns, ssh_pub_keys] }
    - debug: { var: ansible_facts }
