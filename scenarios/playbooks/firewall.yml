- name: Serve on two ports, and close one to other hosts
  hosts: server
  become: true
  roles:
    - { role: ../roles/firewall, firewall_open_ports: [8080] }
  tasks:
    - name: Describe the servers
      ansible.builtin.copy:
        content: |
          [Service]
          DynamicUser=yes
          ExecStart=/usr/bin/python3 -m http.server --directory /usr/share/doc %i
          [Install]
          WantedBy=multi-user.target
        dest: /etc/systemd/system/pages@.service
        mode: "0644"

    - name: Run the servers
      ansible.builtin.service:
        name: pages@{{ item }}
        state: started
        enabled: true
      loop: [8080, 9090]
