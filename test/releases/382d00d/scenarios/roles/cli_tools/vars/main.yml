cli_tools_architectures:
  x86_64: amd64
  aarch64: arm64
