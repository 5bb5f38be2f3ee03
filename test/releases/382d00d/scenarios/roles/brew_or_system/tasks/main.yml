- name: Prefer Homebrew
  block:
    - name: Try Homebrew
      community.general.homebrew:
        name: "{{ brew_or_system_package }}"
      check_mode: true
      changed_when: false

    - name: Install with Homebrew
      community.general.homebrew:
        name: "{{ brew_or_system_package }}"

  rescue:
    - name: Install with the system's package manager
      ansible.builtin.package:
        name: "{{ brew_or_system_package }}"
        state: present
      become: true
