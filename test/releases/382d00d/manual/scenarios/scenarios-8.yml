x-private: &private { owner: root, mode: 0600 }
targets: [debian]
expect:
  files:
    /etc/app/key: *private
    /etc/app/token: { <<: *private, size: { min: 32 } }
