from ansible.module_utils.basic import AnsibleModule

module = AnsibleModule(
    {
        "old_argument": {"removed_in_version": "9.0.0", "removed_from_collection": "old.things"},
        "token": {"no_log": True},
        "note": {},
        "rc": {"type": "int", "default": 0},
        "warn": {"type": "bool"},
    }
)
for name in ("token", "note"):
    if module.params[name]:
        module.deprecate(f"The {name} {module.params[name]} is weak", date="2040-01-01", collection_name="old.things")
if module.params["warn"]:
    module.exit_json(warnings=["Told the old way"])
module.exit_json(rc=module.params["rc"])
