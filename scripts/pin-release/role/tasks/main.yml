- name: Publish the greeting
  block:
    - name: Write the greeting
      ansible.builtin.copy: { content: "{{ greeting }}\n", dest: /etc/greeting, mode: "0644" }
      notify: Announce
  rescue:
    - name: Give up
      ansible.builtin.debug: { msg: no greeting }
  always:
    - name: Link the greeting
      ansible.builtin.file: { src: /etc/hostname, dest: "/etc/{{ item }}", state: link }
      loop: [greeter]
      when: greeting is defined
