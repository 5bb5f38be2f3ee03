installer_version: "1.10"
installer_url: https://files.example.test/greeter-{{ installer_version }}.tar.gz
installer_prefix: /opt/greeter
