targets: [debian]
vars: { app_port: "" }
expect:
  failure: { task: Check input, message: must be set }
  files:
    /etc/app: false
