# A line that ends in "# no" must not be reported under any version.
- import_tasks: facts.yml
- import_tasks: templating.yml
- import_tasks: syntax.yml
- import_tasks: plugins.yml
- include_role: { name: dependency }
