brew_or_system_package: jq
