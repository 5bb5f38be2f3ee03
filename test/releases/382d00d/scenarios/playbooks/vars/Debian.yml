package_settings: /etc/apt/apt.conf.d/90lean
