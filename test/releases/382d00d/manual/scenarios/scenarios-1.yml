targets: [ubuntu, rocky:9]
