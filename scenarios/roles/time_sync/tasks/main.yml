- name: Set up time sync
  block:
    - name: Install chrony
      ansible.builtin.package:
        name: chrony
        state: present

    - name: Configure chrony
      ansible.builtin.template:
        src: chrony.conf.j2
        dest: "{{ time_sync_file }}"
        mode: "0644"
      register: time_sync_settings

    - name: Run chrony
      ansible.builtin.service:
        name: "{{ time_sync_service }}"
        state: "{{ 'restarted' if time_sync_settings is changed else 'started' }}"
        enabled: true

  rescue:
    - name: Make room for timesyncd's settings
      ansible.builtin.file:
        path: /etc/systemd/timesyncd.conf.d
        state: directory
        mode: "0755"

    - name: Fall back to timesyncd
      ansible.builtin.copy:
        content: "[Time]\nNTP={{ time_sync_servers | join(' ') }}\n"
        dest: /etc/systemd/timesyncd.conf.d/fallback.conf
        mode: "0644"

  always:
    - name: Record the batch
      ansible.builtin.copy:
        content: "{{ ansible_play_batch | join(',') }}\n"
        dest: /etc/time_sync.batch
        mode: "0644"
