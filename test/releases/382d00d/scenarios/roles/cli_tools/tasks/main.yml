- name: Gather the architecture
  ansible.builtin.setup:
    gather_subset: ["!all", "!min", architecture]

- name: Install jq and Pygments
  ansible.builtin.package:
    name: [jq, python3-pygments]
    state: present

- name: Link highlight to pygmentize
  ansible.builtin.file:
    src: /usr/bin/pygmentize
    dest: "{{ cli_tools_dir }}/highlight"
    state: link

- name: Ask for the latest yq
  ansible.builtin.uri:
    url: "{{ cli_tools_release_api }}"
  register: cli_tools_release
  check_mode: false

- name: Read the installed yq's version
  ansible.builtin.command: "{{ cli_tools_dir }}/yq --version"
  register: cli_tools_installed
  changed_when: false
  failed_when: false
  check_mode: false

- name: Download yq
  ansible.builtin.get_url:
    url: "{{ cli_tools_download_base }}/{{ latest }}/yq_linux_{{ cli_tools_architectures[ansible_facts.architecture] }}"
    dest: "{{ cli_tools_dir }}/yq"
    mode: "0775"
    force: true
  vars:
    latest: "{{ cli_tools_release.json.tag_name }}"
  when: latest not in (cli_tools_installed.stdout | default('')).split()
