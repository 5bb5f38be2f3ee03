package_settings: /etc/dnf/dnf.conf
