- name: wait_for finds a file and a pattern in it
  setup: printf 'starting\nready on 8080\n' > /tmp/case/log
  tasks:
    - wait_for: { path: /tmp/case/log }
    - wait_for: { path: /tmp/case/log, search_regex: '^(?P<word>\w+) on (\d+)$' }
    - wait_for: { path: /tmp/case/none, state: absent }
- name: wait_for waits for a port to open and close
  setup: |
    setsid python3 -c '
    import socket, time
    server = socket.socket()
    server.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    server.bind(("127.0.0.1", 18098))
    server.listen()
    for _ in range(2):
        server.accept()[0].send(b"HELLO 1\n")
    ' </dev/null >/dev/null 2>&1 &
  tasks:
    - wait_for: { host: localhost, port: 18098, timeout: 30, connect_timeout: 2, sleep: 1, delay: 0 }
    - wait_for: { port: 18098, search_regex: 'HELLO (\d)' }
    - wait_for: { port: 18098, state: stopped }
- name: wait_for times out
  setup: touch /tmp/case/here
  tasks:
    - { wait_for: { port: 18097, timeout: 1 }, ignore_errors: true }
    - { wait_for: { port: 18097, timeout: 0, state: stopped }, ignore_errors: true }
    - { wait_for: { path: /tmp/case/none, timeout: 0 }, ignore_errors: true }
    - { wait_for: { path: /tmp/case/here, state: absent, timeout: 0 }, ignore_errors: true }
    - { wait_for: { path: /tmp/case/here, search_regex: x, timeout: 1 }, ignore_errors: true }
    - { wait_for: { port: 18097, timeout: 0, msg: no server }, ignore_errors: true }
- name: wait_for refuses arguments that do not go together
  tasks:
    - { wait_for: { port: 1, path: /tmp }, ignore_errors: true }
    - { wait_for: { path: /tmp, state: stopped }, ignore_errors: true }
    - { wait_for: { path: /tmp, search_regex: "(" }, ignore_errors: true }
- name: the waiting modules are skipped in check mode
  tasks:
    - check_mode: true
      block: &steps
        - wait_for: { timeout: 0 }
        - wait_for_connection: { timeout: 10 }
    - block: *steps
