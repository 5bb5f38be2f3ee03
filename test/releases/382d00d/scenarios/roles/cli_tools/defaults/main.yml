cli_tools_dir: /usr/local/bin
cli_tools_release_api: https://api.example.test/yq/latest
cli_tools_download_base: https://files.example.test/yq
