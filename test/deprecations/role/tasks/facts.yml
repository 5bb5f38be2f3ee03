- debug: { msg: "{{ ansible_os_family }} {{ ansible_distribution }}" }
- debug: { msg: "{{ through_default }}" } # no
- debug: { msg: "{{ ansible_facts.os_family }} {{ ansible_facts['system'] }} {{ ansible_local }}" } # no
- debug: { msg: "{{ ansible_user_dir }} {{ ansible_custom }} {{ system }}" } # no
  vars:
    ansible_user_dir: /own # no
    system: "{{ ansible_system }}"
- debug: { msg: "{{ mapping.used }}" } # no
- debug: { msg: "{{ ansible_fips }} {{ ansible_check_mode }} {{ ansible_version.major }}" } # no
- debug: { msg: "{{ ansible_mounts | default('not gathered') }}" } # no
- debug: { msg: "ansible_os_family {{ 'ansible_os_family' }}" } # no
- debug: { msg: "{{ ansible_env.HOME }} {{ ansible_kernel is defined }}" }
- debug: { var: ansible_system }
- debug: var=ansible_system
- debug:
    msg={{ ansible_system }}
- name: Named after {{ ansible_system }}
  debug:
  notify: Handle
  changed_when: ansible_system != 'Plan 9'
- assert:
    that:
      - true # no
      - ansible_system != 'Plan 9'
- when: ansible_system != 'Plan 9'
  block:
    - debug:
    - debug:
      when: ansible_system != 'Plan 9'
- debug:
  when: "{{ condition }}" # no
- debug: { msg: "{{ item }}" } # no
  loop: ["{{ ansible_system }}"]
- set_fact: { copied: "{{ ansible_system }}" }
- debug: { msg: "{{ copied }}" } # no
- set_fact: { ansible_machine: own, cached: 1, cacheable: true }
- debug: { msg: "{{ ansible_machine }} {{ cached }}" } # no
- command: "true"
  changed_when: false
  environment: { SYSTEM: "{{ ansible_system }}" }

- debug: { msg: "{{ hostvars[inventory_hostname].ansible_system }}" }
- debug: { msg: "{{ hostvars[inventory_hostname]['ansible_' ~ 'kernel'] }}" }
- debug: { msg: "{{ [inventory_hostname] | map('extract', hostvars, 'ansible_system') }}" }
- debug: { msg: "{{ lookup('vars', 'ansible_system') }}" }
- debug: { msg: "{{ hostvars[inventory_hostname].ansible_facts.system }}" } # no
- debug: { msg: "{{ hostvars[inventory_hostname] | length > 0 }}" } # no

# Tasks that do not run
- debug: { msg: "{{ ansible_system }}" } # no
  when: false
- debug:
  when:
    - false
    - ansible_system == 'Linux' # no
- block:
    - debug:
  rescue:
    - debug: { msg: "{{ ansible_system }}" } # no

# Jinja looks up the names of a scope that it enters, on every branch.
- debug: { msg: "{{ 1 if true else ansible_system }}" }
- debug: { msg: "{{ 1 if true else on_other_branch }}" } # no
- debug: { msg: "{% for i in [1] %}{% if false %}{{ ansible_system }}{% endif %}{% endfor %}." }
- debug: { msg: "{% for i in [] %}{{ ansible_system }}{% endfor %}." } # no
- debug: { msg: "{% macro never() %}{{ ansible_system }}{% endmacro %}." } # no
- debug: { msg: "{% set ansible_system = 1 %}{{ ansible_system }}" } # no
- debug: { msg: "{% for ansible_system in [1] %}{{ ansible_system if true }}{% endfor %}" } # no

- template: { src: outer.j2, dest: "{{ scratch }}/outer" }
- debug: { msg: "{{ lookup('template', 'header.j2') }}" } # no

# Ansible prints only the first of these, and the second once the first is mended.
- debug:
    msg:
      - "{{ ansible_system }} 1"
      - "{{ ansible_system }} 2"
