- debug: { msg: "{{ vars['enabled'] }} {{ vars['ansible_system'] }}" }
- debug: { msg: "{{ lookup('vars', 'enabled') }} {{ query('varnames', '^ansible_sys') }}" } # no
- debug: { msg: "{{ play_hosts }}" }
- debug: { msg: "{{ ansible_play_hosts }} {{ ansible_play_batch }}" } # no

- debug: { msg: "{{ password | bool }}" }
- debug: { msg: "{{ '' | bool }}" }
- debug: { msg: "{{ none | bool }}" }
- debug: { msg: "{{ 1.0 | bool }}" }
- debug: { msg: "{{ ['y'] | map('bool') }}" }
- debug: { msg: "{{ [true, 'YES', 'off', 'False', '1', 0, 1] | map('bool') }}" } # no
- debug: { msg: "{{ missing | bool | default(1) }}" } # no
- debug: { msg: "{{ 1 if true else 'perhaps' | bool }}" } # no
- debug: { msg: "{{ {} | from_yaml }} {{ [] | from_yaml_all }}" }
- debug: { msg: "{{ 'a: 1' | from_yaml }} {{ none | from_yaml }} {{ none | from_yaml_all }}" } # no

- debug:
  when: "{{ enabled }}"
- debug:
  changed_when: "{{ not enabled }}"
- assert: { that: ["{{ enabled }}"] }
- debug:
  when: "'{{ enabled }}' != 'x'" # no

- debug: { msg: "{{ lookup('first_found', 'none,main.yml') | basename }}" }
- debug: { msg: "{{ lookup('first_found', ['none', 'main.yml']) | basename }}" } # no
- debug: { msg: "{{ item | basename }}" }
  with_first_found:
    - files: [main.yml]
      paths: none:../tasks # no
- debug: { msg: "{{ lookup('template', 'plain.j2', convert_data=false) }}" }
- debug: { msg: "{{ lookup('template', 'plain.j2', jinja2_native=true) }}" }

- debug: { msg: "{{ lookup('file', scratch ~ '/latin') | length }}" }
- template: { src: "{{ scratch }}/latin", dest: "{{ scratch }}/latin-copy" }

- debug:
  loop: []
  register: empty
- debug: { msg: "{{ empty.skipped_reason }}" }
- debug: { msg: "{{ empty is skipped }}" } # no
- command: sleep 5
  timeout: 1
  ignore_errors: true
  register: slow
- debug: { msg: "{{ slow.timedout.frame | length > 0 }}" }
- debug: { msg: "{{ slow.timedout.period }}" } # no
