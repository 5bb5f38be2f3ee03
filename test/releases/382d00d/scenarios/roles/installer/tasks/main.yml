- name: Look for this version
  ansible.builtin.stat:
    path: "{{ installer_prefix }}/{{ installer_version }}/greeter"
  register: installer_program

- name: Install it
  when: not installer_program.stat.exists
  block:
    - name: Make a folder to unpack in
      ansible.builtin.tempfile:
        state: directory
      register: installer_scratch

    - name: Unpack the installer
      ansible.builtin.unarchive:
        src: "{{ installer_url }}"
        dest: "{{ installer_scratch.path }}"
        remote_src: true

    - name: Run the installer
      ansible.builtin.command:
        argv: [./install.sh, "{{ installer_prefix }}/{{ installer_version }}"]
        chdir: "{{ installer_scratch.path }}/greeter"
      changed_when: true

  always:
    - name: Remove the folder
      ansible.builtin.file:
        path: "{{ installer_scratch.path }}"
        state: absent
      when: installer_scratch.path is defined

- name: Put it on PATH
  ansible.builtin.file:
    src: "{{ installer_prefix }}/{{ installer_version }}/greeter"
    dest: /usr/local/bin/greeter
    state: link
