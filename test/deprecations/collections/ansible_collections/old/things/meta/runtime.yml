requires_ansible: ">=2.16"
plugin_routing:
  modules:
    retired: { deprecation: { removal_version: 3.0.0, warning_text: Use another module. } }
  filter:
    replaced: { deprecation: { removal_version: 3.0.0, warning_text: Use another filter. } }
