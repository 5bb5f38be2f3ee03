- name: Publish the site
  block:
    - name: Install nginx
      ansible.builtin.package:
        name: nginx
        state: present

    - name: Write the site
      ansible.builtin.template:
        src: nginx.conf.j2
        dest: /etc/nginx/nginx.conf
        mode: "0644"
        validate: nginx -t -c %s
      notify: Restart nginx

    - name: Start nginx
      ansible.builtin.service:
        name: nginx
        state: started
        enabled: true

  rescue:
    - name: Note what failed
      ansible.builtin.set_fact:
        web_server_state: "maintenance, since '{{ ansible_failed_task.name }}' failed"

    - name: Look for nginx
      ansible.builtin.stat:
        path: /etc/nginx
      register: web_server_configuration

    - name: Serve a maintenance page
      ansible.builtin.template:
        src: nginx.conf.j2
        dest: /etc/nginx/nginx.conf
        mode: "0644"
      vars:
        maintenance: true
      when: web_server_configuration.stat.exists
      notify: Restart nginx

    - name: Switch over now
      ansible.builtin.meta: flush_handlers

  always:
    - name: Record the state
      ansible.builtin.copy:
        content: "{{ web_server_state | default('serving') }}\n"
        dest: /etc/web_server.state
        mode: "0644"
